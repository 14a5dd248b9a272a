# SPDX-License-Identifier: GPL-2.0-or-later
# shellcheck shell=sh
# The daemon's side of a restart: its signals and its state file. A virtual span ends with the
# process, so the circuits here have no timeslots, and their calls outlast the link's absence.
. tests/lib/tap.sh
. tests/lib/node.sh

pair_with_a_call() {
	pair_config
	trunk='[trunk far]\nnetwork = net\ndestination = %s\ncircuits = 1-4\n[dial 999]\n%s\n'
	# shellcheck disable=SC2059 # A format.
	printf "$trunk" 2-016-3 "action = answer" >>a.conf
	# shellcheck disable=SC2059
	printf "$trunk" 2-100-1 "trunks = far" >>b.conf
	start_node a
	start_node b
	eventually holds a '.circuits.available == 4' status
	eventually holds b '.circuits.available == 4' status
	background ss7ctl --socket b.control call place 999 --hold 600
	eventually holds a '.[0].state == "answered"' call list
}

# end_a SIGNAL STATUS
end_a() {
	kill -"$1" "$(cat a.pid)"
	exits "$2" reap "$(cat a.pid)"
}

the_call_outlives() {
	pair_with_a_call
	end_a "$@"
	same "$(stat -c %a a.control.state)" 600
	start_node a
	contains a.log "adopted 4 of 4 circuits and 1 of 1 calls"
	await_links a
	await_links b
	holds b '.[0].state == "answered"' call list
	ctl a call release 1
	eventually holds b '.calls.active == 0 and .circuits.available == 4' status
}

a_hand_over_writes_the_state_again_if_it_has_been_removed() {
	pair_with_a_call
	rm a.control.state
	end_a USR2 75
	contains a.log "leaving the links and 1 calls for the next daemon"
	start_node a
	holds a 'length == 1' call list
}

starts_that_fail_do_not_wear_the_state_out() {
	pair_with_a_call
	end_a USR2 75
	cp a.control.state before
	printf '[span bad]\nlisten = /dev/null/e1\n' | cat a.conf - >bad.conf
	exits 1 ss7d --config bad.conf
	cmp before a.control.state
}

a_stop_leaves_no_state() {
	pair_with_a_call
	stop_node a
	[ ! -e a.control.state ]
}

a_second_daemon_does_not_touch_the_state_of_the_first() {
	pair_with_a_call
	before=$(stat -c %i a.control.state)
	exits 1 ss7d --config a.conf
	same "$(stat -c %i a.control.state)" "$before"
}

# a_file_that_is_not_state_costs_a_reset WORDS CONTENT
a_file_that_is_not_state_costs_a_reset() {
	pair_with_a_call
	end_a KILL 137
	printf %s "${2:-}" >a.control.state
	start_node a
	contains a.log "$1"
	eventually holds b '.calls.active == 0 and .circuits.available == 4' status
}

check the_call_outlives USR2 75
check the_call_outlives KILL 137
check a_hand_over_writes_the_state_again_if_it_has_been_removed
check starts_that_fail_do_not_wear_the_state_out
check a_stop_leaves_no_state
check a_second_daemon_does_not_touch_the_state_of_the_first
check a_file_that_is_not_state_costs_a_reset "is empty"
check a_file_that_is_not_state_costs_a_reset "is not state that ss7d wrote" rubbish
finish
