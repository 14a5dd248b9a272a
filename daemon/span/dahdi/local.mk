# SPDX-License-Identifier: GPL-2.0-or-later

daemon_libss7d_a_SOURCES += \
	daemon/span/dahdi/bearer.c \
	daemon/span/dahdi/channel.c daemon/span/dahdi/channel.h \
	daemon/span/dahdi/check.c \
	daemon/span/dahdi/dahdi.h \
	daemon/span/dahdi/internal.h \
	daemon/span/dahdi/link.c \
	daemon/span/dahdi/module.c daemon/span/dahdi/module.h \
	daemon/span/dahdi/span.c
