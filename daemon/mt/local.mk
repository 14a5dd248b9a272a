# SPDX-License-Identifier: GPL-2.0-or-later

daemon_libss7d_a_SOURCES += \
	daemon/mt/capacity.c \
	daemon/mt/generator.c \
	daemon/mt/latency.c daemon/mt/latency.h \
	daemon/mt/message.c daemon/mt/message.h \
	daemon/mt/primitives.c \
	daemon/mt/procedures.h \
	daemon/mt/setup.c \
	daemon/mt/tables.c \
	daemon/mt/tally.c daemon/mt/tally.h \
	daemon/mt/termination.c \
	daemon/mt/test.c \
	daemon/mt/tester.c daemon/mt/tester.h \
	daemon/mt/verification.c
