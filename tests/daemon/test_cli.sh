# SPDX-License-Identifier: GPL-2.0-or-later
# shellcheck shell=sh
# ss7ctl: its command line, its exit status and its tables.
. tests/lib/tap.sh
. tests/lib/node.sh

wrong_usage_exits_with_2_and_needs_no_daemon() {
	exits 2 ss7ctl
	exits 2 ss7ctl lnik list
	contains out 'did you mean "link"?'
	exits 2 ss7ctl link
	contains out "link inhibit NAME"
	exits 2 ss7ctl link show
	contains out "NAME is missing"
	exits 2 ss7ctl link show a b
	exits 2 ss7ctl trace --count none
	contains out '--count: expected a whole number'
	exits 2 ss7ctl trace --pcap
	exits 2 ss7ctl status --frobnicate
}

help_covers_everything_a_noun_or_a_command() {
	exits 0 ss7ctl --help
	contains out "route list"
	exits 0 ss7ctl help link
	lacks out "route list"
	exits 0 ss7ctl trace --help
	contains out "--pcap FILE"
	contains out "example: ss7ctl trace"
}

an_absent_daemon_exits_with_1_and_names_the_socket() {
	exits 1 ss7ctl --socket nowhere status
	contains out "cannot reach ss7d at nowhere"
}

a_refusal_exits_with_1() {
	pair_config
	start_node a
	exits 1 ctl a link up far-9
	contains out 'there is no link "far-9"'
}

tables_are_aligned_plain_and_give_both_notations() {
	pair_config
	start_node a
	start_node b
	await_links a
	ctl a link list >table
	same "$(cat table)" "\
NAME   LINKSET  SLC  ADJACENT        SPAN  TIMESLOT  STATE       REASON
far-0  far      0    2-016-3 (4227)  e1    16        in-service  -"
	ctl a status >shown
	contains shown "1 of 1 in service"
	stop_node a
	stop_node b
}

events_and_a_trace_follow_an_alignment() {
	pair_config
	start_node a
	start_following a events --json events
	start_following a trace trace --pcap link.pcap
	start_node b
	await_links a
	eventually grep -q 'received TRA' trace
	eventually grep -q '"event":"link.state".*"state":"in-service"' events
	stop_following trace
	contains trace "far-0 sent     SLTM 2-100-1 > 2-016-3  slc 0"
	tshark -r link.pcap -T fields -e _ws.col.Info -e _ws.malformed >packets
	contains packets SIE
	contains packets SLTA
	lacks packets Malformed
	same "$(ss7ctl decode --fill-in link.pcap | wc -l)" "$(wc -l <packets)"
}

a_trace_decodes_in_full_or_feeds_wireshark_through_a_pipe() {
	pair_config
	start_node a
	start_following a full trace --full --user-part mtp3
	mkfifo pipe
	background tshark -r pipe -T fields -e _ws.col.Info >packets
	reader=$!
	start_following a pipe trace --pcap - --user-part mtp3 --count 4
	start_node b
	reap "$reader"
	same "$(cut -c 1-4 packets | sort | uniq -c | xargs)" "2 SLTA 2 SLTM"
	eventually grep -q '^    meaning  *traffic restart allowed$' full
	grep -q '^      li  *6$' full
}

a_capture_that_cannot_be_written_is_an_error() {
	pair_config
	start_node a
	exits 1 ctl a trace --pcap no/such/folder
	contains out "cannot write no/such/folder"
	start_following a trace trace --count 1 --pcap /dev/full
	start_node b
	if reap "$(cat trace.pid)"; then fail "trace succeeded"; fi
	contains trace.errors "cannot write all of /dev/full"
}

check wrong_usage_exits_with_2_and_needs_no_daemon
check help_covers_everything_a_noun_or_a_command
check an_absent_daemon_exits_with_1_and_names_the_socket
check a_refusal_exits_with_1
check tables_are_aligned_plain_and_give_both_notations
check events_and_a_trace_follow_an_alignment
check a_trace_decodes_in_full_or_feeds_wireshark_through_a_pipe
check a_capture_that_cannot_be_written_is_an_error
finish
