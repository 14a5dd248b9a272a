# SPDX-License-Identifier: GPL-2.0-or-later

check_LIBRARIES += tests/mt/libscript.a
tests_mt_libscript_a_SOURCES = tests/mt/script.c tests/mt/script.h
MT_SCRIPT_LIBS = tests/mt/libscript.a $(LDADD)

check_PROGRAMS += \
	tests/mt/test_counts \
	tests/mt/test_nodes \
	tests/mt/test_setup \
	tests/mt/test_termination \
	tests/mt/test_traffic
tests_mt_test_counts_LDADD = $(MT_SCRIPT_LIBS)
tests_mt_test_setup_LDADD = $(MT_SCRIPT_LIBS)
tests_mt_test_termination_LDADD = $(MT_SCRIPT_LIBS)
tests_mt_test_traffic_LDADD = $(MT_SCRIPT_LIBS)

EXTRA_DIST += tests/mt/guest_changeover.sh tests/mt/test_cli.sh
