# SPDX-License-Identifier: GPL-2.0-or-later

daemon_libss7d_a_SOURCES += \
	daemon/config/config.c daemon/config/config.h \
	daemon/config/link_keys.c \
	daemon/config/node_keys.c \
	daemon/config/reader.h \
	daemon/config/schema.h \
	daemon/config/section.c \
	daemon/config/syntax.c \
	daemon/config/values.c
