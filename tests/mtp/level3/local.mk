# SPDX-License-Identifier: GPL-2.0-or-later

check_LIBRARIES += tests/mtp/level3/libsim.a
tests_mtp_level3_libsim_a_SOURCES = \
	tests/mtp/level3/ledger.c tests/mtp/level3/ledger.h \
	tests/mtp/level3/script.c tests/mtp/level3/script.h \
	tests/mtp/level3/sim.c tests/mtp/level3/sim.h
LEVEL3_LIBS = tests/mtp/level3/libsim.a $(LDADD)

check_PROGRAMS += \
	tests/mtp/level3/test_changeback \
	tests/mtp/level3/test_changeover \
	tests/mtp/level3/test_flow_control \
	tests/mtp/level3/test_handling \
	tests/mtp/level3/test_inhibiting \
	tests/mtp/level3/test_link_test \
	tests/mtp/level3/test_links \
	tests/mtp/level3/test_rerouting \
	tests/mtp/level3/test_restart \
	tests/mtp/level3/test_route_management \
	tests/mtp/level3/test_sharing \
	tests/mtp/level3/test_traffic \
	tests/mtp/level3/test_tshark

tests_mtp_level3_test_changeback_LDADD = $(LEVEL3_LIBS)
tests_mtp_level3_test_changeover_LDADD = $(LEVEL3_LIBS)
tests_mtp_level3_test_flow_control_LDADD = $(LEVEL3_LIBS)
tests_mtp_level3_test_handling_LDADD = $(LEVEL3_LIBS)
tests_mtp_level3_test_inhibiting_LDADD = $(LEVEL3_LIBS)
tests_mtp_level3_test_link_test_LDADD = $(LEVEL3_LIBS)
tests_mtp_level3_test_links_LDADD = $(LEVEL3_LIBS)
tests_mtp_level3_test_rerouting_LDADD = $(LEVEL3_LIBS)
tests_mtp_level3_test_restart_LDADD = $(LEVEL3_LIBS)
tests_mtp_level3_test_route_management_LDADD = $(LEVEL3_LIBS)
tests_mtp_level3_test_sharing_LDADD = $(LEVEL3_LIBS)
tests_mtp_level3_test_traffic_LDADD = $(LEVEL3_LIBS)
tests_mtp_level3_test_tshark_LDADD = $(LEVEL3_LIBS)

check_PROGRAMS += tests/mtp/level3/test_libss7
# libss7 has functions with the names of some of the daemon's, and must call its own.
tests_mtp_level3_test_libss7_LDADD = tests/mtp/level3/libsim.a daemon/libss7d.a kernel/libmtp2.a \
	$(CMOCKA_LIBS)
tests_mtp_level3_test_libss7_LDFLAGS = -Wl,--exclude-libs,ALL
if HAVE_LIBSS7
tests_mtp_level3_test_libss7_LDADD += -lss7
endif
