# SPDX-License-Identifier: GPL-2.0-or-later

EXTRA_DIST += \
	tests/q767/test_sheets.sh \
	tests/q785/test_sheets.sh \
	tests/ss7test/guest_live.sh \
	tests/ss7test/rote.sh \
	tests/ss7test/stranger.sh \
	tests/ss7test/test_captures.sh \
	tests/ss7test/test_faults.sh \
	tests/ss7test/test_language.sh \
	tests/ss7test/test_stranger.sh

check_PROGRAMS += tests/ss7test/test_bearers

if HAVE_LIBSS7
check_PROGRAMS += tests/ss7test/libss7-exchange
endif
tests_ss7test_libss7_exchange_SOURCES = \
	tests/lab/peer/links.c \
	tests/ss7test/libss7/events.c \
	tests/ss7test/libss7/exchange.h \
	tests/ss7test/libss7/main.c \
	tests/ss7test/libss7/requests.c
tests_ss7test_libss7_exchange_LDADD = -lss7
