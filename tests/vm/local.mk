# SPDX-License-Identifier: GPL-2.0-or-later
# These programs need DAHDI, so they are not named test_*: guest_module.sh runs them.

check_LIBRARIES += tests/vm/librig.a
tests_vm_librig_a_SOURCES = \
	tests/vm/rig.c tests/vm/rig.h \
	tests/vm/rig_streams.c \
	tests/vm/span_rig.c tests/vm/span_rig.h
VM_LIBS = tests/vm/librig.a $(LDADD)

check_PROGRAMS += tests/vm/bearers tests/vm/faults tests/vm/hold tests/vm/refusals \
	tests/vm/spans tests/vm/traffic
tests_vm_bearers_LDADD = $(VM_LIBS)
tests_vm_faults_LDADD = $(VM_LIBS)
tests_vm_hold_LDADD = $(VM_LIBS)
tests_vm_refusals_LDADD = $(VM_LIBS)
tests_vm_spans_LDADD = $(VM_LIBS)
tests_vm_traffic_LDADD = $(VM_LIBS)

check_PROGRAMS += tests/vm/races
tests_vm_races_SOURCES = tests/vm/race.c tests/vm/race.h tests/vm/race_owners.c \
	tests/vm/race_wreckers.c tests/vm/races.c
tests_vm_races_LDADD = $(VM_LIBS)

EXTRA_DIST += tests/abuse/guest_races.sh
EXTRA_DIST += tests/vm/guest_module.sh tests/vm/libss7.sh tests/vm/test_lab.sh \
	tests/vm/test_libss7.sh
