# SPDX-License-Identifier: GPL-2.0-or-later
# shellcheck shell=sh
# The soak of tests/abuse at its full length, on the optimised build.
. tests/lib/tap.sh

ten_million_calls_with_faults_leave_memory_flat_and_every_circuit_usable() {
	make -s -C "$GUEST_BUILD" tests/abuse/test_soak
	SOAK_CALLS=10000000 ONLY='*' "$GUEST_BUILD/tests/abuse/test_soak" >soak.log
	note "$(sed -n 's/^# \(.* KiB\)$/\1/p' soak.log)"
}

check ten_million_calls_with_faults_leave_memory_flat_and_every_circuit_usable
finish
