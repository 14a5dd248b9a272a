# SPDX-License-Identifier: GPL-2.0-or-later

daemon_libss7d_a_SOURCES += \
	daemon/switch/admission.c \
	daemon/switch/adoption.c \
	daemon/switch/alerts.c \
	daemon/switch/blocks.c \
	daemon/switch/call.c daemon/switch/call.h \
	daemon/switch/circuits.c \
	daemon/switch/closing.c \
	daemon/switch/dial_plan.c daemon/switch/dial_plan.h \
	daemon/switch/exchange.c daemon/switch/exchange.h \
	daemon/switch/internal.h \
	daemon/switch/load.c daemon/switch/load.h \
	daemon/switch/overload.c \
	daemon/switch/path.c \
	daemon/switch/pool.c \
	daemon/switch/routing.c \
	daemon/switch/rules.c \
	daemon/switch/unclaimed.c \
	daemon/switch/withdrawal.c \
	daemon/switch/saved.h \
	daemon/switch/saving.c \
	daemon/switch/test_lines.c \
	daemon/switch/timeslots.c \
	daemon/switch/trunk.h
