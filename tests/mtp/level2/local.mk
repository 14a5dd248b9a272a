# SPDX-License-Identifier: GPL-2.0-or-later

check_LIBRARIES += tests/mtp/level2/libtester.a
tests_mtp_level2_libtester_a_SOURCES = tests/mtp/level2/chance.h \
	tests/mtp/level2/plain_hdlc.c tests/mtp/level2/plain_hdlc.h \
	tests/mtp/level2/tester.c tests/mtp/level2/tester.h
LEVEL2_TEST_LIBS = tests/mtp/level2/libtester.a kernel/libmtp2.a $(CMOCKA_LIBS)

EXTRA_DIST += tests/mtp/level2/test_freestanding.sh

check_PROGRAMS += tests/mtp/level2/test_alignment
tests_mtp_level2_test_alignment_LDADD = $(LEVEL2_TEST_LIBS)

check_PROGRAMS += tests/mtp/level2/test_basic_correction
tests_mtp_level2_test_basic_correction_LDADD = $(LEVEL2_TEST_LIBS)

check_PROGRAMS += tests/mtp/level2/test_congestion
tests_mtp_level2_test_congestion_LDADD = $(LEVEL2_TEST_LIBS)

check_PROGRAMS += tests/mtp/level2/test_hdlc
tests_mtp_level2_test_hdlc_LDADD = $(LEVEL2_TEST_LIBS) $(DEPS_LIBS)
# DAHDI's fasthdlc.h shifts into the sign bit.
tests_mtp_level2_test_hdlc_CFLAGS = $(AM_CFLAGS) -fno-sanitize=shift-base

check_PROGRAMS += tests/mtp/level2/test_hold
tests_mtp_level2_test_hold_LDADD = $(LEVEL2_TEST_LIBS)

check_PROGRAMS += tests/mtp/level2/test_line_errors
tests_mtp_level2_test_line_errors_LDADD = $(LEVEL2_TEST_LIBS)

check_PROGRAMS += tests/mtp/level2/test_outage
tests_mtp_level2_test_outage_LDADD = $(LEVEL2_TEST_LIBS)

check_PROGRAMS += tests/mtp/level2/test_pcr
tests_mtp_level2_test_pcr_LDADD = $(LEVEL2_TEST_LIBS)

check_PROGRAMS += tests/mtp/level2/test_reporting
tests_mtp_level2_test_reporting_LDADD = $(LEVEL2_TEST_LIBS)

check_PROGRAMS += tests/mtp/level2/test_retrieval
tests_mtp_level2_test_retrieval_LDADD = $(LEVEL2_TEST_LIBS)

check_PROGRAMS += tests/mtp/level2/test_states
tests_mtp_level2_test_states_LDADD = $(LEVEL2_TEST_LIBS)

check_PROGRAMS += tests/mtp/level2/test_two_engines
tests_mtp_level2_test_two_engines_LDADD = $(LEVEL2_TEST_LIBS)
