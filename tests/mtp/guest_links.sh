# SPDX-License-Identifier: GPL-2.0-or-later
# shellcheck shell=sh
# MTP on the module: bad lines and stalls between two daemons, and a changeover with libss7.
. tests/lib/tap.sh
. tests/lib/node.sh
. tests/lab/guest.sh
. tests/lab/peer.sh

# start_pair [LINK-SETTING]: nodes a and b on the first cable. Link names are the machine's.
start_pair() {
	at_end 'set_errors 1 0; set_delay 1 0'
	one_link_config a 2-100-1 2-016-3 "dahdi = 1"
	one_link_config b 2-016-3 2-100-1 "dahdi = 2"
	busybox sed -i 's/^\[link far-0/[link near-0/' b.conf
	echo "${1:-}" >>a.conf
	echo "${1:-}" >>b.conf
	start_node a
	start_node b
	await_pair
}

await_pair() {
	await_line a.log '*destination * is available' "${1:-1}"
	await_line b.log '*destination * is available' "${1:-1}"
}

# both_links JQ-FILTER: tests an array of the two ends' level 2.
both_links() {
	ctl a --json link show far-0 >links.json
	ctl b --json link show near-0 >>links.json
	jq -es "map(.level2) | $1" links.json || fail "not $1: $(jq -c .level2 links.json)"
}

one_error_in_100000_bits_loses_nothing_and_the_link_stays_up() {
	start_pair
	set_errors 1 100000 1
	numbered 3000 160 a.control b.control
	both_links 'all(.counters | .failures == 0 and .units_in_error > 0 and .msus_retransmitted > 0)'
}

one_error_in_1000_bits_fails_the_link_by_suerm_and_it_recovers() {
	start_pair
	set_errors 1 1000 1
	await_line a.log '*link *: failed: *'
	await_line b.log '*link *: failed: *'
	sleep 3
	both_links 'any(.counters.failures_error_rate == 1) and all(.counters.alignments == 1)'
	set_errors 1 0
	await_pair 2
	numbered 160 160 a.control b.control
}

pcr_corrects_errors_over_250_ms_of_delay() {
	is_slow
	set_delay 1 250
	start_pair "error-correction = pcr"
	set_errors 1 50000 2
	numbered 800 60 a.control b.control
	both_links 'all(.counters | .failures == 0 and .units_in_error > 0 and .nacks_sent == 0)'
}

stall() {
	read -r pid <"$1.pid"
	kill -STOP "$pid"
	busybox usleep $(($2 * 1000))
	kill -CONT "$pid"
}

stalls_of_50_200_and_3000_ms_lose_nothing() {
	is_slow
	start_pair
	background numbered 1200 120 a.control b.control >numbered.log 2>&1
	traffic=$!
	await_line numbered.log flowing
	for milliseconds in 50 200 3000; do
		sleep 1
		stall a $milliseconds
	done
	kill -0 $traffic
	reap $traffic
	both_links 'all(.counters | .failures == 0 and .msus_retransmitted == 0)'
}

two_links_to_libss7() {
	node_between_peers
	cat >>a.conf <<END
[span second]
dahdi = 3
[link far-1]
linkset = far
slc = 1
span = second
END
	start_node a
	set_timeslot 4 16 mtp2
	peers_around_node mtp2 --link 109 --no-sharing
	await_line a.log '*link far-?: in service' 2
}

# libss7 drops our COA, and with it what it had itself sent on the cut link, so it sends on the other.
# It stops hearing the link first, so that there is always something for us to retrieve.
cutting_and_restoring_one_of_two_links_to_libss7_under_load_fails_no_call() {
	two_links_to_libss7
	tell far load 1-15 9991234567 400
	tell near load 16-30 33140001234 400
	sleep 1
	cable kill 4 16
	busybox usleep 50000
	cut_cable 3
	await_line a.log '*link far-1: *changeover complete*'
	cable revive 4 16
	restore_cable 3
	await_line a.log '*link far-1: in service' 2
	lacks far.log "load completed"
	load_completes far 400
	load_completes near 400
	holds a '.state == "in-service" and .level2.counters.msus_retrieved > 0' link show far-1
}

use_cable 2
check one_error_in_100000_bits_loses_nothing_and_the_link_stays_up
check one_error_in_1000_bits_fails_the_link_by_suerm_and_it_recovers
check pcr_corrects_errors_over_250_ms_of_delay
check stalls_of_50_200_and_3000_ms_lose_nothing
check cutting_and_restoring_one_of_two_links_to_libss7_under_load_fails_no_call
finish
