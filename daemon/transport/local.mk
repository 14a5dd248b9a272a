# SPDX-License-Identifier: GPL-2.0-or-later

daemon_libss7d_a_SOURCES += \
	daemon/transport/connection.c \
	daemon/transport/internal.h \
	daemon/transport/ip.h \
	daemon/transport/listener.c \
	daemon/transport/sctp.c \
	daemon/transport/socket.c \
	daemon/transport/tcp.c
