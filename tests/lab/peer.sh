# SPDX-License-Identifier: GPL-2.0-or-later
# shellcheck shell=sh
# Runs libss7 beside ss7d in a guest test. Needs tap.sh, node.sh and guest.sh.
# Peer NAME prints its events to NAME.log, and takes commands from the FIFO NAME.commands.

# start_peer NAME OPTION...: the options of libss7-peer.
start_peer() {
	peer_name=$1
	shift
	busybox mkfifo "$peer_name.commands"
	background libss7-peer "$@" --commands "$peer_name.commands" >"$peer_name.log" 2>&1
	echo $! >"$peer_name.pid"
}

# tell NAME COMMAND...
tell() {
	peer_name=$1
	shift
	# Open for reading too, so that a dead peer fails the test instead of hanging it.
	echo "$*" 1<>"$peer_name.commands"
}

# node_facing_peer: configures node a (2-100-1) on span 1, with trunk "far" to 2-016-3 on all its
# speech timeslots. It answers numbers that start with 999, and sends those with 33 to the trunk.
node_facing_peer() {
	one_link_config a 2-100-1 2-016-3 "dahdi = 1"
	cat >>a.conf <<END
[trunk far]
network = net
destination = 2-016-3
circuits = 1-15,17-31 on e1
[dial 999]
action = answer
[dial 33]
trunks = far
END
}

# peer_facing_node MODE [OPTION...]: starts peer "far" to match, on span 2 with an mtp2 or dchan link.
peer_facing_node() {
	set_timeslot 2 16 "$1"
	shift
	start_peer far --point-code 4227 --adjacent 4897 --link 47 \
		--circuits 1-15:32 --circuits 17-31:48 "$@"
}

# Waits until the peer has answered the resets with which node a starts.
await_trunk() {
	await_line far.log 'GRS cics=*-31'
}

# node_between_peers: configures node a as a transfer point, with "far" in timeslot 16 of span 1 and
# "near" (2-028-1) in timeslot 1.
node_between_peers() {
	one_link_config a 2-100-1 2-016-3 "dahdi = 1"
	busybox sed -i '/^point-code/a transfer = yes' a.conf
	cat >>a.conf <<END
[linkset near]
network = net
adjacent = 2-028-1
[link near-0]
linkset = near
slc = 0
span = e1
timeslot = 1
END
}

# peers_around_node MODE [OPTION-FOR-FAR...]: starts both to match, with 30 circuits between them.
peers_around_node() {
	configure "$1=32" "$1=47"
	shift
	start_peer near --point-code 4321 --adjacent 4897 --destination 4227 --link 32 \
		--circuits 1-30:1 --quiet
	start_peer far --point-code 4227 --adjacent 4897 --destination 4321 --link 47 \
		--circuits 1-30:1 --quiet "$@"
	at_end 'set_timeslot 2 1 bchan'
	await_line near.log "linkset up"
	await_line far.log "linkset up"
}

# load_completes NAME COUNT: waits for the end of the peer's load, of which no call may have failed.
load_completes() {
	await_line "$1.log" 'load *'
	contains "$1.log" "load completed=$2 failed=0"
}
