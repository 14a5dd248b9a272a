# SPDX-License-Identifier: GPL-2.0-or-later

daemon_libss7d_a_SOURCES += \
	daemon/mtp3/manage.h \
	daemon/mtp3/message.c daemon/mtp3/message.h \
	daemon/mtp3/mtp3.h \
	daemon/mtp3/user.h
