# SPDX-License-Identifier: GPL-2.0-or-later
# shellcheck shell=sh
# Each fuzz target briefly, from a fixed seed, after the inputs that once made it fail.
. tests/lib/tap.sh

export FUZZER="$BUILD/fuzz-O0/fuzz"

a_brief_run_gets_past_the_parser_and_finds_nothing_in() {
	[ -x "$FUZZER" ] || skip "clang's libFuzzer was not found"
	BRIEF=yes WORK=$PWD "$SOURCE/tests/abuse/fuzz/run" "$1" >out || {
		grep '^Base64' "$1.log" >>out
		rm "$1.log"
		fail "$(cat out)"
	}
	note "$(cat out)"
}

for target in tests/abuse/fuzz/targets/*.c; do
	check a_brief_run_gets_past_the_parser_and_finds_nothing_in "$(basename "$target" .c)"
done
finish
