# SPDX-License-Identifier: GPL-2.0-or-later
# shellcheck shell=sh
# Live runs against another make of exchange: its messages, its hook and its operator.
. tests/lib/tap.sh
. tests/lib/node.sh
. tests/ss7test/stranger.sh

IAM=01 SUS=0d RES=0e BLO=13 UBL=14 CCR=11
ACM=06161400 ANM=0900 CPG=2c0100

messages_out_of_order_extra_or_malformed_fail_only_their_own_test() {
	start_stranger
	answers $IAM $ANM $ACM
	answers $BLO 15 15
	answers $UBL 16 @030013
	answers $SUS 0c20
	answers $RES $ACM $CPG $CPG $ANM
	sheet 1 '<-- IAM' '--> ACM' '--> ANM'
	sheet 2 '<-- BLO' '--> BLA'
	sheet 3 '<-- UBL' '--> UBA'
	sheet 4 '<-- SUS' '--> REL'
	sheet 5 '<-- RES' '--> ACM' '--> CPG optional' '--> ANM'
	sheet 6 '<-- CCR' '--> LPA'
	sheet 7 '<-- RES' '--> ACM' '--> SAM optional' '--> CPG repeated' '--> CON|ANM'
	sheet 8 '<-- raw 12' '--> raw 10 00' '<-- RES' '--> raw 06 16 15 00' '--> CPG repeated' '--> ANM'
	run_live 1 --hook true
	same "$(grep -c '^not ok' out)" 7
	contains out '1.test:3: sequence: expected ACM, seen ANM (cic 1)'
	contains out '2.test: end of the sequence: expected no message for 200ms, seen BLA (cic 1)'
	contains out '3.test: end of the sequence: expected no message for 200ms, seen BLO (cic 3)'
	contains out '4.test:3: sequence: expected REL, seen a malformed REL'
	contains out '5.test:5: sequence: expected ANM, seen CPG'
	contains out '6.test:3: sequence: expected LPA, seen nothing in 2s'
	grep -x 'ok 7 - sheets 7 A title' out
	contains out '8.test:5: octets: expected 06161500, seen 06161400'
	lacks out 8.test:3
}

write_hook() {
	cat >hook <<'END'
#!/bin/sh
echo "$SS7TEST_TEST/$SS7TEST_CASE $*" >>asked
case $1 in
calls | blocks) ;;
received) printf '%s\n' calling-party-number.screening=3 cug-interlock-code=absent ;;
shows) echo "<script>alert(1)</script> $(printf '\033[2J\377')" && exit 1 ;;
reports) exit 42 ;;
*) exit 3 ;;
esac
END
	chmod +x hook
}

a_hook_is_given_each_stimulus_and_what_it_cannot_tell_is_not_checked() {
	start_stranger
	write_hook
	sheet 1 'case a' 'A calls digits=12 category=payphone on y' '  connected-number absent' \
		'A blocks on x..x+2' 'A progresses optional'
	sheet 2 'A received IAM' '  calling-party-number screening=network-provided presentation=0' \
		'  cug-interlock-code absent'
	sheet 3 'A reports no-rlc' 'speech' 'A answers' '--> ANM'
	sheet 4 'needs itu' '<-- RSC'
	run_live 3 --hook ./hook --output report
	contains asked '1/a calls cic=1 called-party-number.digits=12 calling-party-category.category=15 connected-number=absent'
	contains asked '1/a blocks cic=2 last-cic=4'
	contains asked '1/a unblocks cic=4'
	grep -x '2/ received IAM cic=1' asked
	grep -x 'ok 1 - sheets 1 A title' out
	contains out 'ok 2 - sheets 2 A title # SKIP not checked: 1 of 5 checks'
	contains out 'presentation: expected 0, not checked: point A does not show it'
	contains out 'expected no-rlc, not checked: the hook ended with status 42'
	contains out 'heard at point A: expected test-tone, not checked: the hook cannot do "hears"'
	contains out 'stimulus: expected A answers, not checked: the hook cannot do "answers"'
	contains out 'ok 4 - sheets 4 A title # SKIP not checked: the bench has no section [isup itu]'
	same "$(xmllint --xpath 'concat(count(//skipped), " ", /*/@skipped)' report/junit.xml)" '3 3'
	contains report/report.html '1 of 4 tests passed</b>, 0 failed, 3 not checked in full'
	contains report/report.html 'not reached</td><td><span class="verdict open">not checked'
}

text_from_sheets_hooks_and_the_wire_stays_text() {
	start_stranger
	write_hook
	markup="<img src=x onerror='alert(1)'>&amp;\"]]>"
	# An ANM whose user-to-user information spells "<script>".
	answers $CCR 09012009043c7363726970743e00
	sheet 1 "purpose $markup" "case <b> $markup" '<-- CCR' '--> ANM' 'A shows idle'
	sed -i "1s/\$/ <img src=x> a#SKIP/" sheets/1.test
	run_live 1 --hook ./hook --output report
	contains out 'not ok 1 - sheets 1 A title <img src=x> a\#SKIP'
	lacks out "$(printf '\033')"
	iconv -f UTF-8 -t UTF-8 report/report.html out >/dev/null
	xmllint --xpath 'string(//failure)' report/junit.xml >failure
	contains failure 'seen <script>alert(1)</script>'
	xmllint --html --xpath 'concat(count(//script|//img|//h3/b|//@src|//link), //body)' \
		report/report.html >page 2>/dev/null
	same "$(head -c 1 page)" 0
	contains page "$markup"
	contains page 'information 3c7363726970743e'
}

an_operator_is_prompted_and_a_bare_enter_passes_no_check() {
	start_stranger
	sheet 1 'given The line is free.' 'A calls digits=12 category=payphone' 'A received IAM' \
		'  calling-party-number screening=network-provided'
	sheet 2 'A shows idle' 'A reports no-rlc'
	sheet 3 'A hears ringing-tone'
	sheet 4 'A shows idle'
	printf '%s\n' '' y y '' n s s y | run_live 1
	contains out 'Given: The line is free.'
	contains out '    calling-party-category.category=payphone'
	contains out 'Did its user receive IAM with calling-party-number screening network-provided (circuit 1)?'
	grep 'ok 1 - sheets 1 A title$' out
	contains out 'state of circuit 1: expected idle, seen not so, according to the operator'
	contains out 'expected no-rlc, not checked: the operator skipped it'
	grep 'ok 3 - sheets 3 A title$' out
	contains out 'expected idle, not checked: no operator answered'
}

an_interrupted_run_resets_its_circuits_and_reports() {
	start_stranger
	write_hook
	sheet 1 'A blocks' 'wait 10min'
	sheet 2 '<-- RSC' '--> RLC'
	background ss7test run sheets --socket b.control --bench bench.conf --hook ./hook \
		--output report >out
	tester=$!
	eventually grep -q blocks asked
	kill $tester
	reap $tester || same $? 3
	contains out '0 passed, 0 failed, 2 not checked in full'
	contains asked 'unblocks cic=1'
	contains report/report.html interrupted
}

check messages_out_of_order_extra_or_malformed_fail_only_their_own_test
check a_hook_is_given_each_stimulus_and_what_it_cannot_tell_is_not_checked
check text_from_sheets_hooks_and_the_wire_stays_text
check an_operator_is_prompted_and_a_bare_enter_passes_no_check
check an_interrupted_run_resets_its_circuits_and_reports
finish
