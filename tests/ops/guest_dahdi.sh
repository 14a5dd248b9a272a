# SPDX-License-Identifier: GPL-2.0-or-later
# shellcheck shell=sh
# A configuration checked, and reloaded, against what DAHDI has.
. tests/lib/tap.sh
. tests/lib/node.sh
. tests/lib/calls.sh
. tests/lab/guest.sh

check_names_a_timeslot_in_the_wrong_mode_and_a_span_that_is_not_there() {
	one_link_config a 2-100-1 2-016-3 "dahdi = 1"
	exits 0 ss7d --config a.conf --check
	set_timeslot 1 16 dchan
	at_end set_timeslot 1 16 bchan
	printf '[span far]\ndahdi = 9\n' >>a.conf
	exits 1 ss7d --config a.conf --check
	contains out 'a.conf:13: far-0: timeslot 16 of DAHDI span 1 is configured as dchan: put "bchan=16"'
	contains out "a.conf:17: far: DAHDI has no span 9"
}

a_reload_moves_a_link_and_gives_its_timeslot_to_a_circuit_under_a_call() {
	one_link_config a 2-100-1 2-016-3 "dahdi = 1"
	one_link_config b 2-016-3 2-100-1 "dahdi = 2"
	sed -i s/far-0/near-0/ b.conf
	trunk_to 2-016-3 | sed s/1-15,17-31/2-15/ >>a.conf
	{ trunk_to 2-100-1 | sed s/1-15,17-31/2-15/ && printf '[dial 9]\naction = answer\n'; } >>b.conf
	start_node a
	start_node b
	await_circuits a 14
	await_circuits b 14
	background ss7ctl --socket a.control call place 9 --trunk far --hold 600
	eventually holds b 'length == 1' call list
	sed -i 's/^slc = 0/&\ntimeslot = 1/; s/= 2-15/= 2-16/' a.conf b.conf
	ctl a reload
	ctl b reload
	await_circuits a 14
	await_circuits b 14
	ctl a call place 9 --trunk far --cic 16 --check
	holds b 'length == 1' call list
	stop_node a
	stop_node b
}

use_cable
check check_names_a_timeslot_in_the_wrong_mode_and_a_span_that_is_not_there
check a_reload_moves_a_link_and_gives_its_timeslot_to_a_circuit_under_a_call
finish
