# SPDX-License-Identifier: GPL-2.0-or-later
# shellcheck shell=sh
# The tester can fail: each fault in point A fails the tests that concern it, and no others.
. tests/lib/tap.sh
. tests/lib/node.sh

SAMPLES=$SOURCE/suites/simulation

# misconfigure SED-SCRIPT: a simulation in this folder, with point A changed.
misconfigure() {
	cp "$SAMPLES/b.conf" "$SAMPLES/bench.conf" .
	sed "$1" "$SAMPLES/a.conf" >a.conf
	! cmp -s a.conf "$SAMPLES/a.conf" || fail "nothing was changed"
}

# fails_only NUMBERS ARGUMENT...: the tests that do not pass are these, and all of them fail.
fails_only() {
	numbers=$1
	shift
	exits 1 ss7test run --tap "$@"
	same "$(sed -n 's/^not ok [0-9]* - [^ ]* \([^ ]*\) .*/\1/p' out | xargs)" "$numbers"
	lacks out '# SKIP'
}

a_wrong_indicator_fails() {
	misconfigure 's/^\[dial line\]/&\nconnected-restricted = yes/'
	fails_only "6.2.1 6.3.1" q785 --simulation .
	contains out '6.2.1.test:18: case a: ANM: connected-number presentation: expected allowed, seen restricted (1)'
	contains out 'case b: CON: connected-number presentation: expected allowed, seen restricted (1)'
}

a_missing_parameter_fails() {
	misconfigure 's/^\[trunk ordinary\]/&\nwithhold-restricted = yes/'
	fails_only "3.3.1 3.4.1 6.4.1 6.5.1" q785 --simulation .
	contains out 'IAM: calling-party-number presentation: expected restricted, seen the parameter is absent'
}

what_point_a_keeps_from_its_user_fails() {
	misconfigure 's/^\[network home\]/&\nlacks = clip/'
	fails_only "3.1.2 3.2.2" q785 3.1.2 3.2.2 6.1 --simulation .
	contains out 'IAM received at point A: calling-party-number screening: expected network-provided, seen the parameter is absent'
}

a_late_timer_fails_and_so_does_an_early_one() {
	misconfigure 's/^\[trunk ordinary\]/&\nt7 = 40s\nt8 = 5s\nt35 = 10min/'
	fails_only "timers.4 timers.5 timers.14" q767 timers.4 timers.5 timers.14 timers.15 --simulation .
	grep 'timers.4.test:7: timer T7: expected REL after 20s to 30s, seen after [34].*s, too late$' out
	grep 'timer T8: expected REL after 10s to 15s, seen after 5.*s, too early$' out
	contains out 'timer T35: expected REL after 15s to 20s, seen none for 35s'
}

repetitions_that_are_too_far_apart_fail() {
	misconfigure 's/^\[trunk ordinary\]/&\nt12 = 20s/'
	fails_only "timers.7" q767 timers.7 blocking.2 --simulation .
	grep 'timer T12: expected BLO after 4s to 15s, seen after 20.*too late' out
}

# Point A has its circuits on other timeslots than point B, so signalling is perfect.
a_silent_speech_path_fails() {
	misconfigure 's/^circuits = 1-12 on e1/&:2-13/'
	fails_only "2.1.1 2.1.2 2.1.3 2.1.4 2.1.7 2.1.8 6.8.1" q785 --simulation .
	contains out "speech path to point A's party and back: expected test-tone, seen silence"
	contains out 'heard at point B: expected ringing-tone, seen silence'
}

an_alert_or_a_state_that_point_a_lacks_fails() {
	printf '%s\n' 'test 1 A title' '<-- BLO' '--> BLA' 'A shows unblocked on x..x+1' \
		'A reports remote-maintenance-block on x+1' 'A received IAM' 'A traced RSC' \
		"A fails-to-call digits=\$b on x+1" >my.test
	fails_only 1 my.test
	contains out 'state of circuit 1 to 2: expected unblocked, seen idle, remote-maintenance block'
	contains out 'alert for circuit 2: expected remote-maintenance-block, seen no such alert'
	contains out 'IAM received at point A: expected received, seen none given to its user'
	contains out 'RSC traced at point A: expected traced, seen none in its trace'
	contains out 'call from point A: expected no message for 500ms, seen IAM (cic 2'
}

a_failed_test_leaves_nothing_behind() {
	printf '%s\n' 'test 0 A title' 'A blocks on x..x+3' '--> CGB' '<-- BLO on x+4' 'A checks on x+5' \
		'A resets on x+6' "A calls digits=\$b" "A calls digits=\$b" 'B plays test-tone' \
		'--> ANM on x+4' >my.test
	fails_only 0 my.test q767 reset.4 continuity.1 continuity.2 blocking.7 dual-seizure
}

# start_live_pair: two daemons from the samples, on virtual spans.
start_live_pair() {
	for point in a b; do
		sed "s|/run/ss7d|$PWD|" "$SAMPLES/$point.conf" | node_config $point
		start_node $point
	done
	sed 's/^point-a.*/&\nquiet = 100ms/' "$SAMPLES/bench.conf" >bench.conf
}

# A shim holds each ACM from point A back until the next message has passed.
a_wrong_order_fails() {
	start_live_pair
	cat >shim <<'END'
socat - UNIX-CONNECT:b.control | sed -u '/msu.received.*"data":"....06/{h;d}; /msu.received.*"data":"....09/G'
END
	background socat UNIX-LISTEN:shim.control 'EXEC:sh shim'
	eventually test -S shim.control
	printf '%s\n' 'test 1 A title' "<-- IAM digits=\$a" 'A alerts' 'A answers' '--> ACM' '--> ANM' >my.test
	fails_only 1 my.test q785 2.1.1 --socket shim.control --point-a a.control --bench bench.conf
	contains out 'my.test:5: sequence: expected ACM, seen ANM (cic 1)'
	stop_node a
	stop_node b
}

a_bench_that_does_not_fit_the_daemons_is_explained() {
	start_live_pair
	exits 1 ss7test run q785 --socket a.control --hook true --bench bench.conf
	contains out 'point B needs a daemon with no isup trunk in that network'
	sed -i 's/^circuits = 1-12/circuits = 1-13/' bench.conf
	exits 1 ss7test run q785 --socket b.control --point-a a.control --bench bench.conf
	contains out 'point A has no circuit 13 to point B: correct the bench'
}

check a_wrong_indicator_fails
check a_missing_parameter_fails
check what_point_a_keeps_from_its_user_fails
check a_late_timer_fails_and_so_does_an_early_one
check repetitions_that_are_too_far_apart_fail
check a_silent_speech_path_fails
check an_alert_or_a_state_that_point_a_lacks_fails
check a_failed_test_leaves_nothing_behind
check a_wrong_order_fails
check a_bench_that_does_not_fit_the_daemons_is_explained
finish
