# SPDX-License-Identifier: GPL-2.0-or-later
# shellcheck shell=sh
# Prometheus metrics over HTTP, on a loopback address that no other run has.
. tests/lib/tap.sh
. tests/lib/node.sh
. tests/lib/calls.sh

ADDRESS=127.$(($$ >> 16 | 128)).$(($$ >> 8 & 255)).$(($$ & 255)):9787

serve_metrics() {
	sed -i "/^\[daemon\]/a metrics = $ADDRESS" "$1.conf"
}

# http REQUEST: the whole answer.
http() {
	printf '%s HTTP/1.0\r\n\r\n' "$1" | socat -t 60 - "TCP:$ADDRESS,shut-none" | tr -d '\r'
}

scrape() {
	http "GET /metrics" | sed '1,/^$/d' >metrics
}

nothing_listens_unless_asked() {
	pair_config
	start_node a
	for descriptor in /proc/"$(cat a.pid)"/fd/*; do
		inode=$(readlink "$descriptor" | sed -n 's/socket:\[\(.*\)\]/\1/p')
		[ -z "$inode" ] || grep -qw "$inode" /proc/net/unix || fail "socket $inode is not local"
	done
}

the_metrics_follow_the_node() {
	configure_pair
	serve_metrics a
	start_node a
	scrape
	contains metrics 'ss7_link_up{link="far-0",linkset="far"} 0'
	contains metrics 'ss7_alarms_standing{severity="critical"} 1'
	start_node b
	await_circuits a 30
	await_circuits b 30
	ctl a call load 999 --count 7
	scrape
	contains metrics 'ss7_trunk_circuits{trunk="far"} 30'
	contains metrics 'ss7_trunk_answered_out_total{trunk="far"} 7'
	contains metrics 'ss7_calls_started_total{} 7'
	contains metrics 'ss7_link_up{link="far-0",linkset="far"} 1'
	contains metrics 'ss7_destination_up{network="net",destination="2-016-3"} 1'
	contains metrics 'ss7_mtp2_alignments_total{link="far-0",linkset="far"} 1'
	http "GET /" | grep "^HTTP.* 404"
	http "POST /metrics" | grep -v "^HTTP.* 200" | grep "^HTTP"
	stop_node a
}

promtool_finds_no_fault() {
	PATH=$PATH:$GUEST_BUILD/tools/usr/bin
	command -v promtool || skip "promtool is not here; ./quickstart test fetches it"
	configure_pair
	serve_metrics a
	start_node a
	scrape
	contains metrics "# TYPE ss7_mtp2_in_service_seconds_total counter"
	promtool check metrics <./metrics
}

an_address_that_is_taken_or_wrong_stops_the_start_with_the_cause() {
	pair_config
	serve_metrics a
	serve_metrics b
	start_node a
	exits 1 ss7d --config b.conf
	contains out "cannot serve metrics at $ADDRESS: Address already in use"
	sed -i 's/^metrics.*/metrics = localhost/' b.conf
	exits 1 ss7d --config b.conf --check
	contains out "expected an address and port"
}

check nothing_listens_unless_asked
check the_metrics_follow_the_node
check promtool_finds_no_fault
check an_address_that_is_taken_or_wrong_stops_the_start_with_the_cause
finish
