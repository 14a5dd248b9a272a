# SPDX-License-Identifier: GPL-2.0-or-later
# shellcheck shell=sh disable=SC2154 # "measure" sets the results.
# The daemon with 100,000 circuits: how soon it is ready, and the memory that a circuit takes.
. tests/bench/bench.sh
. tests/bench/nodes.sh

TRUNKS=25
LINKS_A_TRUNK=2
PATIENCE=300

# bytes_of FIELD: of the answering daemon.
bytes_of() {
	awk -v field="$1:" '$1 == field { print $2 * 1024 }' "/proc/$(cat b.pid)/status"
}

# The log is a pipe, so that a line is seen as it is written.
run_into_pipe() {
	exec ss7d --config b.conf 2>b.output
}

time_start() {
	configure_nodes virtual $TRUNKS $LINKS_A_TRUNK 4000
	mkfifo b.output
	began=$(date +%s%N)
	background run_into_pipe
	grep -q ' is ready$' b.output
	read -r ran _ <"/proc/$!/schedstat"
	keep "ready=$(($(date +%s%N) - began))" "ran=$ran"
}

# fill NAME CIRCUITS-A-TRUNK
fill() {
	start_nodes virtual $TRUNKS $LINKS_A_TRUNK "$2"
	keep "$1_idle=$(bytes_of VmRSS)"
	start_loads --count "$2" --hold 3600
	eventually holds b ".calls.active == $circuits" status
	keep "$1_busy=$(bytes_of VmRSS)" "$1_heap=$(bytes_of RssAnon)"
}

soonest=
for _ in 1 2 3 4 5; do
	measure time_start
	[ "${soonest:-$ready}" -lt "$ready" ] || soonest=$ready
done
measure fill small 400
measure fill large 4000

added=$((TRUNKS * (4000 - 400)))
row "100,000 circuits: ready" seconds "$soonest / 1e9" - "<" 1
row "100,000 circuits: ready, processor time" seconds "$ran / 1e9" - "<" 1
row "100,000 circuits: an idle circuit" bytes "($large_idle - $small_idle) / $added" - "<=" 512
row "100,000 circuits: a circuit with a call" bytes "($large_busy - $small_busy) / $added" - "<=" 512
row "100,000 circuits: the same, heap only" bytes "($large_heap - $small_heap) / $added" - "<=" 512
