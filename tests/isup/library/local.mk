# SPDX-License-Identifier: GPL-2.0-or-later

check_LIBRARIES += tests/isup/library/libbench.a
tests_isup_library_libbench_a_SOURCES = \
	tests/isup/library/bench.c \
	tests/isup/library/bench.h
LIBISUP_TEST_LIBS = tests/isup/library/libbench.a libisup/libisup.la $(CMOCKA_LIBS)

check_PROGRAMS += \
	tests/isup/library/test_blocking \
	tests/isup/library/test_call \
	tests/isup/library/test_continuity \
	tests/isup/library/test_reset \
	tests/isup/library/test_seizure

tests_isup_library_test_blocking_LDADD = $(LIBISUP_TEST_LIBS)
tests_isup_library_test_call_LDADD = $(LIBISUP_TEST_LIBS)
tests_isup_library_test_continuity_LDADD = $(LIBISUP_TEST_LIBS)
tests_isup_library_test_reset_LDADD = $(LIBISUP_TEST_LIBS)
tests_isup_library_test_seizure_LDADD = $(LIBISUP_TEST_LIBS)
