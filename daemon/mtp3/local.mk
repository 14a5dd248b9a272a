# SPDX-License-Identifier: GPL-2.0-or-later

daemon_libss7d_a_SOURCES += \
	daemon/mtp3/adoption.c \
	daemon/mtp3/adoption.h \
	daemon/mtp3/announcing.c \
	daemon/mtp3/buffer.c \
	daemon/mtp3/buffer.h \
	daemon/mtp3/changeback.c \
	daemon/mtp3/changeover.c \
	daemon/mtp3/diversion.c \
	daemon/mtp3/flow_control.c \
	daemon/mtp3/handling.c \
	daemon/mtp3/inhibiting.c \
	daemon/mtp3/link.c \
	daemon/mtp3/link_test.c \
	daemon/mtp3/manage.h \
	daemon/mtp3/management.c \
	daemon/mtp3/message.c \
	daemon/mtp3/message.h \
	daemon/mtp3/mtp3.h \
	daemon/mtp3/network.c \
	daemon/mtp3/occupancy.c \
	daemon/mtp3/occupancy.h \
	daemon/mtp3/port.c \
	daemon/mtp3/port.h \
	daemon/mtp3/procedures.h \
	daemon/mtp3/removal.c \
	daemon/mtp3/restart.c \
	daemon/mtp3/route_status.c \
	daemon/mtp3/routing.c \
	daemon/mtp3/sharing.c \
	daemon/mtp3/sharing.h \
	daemon/mtp3/state.h \
	daemon/mtp3/status.c \
	daemon/mtp3/tables.c \
	daemon/mtp3/transmission.c \
	daemon/mtp3/user.h \
	daemon/mtp3/users.c
