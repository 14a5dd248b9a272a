# SPDX-License-Identifier: GPL-2.0-or-later

daemon_libss7d_a_SOURCES += \
	daemon/span/level2.h \
	daemon/span/soft_bearer.c daemon/span/soft_bearer.h \
	daemon/span/soft_link.c daemon/span/soft_link.h \
	daemon/span/soft_span.c daemon/span/soft_span.h \
	daemon/span/span.c daemon/span/span.h \
	daemon/span/tone.c daemon/span/tone.h \
	daemon/span/virtual.c daemon/span/virtual.h

include daemon/span/dahdi/local.mk
