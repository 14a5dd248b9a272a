# SPDX-License-Identifier: GPL-2.0-or-later

daemon_libss7d_a_SOURCES += \
	daemon/config/call_sections.h \
	daemon/config/call_values.c \
	daemon/config/change.c daemon/config/change.h \
	daemon/config/config.c daemon/config/config.h \
	daemon/config/dial_keys.c \
	daemon/config/link_keys.c \
	daemon/config/m3ua_keys.c daemon/config/m3ua_sections.h \
	daemon/config/node_keys.c \
	daemon/config/reader.h \
	daemon/config/schema.h \
	daemon/config/section.c \
	daemon/config/syntax.c \
	daemon/config/trunk_keys.c \
	daemon/config/values.c
