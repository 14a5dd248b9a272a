# SPDX-License-Identifier: GPL-2.0-or-later

noinst_LIBRARIES += kernel/libmtp2.a
kernel_libmtp2_a_SOURCES = \
	kernel/mtp2/alignment.c \
	kernel/mtp2/bits.h \
	kernel/mtp2/config.c \
	kernel/mtp2/congestion.c \
	kernel/mtp2/correction.c \
	kernel/mtp2/deframer.c \
	kernel/mtp2/error_monitors.c \
	kernel/mtp2/fcs.c \
	kernel/mtp2/framer.c \
	kernel/mtp2/hdlc.h \
	kernel/mtp2/hold.c \
	kernel/mtp2/indications.c \
	kernel/mtp2/link.c \
	kernel/mtp2/link.h \
	kernel/mtp2/mtp2.h \
	kernel/mtp2/outage.c \
	kernel/mtp2/receiver.c \
	kernel/mtp2/reception.c \
	kernel/mtp2/retrieval.c \
	kernel/mtp2/ring.h \
	kernel/mtp2/state_control.c \
	kernel/mtp2/terms.c \
	kernel/mtp2/timers.c \
	kernel/mtp2/transmission.c \
	kernel/mtp2/unit.h \
	kernel/mtp2/zeros.h
