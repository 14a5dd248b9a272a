# SPDX-License-Identifier: GPL-2.0-or-later
# shellcheck shell=sh
# For benchmarks in shell, on the host and in the guest. It brings in tap.sh and node.sh.
. tests/lib/tap.sh
. tests/lib/node.sh

set -e
results=$(mktemp -d)
trap 'rm -rf "$results"' EXIT

# measure FUNCTION [ARGUMENT...]: runs it as "check" would, in an empty folder and with processes of
# its own. If it fails, so does the benchmark. The variables that it passes to "keep" are then set.
measure() {
	: >"$results/kept"
	ONLY='' && set +e
	check "$@" >"$results/report"
	set -e
	read -r bench_verdict <"$results/report"
	[ "${bench_verdict%% *}" = ok ] || fail "$(cat "$results/report")"
	# shellcheck source=/dev/null
	. "$results/kept"
}

# keep NAME=NUMBER...
keep() {
	printf '%s\n' "$@" >>"$results/kept"
}

# row NAME UNIT VALUE PEER BOUND TARGET: the numbers are expressions for awk, and PEER may be "-".
# BOUND is "<=", "<" or ">=": what the value must be to the target.
row() {
	bench_peer="sprintf(\"%f\", $4)"
	[ "$4" != - ] || bench_peer='"-"'
	awk "BEGIN { printf \"row\t%s\t%s\t%f\t%s\t%s\t%f\n\", \"$1\", \"$2\", $3, $bench_peer, \"$5\", $6 }"
}
