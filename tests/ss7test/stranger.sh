# SPDX-License-Identifier: GPL-2.0-or-later
# shellcheck shell=sh
# A point A that is no ss7d as far as the tester can tell: a raw user part that answers by rote.
# Needs tap.sh and node.sh.

# Point A's daemon, point B's, and a bench with circuits 1 to 4.
start_stranger() {
	pair_config
	start_node a
	start_node b
	cat >bench.conf <<'END'
point-a = 2-100-1
patience = 2s
quiet = 200ms
[isup]
circuits = 1-4 on e1
END
	: >rote
	background socat UNIX-CONNECT:a.control "EXEC:sh $SOURCE/tests/ss7test/rote.sh"
	await_links a
	await_links b
}

# answers TYPE MESSAGE...: in hex. A message is what follows the CIC, or with "@" starts at the CIC.
answers() {
	echo "$*" >>rote
}

# sheet NUMBER LINE...
sheet() {
	sheet_number=$1
	shift
	mkdir -p sheets
	printf '%s\n' "test $sheet_number A title" "$@" >"sheets/$sheet_number.test"
}

# run_live STATUS OPTION...: runs the sheets, and leaves the TAP in the file "out".
run_live() {
	live_status=$1
	shift
	exits "$live_status" ss7test run sheets --socket b.control --bench bench.conf --tap "$@"
}
