# SPDX-License-Identifier: GPL-2.0-or-later
# shellcheck shell=sh disable=SC2154 # "measure" sets the results.
# lab-kernel: slub_debug=-
# 64 links and 1,920 circuits in one node, against one link and 30, each link at 80% of its line.
. tests/bench/bench.sh
. tests/bench/nodes.sh
. tests/lab/guest.sh

PATH=$BUILD/tests/bench:$PATH
CALLS_A_LINK_SECOND=106
LOAD_SECONDS=3

# sum NODE JQ-EXPRESSION: over its links.
sum() {
	query "$1" "map($2) | add" link list
}

# run_links NAME LINKSETS LINKS
run_links() {
	rate=$((CALLS_A_LINK_SECOND * $3))
	start_nodes dahdi "$2" "$3" $((30 * $3))
	start_loads --rate $rate --count $((rate * (LOAD_SECONDS + 2)))
	sleep 1
	busy=$(meter $LOAD_SECONDS)
	await_loads
	sleep 1
	surplus='.line_octets_sent - .line_octets_received'
	keep "$1_call=$(((busy - bare) / 2 / (rate * $2)))" \
		"$1_lost=$((failed + $(sum a "$surplus") + $(sum b "$surplus")))"
	stop_node a
	stop_node b
}

use_cable 3
bare=$(meter $LOAD_SECONDS)
measure run_links one 1 1
measure run_links many 4 16
same "$one_lost" 0

row "64 links: calls failed and octets lost" "in all" "$many_lost" - "<=" 0
row "64 links: a call, beside one link's" instructions "$many_call" "$one_call" "<=" "1.2 * $one_call"
