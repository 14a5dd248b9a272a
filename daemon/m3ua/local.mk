# SPDX-License-Identifier: GPL-2.0-or-later

daemon_libss7d_a_SOURCES += \
	daemon/m3ua/association.c \
	daemon/m3ua/distribution.c \
	daemon/m3ua/gateway.c \
	daemon/m3ua/m3ua.h \
	daemon/m3ua/message.c daemon/m3ua/message.h \
	daemon/m3ua/process.c \
	daemon/m3ua/receiving.c \
	daemon/m3ua/sending.c \
	daemon/m3ua/server.c \
	daemon/m3ua/state.h \
	daemon/m3ua/tables.c \
	daemon/m3ua/transport.c daemon/m3ua/transport.h
