# SPDX-License-Identifier: GPL-2.0-or-later

# All of the daemon but main(), so that tests and tools can run nodes of their own.
noinst_LIBRARIES += daemon/libss7d.a
daemon_libss7d_a_SOURCES = \
	daemon/loop/descriptors.c daemon/loop/descriptors.h \
	daemon/loop/file_store.c daemon/loop/file_store.h \
	daemon/loop/handover.c daemon/loop/handover.h \
	daemon/loop/journal_file.c daemon/loop/journal_file.h \
	daemon/loop/logger.c daemon/loop/logger.h \
	daemon/loop/loop.c daemon/loop/loop.h \
	daemon/loop/service.c daemon/loop/service.h \
	daemon/loop/unix_socket.c daemon/loop/unix_socket.h \
	daemon/node.h \
	daemon/node/node.c \
	daemon/node/parts.c daemon/node/parts.h \
	daemon/node/reload.c \
	daemon/node/restart.c daemon/node/restart.h \
	daemon/records/call_records.c daemon/records/call_records.h \
	daemon/records/record_file.c daemon/records/record_file.h \
	daemon/records/record_file_state.h \
	daemon/records/record_journal.c
SS7D_LIBS = daemon/libss7d.a kernel/libmtp2.a libisup/libisup.la $(DEPS_LIBS) -lm

include daemon/alarm/local.mk
include daemon/base/local.mk
include daemon/binding/local.mk
include daemon/config/local.mk
include daemon/control/local.mk
include daemon/isup/local.mk
include daemon/m3ua/local.mk
include daemon/journal/local.mk
include daemon/metrics/local.mk
include daemon/mt/local.mk
include daemon/mtp3/local.mk
include daemon/sim/local.mk
include daemon/span/local.mk
include daemon/switch/local.mk
include daemon/transport/local.mk
include daemon/tup/local.mk

sbin_PROGRAMS += ss7d
ss7d_SOURCES = daemon/main.c
ss7d_LDADD = $(SS7D_LIBS)
