# SPDX-License-Identifier: GPL-2.0-or-later

daemon_libss7d_a_SOURCES += \
	daemon/control/alarm_methods.c \
	daemon/control/api.c daemon/control/api.h \
	daemon/control/application.c daemon/control/application.h \
	daemon/control/application_methods.c \
	daemon/control/bearer_methods.c \
	daemon/control/call_json.c daemon/control/call_json.h \
	daemon/control/call_methods.c \
	daemon/control/circuit_methods.c \
	daemon/control/control.h \
	daemon/control/isup_json.c daemon/control/isup_json.h \
	daemon/control/json.c daemon/control/json.h \
	daemon/control/link_methods.c \
	daemon/control/m3ua_methods.c \
	daemon/control/maintenance_methods.c \
	daemon/control/method.h \
	daemon/control/msu_methods.c \
	daemon/control/mt_json.c \
	daemon/control/mt_methods.c \
	daemon/control/node_methods.c \
	daemon/control/params.c \
	daemon/control/reclaim_methods.c \
	daemon/control/reload_methods.c \
	daemon/control/request.c \
	daemon/control/server.c daemon/control/server.h \
	daemon/control/session.c \
	daemon/control/shutdown_methods.c \
	daemon/control/trace_methods.c \
	daemon/control/watchers.c

EXTRA_DIST += daemon/control/api
