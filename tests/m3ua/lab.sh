# SPDX-License-Identifier: GPL-2.0-or-later
# shellcheck shell=sh
# The guest's part of test_lab.sh: M3UA on the kernel's SCTP, with osmo-stp and libss7.
# Nothing of ours in the kernel is on trial here, and the slab debugger is dear for each packet.
# lab-kernel: slub_debug=-
. tests/lib/tap.sh
. tests/lib/node.sh
. tests/lab/guest.sh
. tests/lab/peer.sh
. tests/m3ua/sections.sh

PATH=$PATH:$BUILD/osmo-stp/usr/bin
CALLS=10000

# start_capture NAME
start_capture() {
	background dumpcap -q -P -B 64 -i lo -w "$PWD/$1.pcap" 2>capture.log
	capturer=$! capture=$1
	await_line capture.log 'File: *'
}

# Packets reach the file a quarter of a second late.
end_capture() {
	sleep 1
	kill "$capturer"
	reap "$capturer"
	cp "$capture.pcap" "$LAB_OUT"
}

# stp_peer NAME ROUTING-CONTEXT POINT-CODE ADDRESS
stp_peer() {
	cat <<END
 asp $1 2905 2905 m3ua
  remote-ip $4
  role sg
  sctp-role server
 as $1 m3ua
  asp $1
  routing-key $2 $3
END
}

configure_stp() {
	cat >stp.cfg <<END
log stderr
 logging color 0
 logging level set-all notice
cs7 instance 0
$(stp_peer a 1 2.100.1 127.0.0.2)
$(stp_peer b 2 2.16.3 127.0.0.3)
 route-table system
  update route 2.100.1 7.255.7 linkset a
  update route 2.16.3 7.255.7 linkset b
 listen m3ua 2905
  local-ip 127.0.0.1
END
}

