# SPDX-License-Identifier: GPL-2.0-or-later

daemon_libss7d_a_SOURCES += \
	daemon/tup/alerts.c \
	daemon/tup/blocking.c \
	daemon/tup/call.c \
	daemon/tup/circuit.c \
	daemon/tup/clear_back.c \
	daemon/tup/codec.c \
	daemon/tup/congestion.c \
	daemon/tup/continuity.c \
	daemon/tup/incoming.c \
	daemon/tup/information.c \
	daemon/tup/interworking.c \
	daemon/tup/interworking.h \
	daemon/tup/message.h \
	daemon/tup/outgoing.c \
	daemon/tup/receive.c \
	daemon/tup/record.h \
	daemon/tup/relation.c \
	daemon/tup/relation.h \
	daemon/tup/release.c \
	daemon/tup/repeat.c \
	daemon/tup/request.c \
	daemon/tup/reset.c \
	daemon/tup/saving.c \
	daemon/tup/tables.c \
	daemon/tup/timers.c \
	daemon/tup/tup.h \
	daemon/tup/user_part.c \
	daemon/tup/user_part.h

# libisup does not export what it has in common with TUP, so the daemon compiles it again.
daemon_libss7d_a_SOURCES += \
	libisup/generic/archive.c \
	libisup/generic/check.c \
	libisup/generic/deadlines.c \
	libisup/generic/hunt.c \
	libisup/generic/outbox.c \
	libisup/generic/tickets.c
