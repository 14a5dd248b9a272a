# SPDX-License-Identifier: GPL-2.0-or-later

daemon_libss7d_a_SOURCES += \
	daemon/binding/binding.h \
	daemon/binding/engine.h \
	daemon/binding/legs.c \
	daemon/binding/user_part.c