start_stp() {
	for libraries in "$BUILD"/osmo-stp/usr/lib/*-gnu; do
		background env LD_LIBRARY_PATH="$libraries" osmo-stp -c stp.cfg 2>>stp.log
	done
	stp=$!
}

# behind_stp NAME ROUTING-CONTEXT POINT-CODE ADDRESS FAR-POINT-CODE
behind_stp() {
	{
		network "$3"
		association stp "$4" 127.0.0.1 "local-port = 2905" "routing-context = $2" \
			"traffic-mode = override"
		trunk "$5" 1-120 stp
	} | node_config "$1"
	start_node "$1"
}

await_circuits() {
	until ctl "$1" --json status >status.json && count_lines status.json "*\"circuits\":{\"available\":$2,*" &&
		[ "$lines" -eq 1 ]; do
		[ $((tries += 1)) -lt 60 ] || fail "node $1 lacks its $2 circuits: $(cat status.json)"
		sleep 2
	done
}

# load NAME COUNT
load() {
	holds "$1" ".ok and .completed == $2" call load 9991234567 --trunk far --count "$2"
}

start_pair_and_stp() {
	command -v osmo-stp >/dev/null || skip "osmo-stp is not there: ./quickstart test fetches it"
	configure_stp
	start_stp
	behind_stp a 1 2-100-1 127.0.0.2 2-016-3
	behind_stp b 2 2-016-3 127.0.0.3 2-100-1
	await_circuits a 120
	await_circuits b 120
}

two_nodes_complete_10000_calls_and_a_q755_test_through_osmo_stp() {
	is_slow
	start_pair_and_stp
	load a $((CALLS / 2))
	load b $((CALLS / 2))
	holds a '.ok and .received == 262' mt start 2-016-3 --rate 262 --length 0-261 --duration 1
	for node in a b; do
		holds $node '.counters | .failures + .errors_sent + .errors_received == 0' association show stp
	done
}

they_recover_unaided_when_osmo_stp_is_restarted_and_hear_of_each_other_from_it() {
	start_capture stp
	start_pair_and_stp
	holds a .ok call place 9991234567 --trunk far
	kill -KILL "$stp"
	reap "$stp" || true
	await_line a.log '*destination 2-016-3 (4227) is unavailable'
	start_stp
	await_line a.log '*destination 2-016-3 (4227) is available' 2
	await_line b.log '*destination 2-100-1 (4897) is available' 2
	load a 100
	load b 100
	holds b '.ok and .received == 20' mt start 2-100-1 --rate 20 --length 0-261 --duration 1

	stop_node b
	await_line a.log '*association stp: transfer prohibited for 2-016-3*'
	end_capture
}

# host NAME ADDRESS CIRCUITS
host() {
	{ network 2-100-1 && association sg "$2" 127.0.0.1 && trunk 2-016-3 "$3" sg; } | node_config "$1"
}

# Peer "far" has an E1 to a gateway, behind which two hosts split the circuits.
start_site() {
	one_link_config gateway 2-100-1 2-016-3 "dahdi = 1"
	{
		server one "cics = 1-15" && association one 127.0.0.1 127.0.0.2 "servers = one"
		server two "cics = 17-31" && association two 127.0.0.1 127.0.0.3 "servers = two"
	} >>gateway.conf
	host one 127.0.0.2 1-15
	host two 127.0.0.3 17-31
	start_node gateway
	start_node one
	start_node two
	peer_facing_node mtp2
	await_line far.log 'GRS cics=1-15'
	await_line far.log 'GRS cics=17-31'
}

# peer_load CICS COUNT: libss7's next load, of which no call may fail.
peer_load() {
	tell far load "$1" 9991234567 "$2"
	await_line far.log 'load *' $((loads += 1))
	busybox grep '^load ' far.log | busybox tail -n 1 >outcome
	contains outcome "load completed=$2 failed=0"
}

libss7_calls_two_hosts_through_a_gateway_and_one_is_killed_without_harm_to_the_other() {
	start_capture site
	start_site
	peer_load 1-31 60
	for cic in 1 17; do
		count_lines far.log "ANM cic=$cic"
		tell far call $cic 9991234567
		await_line far.log "ANM cic=$cic" $((lines + 1))
	done
	holds one '.calls.active == 1' status

	count_lines gateway.log '*server one: down'
	tell far load 18-31 9991234567 300
	kill -KILL "$(cat one.pid)"
	await_line gateway.log '*server one: down' $((lines + 1))
	await_line far.log 'load *' $((loads += 1))
	contains far.log "load completed=300 failed=0"

	# The whole host has failed, so its calls are not there to be adopted.
	rm one.control.state
	start_node one
	await_line far.log 'GRS cics=1-15' 2
	peer_load 1-15 30
	load one 15
	holds two 'map([.from_cic, .state]) == [[17, "answered"]]' call list
	holds gateway '.counters.failures == 0' association show two
	end_capture
}

# give_sources NETWORK: without a source address of its own, a path
# would take one in the other network, and be cut with that.
give_sources() {
	ip route replace local "$1.1" dev lo table local src "$1.2"
	ip route replace local "$1.2" dev lo table local src "$1.1"
}

calls_go_on_over_the_second_path_of_an_association_when_the_first_is_cut() {
	for address in 10.0.1.1 10.0.1.2 10.0.2.1 10.0.2.2; do
		ip address add $address/32 dev lo
	done
	give_sources 10.0.1
	give_sources 10.0.2
	{
		network 2-100-1 && echo "transfer = yes" && server b "point-code = 2-016-3"
		association b "10.0.1.1, 10.0.2.1" "10.0.1.2, 10.0.2.2" "servers = b"
		trunk 2-016-3 1-60
	} | node_config a
	{
		network 2-016-3 && association a "10.0.1.2, 10.0.2.2" "10.0.1.1, 10.0.2.1"
		trunk 2-100-1 1-60 a
	} | node_config b
	start_node a
	start_node b
	await_circuits a 60
	await_circuits b 60
	background ctl b --json call load 9991234567 --trunk far --count 100 --rate 10 >calls.json
	calls=$!
	sleep 2
	ip route del local 10.0.1.1 dev lo table local
	ip route del local 10.0.1.2 dev lo table local
	await_line b.log '*association a: 10.0.1.1 cannot be reached'
	holds b 'map(.alarm) == ["path-lost"]' alarm list
	reap $calls
	ip route add local 10.0.1.1 dev lo table local
	ip route add local 10.0.1.2 dev lo table local
	give_sources 10.0.1
	await_line b.log '*association a: 10.0.1.1 can be reached again'
	holds b '.streams == 17 and .counters.connections == 1 and .unreachable == null' association show a
}

# The emulator pays dearly for each switch of process, so none is made just because one wakes.
chrt --batch --pid 0 $$
modprobe sctp
check two_nodes_complete_10000_calls_and_a_q755_test_through_osmo_stp
check they_recover_unaided_when_osmo_stp_is_restarted_and_hear_of_each_other_from_it
check calls_go_on_over_the_second_path_of_an_association_when_the_first_is_cut
use_cable
check libss7_calls_two_hosts_through_a_gateway_and_one_is_killed_without_harm_to_the_other
finish
