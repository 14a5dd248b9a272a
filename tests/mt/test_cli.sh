# SPDX-License-Identifier: GPL-2.0-or-later
# shellcheck shell=sh
# ss7ctl's mt commands, with real daemons on a virtual span.
. tests/lib/tap.sh
. tests/lib/node.sh

# Node b accepts tests from a, but a from nobody.
start_pair() {
	pair_config
	sed -i '/^tester-accept/d' a.conf
	start_node a
	start_node b
	await_links a
	await_links b
}

await_traffic() {
	eventually holds a '.[-1] | .state == "running" and .received > 0' mt list
}

a_test_shows_its_results_and_is_seen_in_the_trace_the_events_and_both_lists() {
	start_pair
	start_following b trace trace --user-part mt
	start_following b events events
	exits 0 ctl a mt start 2-016-3 --rate 20 --length 0-261 --duration 1 --sls 5
	contains out "Test to 2-016-3 (4227) on SLS 5: 20 MSU/s for 1 s, filler 0-261"
	grep -Eq '^received +[1-9]' out
	grep -Eq '^lost +0$' out
	grep -Eq '^round trip +min [0-9.]+, median [0-9.]+, 99% [0-9.]+, max [0-9.]+ ms$' out
	grep -Eq ' ms +[0-9]+ #{40}$' out
	contains out "it ran for its full duration"
	contains out PASSED
	lacks out "$(printf '\033')"

	holds a '.[0] | .ok and .sent + .unsent == 20 and .received == .sent' mt list
	ctl b mt list | grep -Eq '2-100-1 .* turn-around +ended +far-end'
	eventually grep -q 'mt.ended .*role turn-around' events
	eventually grep -q TEST-END-ACK trace
	grep -q 'TEST-REQUEST .*gpc 2-100-1, on congestion stop' trace
	grep -q 'TEST-TRAFFIC .*gpc 2-100-1, serial 1, filler 0' trace
	stop_node a
	stop_node b
}

ctrl_c_stop_and_a_lost_client_each_end_a_test_by_the_protocol() {
	start_pair
	background ss7ctl --socket a.control mt start 2-016-3 --duration 500000 >interrupted
	client=$!
	await_traffic
	kill -INT $client
	reap $client
	contains interrupted "the operator stopped it"

	background ss7ctl --socket a.control mt start 2-016-3 --duration 600 >killed
	client=$!
	await_traffic
	kill -KILL $client
	eventually holds a '.[1] | .state == "ended" and .reason == "abandoned"' mt list

	exits 0 ctl a mt start 2-016-3 --duration 600 --detach
	contains out "mt stop 2-016-3"
	await_traffic
	holds a '.ok and .reason == "stopped" and .received == .sent' mt stop 2-016-3
	holds b 'map(.reason) == ["far-end", "far-end", "far-end"]' mt list

	ctl a mt start 2-016-3 --duration 600 --detach
	stop_node a
	stop_node b
}

refusals_and_failed_tests_exit_with_1_and_wrong_usage_with_2() {
	start_pair
	exits 1 ctl b mt start 2-100-1
	contains out "add this point code to its tester-accept"
	contains out FAILED
	exits 1 ctl b --json mt start 2-100-1 --detach
	jq -e '.reason == "refused"' out
	exits 1 ctl a mt start 2-016-3 --rate 29 --length 261
	contains out "can carry 28 messages a second"
	exits 1 ctl a mt stop 2-016-3
	contains out "no test with 2-016-3 (4227) is in progress"
	for wrong in "--length 262" "--length 9-8" "--length 1-" "--rate 0" "--sls 16" \
		"--duration 500001" "--congestion maybe"; do
		# shellcheck disable=SC2086 # A flag and its value.
		exits 2 ctl a mt start 2-016-3 $wrong
	done

	background ss7ctl --socket a.control mt start 2-016-3 --duration 600 >cut-short
	client=$!
	await_traffic
	exits 0 ctl b mt stop 2-100-1
	reap $client && fail "a test that the far end cut short has passed"
	contains cut-short "the far end terminated it"
}

# decodes HEX JQ-FILTER: after the SIO and label of Q.755 Figures 2 and 3.
decodes() {
	ss7ctl --json decode --layer mtp3 "08 83 50 c8 54 $1" >decoded || :
	jq -e "$2" decoded || fail "not $2: $(cat decoded)"
}

the_messages_of_figures_4_and_5_are_decoded() {
	decodes "00 21 53" '.type == "TEST-REQUEST" and .gpc == "2-100-1" and .congestion == "continue"'
	decodes "00 21 93" '.congestion == "spare" and .protocol == "mt"'
	decodes "10 21 13" '.type == "TEST-ACCEPT"'
	decodes "20 21 13" '.type == "TEST-REFUSE"'
	decodes "30 21 13" '.type == "TEST-END"'
	decodes "40 21 13" '.type == "TEST-END-ACK"'
	decodes "01 21 13 04 03 02 81 aa 00" '.serial == 2164392708 and .filler == "aa00"'
	decodes "50 21 13" '.type == "MT" and .data == "502113"'
	decodes "01 21 13 04" '.error == "it ends too soon"'
	decodes "" '.error == "it ends too soon"'
}

check a_test_shows_its_results_and_is_seen_in_the_trace_the_events_and_both_lists
check ctrl_c_stop_and_a_lost_client_each_end_a_test_by_the_protocol
check refusals_and_failed_tests_exit_with_1_and_wrong_usage_with_2
check the_messages_of_figures_4_and_5_are_decoded
finish
