# SPDX-License-Identifier: GPL-2.0-or-later
# shellcheck shell=sh
# The guest's part of test_libss7.sh: ss7d on the module, with libss7 at the far end.
# $mode is that of libss7's signalling timeslots.
. tests/lib/tap.sh
. tests/lib/node.sh
. tests/lab/guest.sh
. tests/lab/peer.sh

start_traced_node() {
	start_node a
	start_following a trace.log trace --link far-0 --pcap "$PWD/trace.pcap"
}

# end_with_trace NAME: the link must never have failed.
end_with_trace() {
	holds a '.state == "in-service" and .level2.counters.failures == 0' link show far-0
	lacks far.log "link down"
	stop_following trace.log
	cp trace.pcap "$LAB_OUT/$1.pcap"
	stop_node a
}

a_thousand_calls_complete_each_way_on() {
	[ "$1" = cable ] || is_slow
	node_facing_peer
	start_traced_node
	peer_facing_node "$mode" --quiet
	await_trunk

	tell far load 1-31 9991234567 1000
	load_completes far 1000
	note "from libss7: $(busybox grep '^load' far.log)"
	ctl a call load 33140001234 --rate 100 --count 1000
	tell far status
	await_line far.log 'status *'
	contains far.log "status answered=1000 busy=0 blocked=0"
	end_with_trace "calls-$1"
}

# Two libss7 call each other through it, and their messages wait in the module.
links_stay_in_service_while_the_daemon_is_stopped_for_3_s_on() {
	[ "$1" = cable ] || is_slow
	node_between_peers
	start_traced_node
	peers_around_node "$mode"
	read -r daemon <a.pid
	kill -STOP "$daemon"
	tell far load 1-15 9991234567 100
	tell near load 16-30 33140001234 100
	sleep 3
	lacks far.log "load completed"
	kill -CONT "$daemon"
	load_completes far 100
	load_completes near 100
	end_with_trace "stall-$1"
}

nothing_is_left_after_unloading() {
	unload
}

check_spans() {
	check links_stay_in_service_while_the_daemon_is_stopped_for_3_s_on "$1"
	check a_thousand_calls_complete_each_way_on "$1"
	check nothing_is_left_after_unloading "$1"
	unload
}

use_cable
mode=mtp2
check_spans cable

use_dynamic_spans
mode=dchan
check_spans dynamic-spans
finish
