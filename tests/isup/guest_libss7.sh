# SPDX-License-Identifier: GPL-2.0-or-later
# shellcheck shell=sh
# The switch on DAHDI, with libss7 at the far ends: transit, speech, supervision and continuity.
. tests/lib/tap.sh
. tests/lib/node.sh
. tests/lab/guest.sh
. tests/lab/peer.sh

# face_peer [TRUNK-SETTING]: node a and peer "far" on the first cable.
face_peer() {
	node_facing_peer
	busybox sed -i "s/^circuits.*/&\n${1:-}/" a.conf
	start_node a
	peer_facing_node mtp2
	await_trunk
}

# Peer "near" (2-028-1) is on the second cable, and calls through node a to peer "far".
between_peers() {
	node_facing_peer
	busybox sed -i "s/^circuits.*/&\n${1:-}/" a.conf
	cat >>a.conf <<END
[span second]
dahdi = 3
[linkset near]
network = net
adjacent = 2-028-1
[link near-0]
linkset = near
slc = 0
span = second
[trunk near]
network = net
destination = 2-028-1
circuits = 1-15,17-31 on second
END
	start_node a
	set_timeslot 4 16 mtp2
	start_peer near --point-code 4321 --adjacent 4897 --link 109 \
		--circuits 1-15:94 --circuits 17-31:110
	peer_facing_node mtp2
	await_line near.log 'GRS cics=*' 2
	await_trunk
}

libss7_calls_through_to_libss7_and_a_pattern_crosses_intact_both_ways() {
	between_peers
	tell near call 5 33140001234 442079460000
	await_line far.log 'IAM cic=31 called=33140001234# calling=442079460000 *'
	await_line near.log 'ANM cic=5'
	# Timeslot 5 of span 4, and timeslot 31 of span 2.
	background pattern 98 2 1 2
	other_end=$!
	pattern 62 2 2 1
	reap $other_end
	tell near release 5 16
	await_line far.log 'REL cic=31 cause=16'
	exits 1 pattern 62 1

	tell near load 1-15 33140001234 200
	await_line near.log 'load *'
	contains near.log "load completed=200 failed=0"
}

canceller_is() {
	same "$(cat '/sys/bus/dahdi_channels/devices/dahdi!chan!003!005/ec_state')" "$1"
}

an_echo_canceller_runs_on_the_calling_timeslot_for_as_long_as_a_speech_call() {
	configure bchan=67 echocanceller=mg2,67
	between_peers "echo-control = required"
	tell near call 5 33140001234
	await_line near.log 'ANM cic=5'
	canceller_is ACTIVE
	tell near release 5
	await_line far.log 'REL cic=31 *'
	canceller_is INACTIVE
}

# blocks_are JQ-ARRAY: of the CICs that have any.
blocks_are() {
	eventually holds a "map(select(.blocks != []).cic) == $1" circuit list
}

libss7_acknowledges_our_blocking_group_blocking_and_resets() {
	face_peer
	ctl a circuit block far 3
	await_line far.log 'BLO cic=3'
	ctl a circuit block far 5-8
	await_line far.log 'CGB cics=5-8 type=maintenance status=1111'
	ctl a circuit unblock far 3
	ctl a circuit unblock far 5-8
	tell far status
	await_line far.log 'status * blocked=0'

	tell far call 2 9991234
	await_line far.log 'ANM cic=2'
	ctl a circuit reset far 2 --yes
	await_line far.log 'RSC cic=2'
	ctl a circuit reset far 17-20
	await_line far.log 'GRS cics=17-20'
	holds a '.circuits.available == 30 and .calls.active == 0' status
}

we_acknowledge_libss7s_blocking_group_blocking_and_resets() {
	face_peer
	tell far block 31
	await_line far.log 'BLA cic=31'
	tell far block 27-30
	await_line far.log 'CGBA cics=27-30 type=maintenance *'
	tell far block 25-26 hardware
	await_line far.log 'CGBA cics=25-26 type=hardware *'
	holds a '.ok and .cic == 24' call place 33140001234
	tell far unblock 31
	tell far unblock 27-30
	blocks_are '[25, 26]'
	tell far unblock 25-26 hardware
	blocks_are '[]'

	for reset in 2 1-15; do
		tell far call 2 9991234
		eventually holds a '.[0].state == "answered"' call list
		tell far reset $reset
		eventually holds a '.circuits.available == 30 and .calls.active == 0' status
	done
	await_line far.log 'GRA cics=1-15*'
}

a_check_passes_on_a_good_timeslot_and_a_call_on_a_dead_one_is_repeated() {
	face_peer "continuity = always"
	holds a '.ok and .cic == 31' call place 33140001234
	contains far.log 'COT cic=31 passed=1'

	at_end 'revive_timeslot 1 31'
	kill_timeslot 1 31
	holds a '.ok and .cic == 30' call place 33140001234
	contains far.log 'COT cic=31 passed=0'
	contains far.log 'COT cic=30 passed=1'
	revive_timeslot 1 31
	await_line a.log '*CIC 31: a continuity test call passed'
}

use_cable 2
check libss7_calls_through_to_libss7_and_a_pattern_crosses_intact_both_ways
check an_echo_canceller_runs_on_the_calling_timeslot_for_as_long_as_a_speech_call
check libss7_acknowledges_our_blocking_group_blocking_and_resets
check we_acknowledge_libss7s_blocking_group_blocking_and_resets
check a_check_passes_on_a_good_timeslot_and_a_call_on_a_dead_one_is_repeated
finish
