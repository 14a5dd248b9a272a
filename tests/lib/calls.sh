# SPDX-License-Identifier: GPL-2.0-or-later
# shellcheck shell=sh
# The pair of node.sh with 30 circuits. Node a sends all calls to b, where 999 answers, 998 is busy
# and 800 is for applications.

trunk_to() {
	printf '[trunk far]\nnetwork = net\ndestination = %s\ncircuits = 1-15,17-31 on e1\n' "$1"
}

configure_pair() {
	pair_config
	{ trunk_to 2-016-3 && printf '[dial any]\ntrunks = far\n'; } >>a.conf
	{ trunk_to 2-100-1 && printf '[dial %s]\naction = %s\n' 999 answer 998 busy 800 app; } >>b.conf
}

await_circuits() {
	eventually holds "$1" ".circuits.available == $2" status
}

start_pair() {
	configure_pair
	start_node a
	start_node b
	await_circuits a 30
	await_circuits b 30
}
