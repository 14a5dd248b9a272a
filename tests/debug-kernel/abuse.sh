# SPDX-License-Identifier: GPL-2.0-or-later
# shellcheck shell=sh
# lab-cpus: 2
# The module's refusals, faults and races, and then what the checkers have to say at the end.
# The argument is the number of rounds.
. tests/lib/tap.sh
. tests/lab/guest.sh
. tests/debug-kernel/leaks.sh

export RACE_ROUNDS="$1"

lockdep_is_still_on_and_has_seen_the_locks() {
	grep -E '^ *debug_locks: *1$' /proc/lockdep_stats
	contains /proc/lockdep '&link->lock'
	contains /proc/lockdep links_mutex
}

the_guest_has_two_cpus() {
	same "$(nproc)" 2
}

# DAHDI itself loses the sysfs device of each span that goes. It stays loaded for its symbols.
everything_unloads_and_nothing_of_ours_has_leaked() {
	unload_module
	busybox rmmod dahdi_cable
	list_leaks >leaks
	count_lines leaks '*] span_sysfs_create+*'
	note "leaked by DAHDI's span_sysfs_create(): $lines"
	dahdis=$lines
	count_lines leaks 'unreferenced object*'
	[ "$lines" -eq "$dahdis" ] || fail "$(awk -v RS='unreferenced ' '!/span_sysfs_create/' leaks)"
	unload
}

check the_guest_has_two_cpus
use_cable 2 5000
for name in refusals faults races; do
	relay "$BUILD/tests/vm/$name"
done
check lockdep_is_still_on_and_has_seen_the_locks
check everything_unloads_and_nothing_of_ours_has_leaked
finish
