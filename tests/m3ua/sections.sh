# SPDX-License-Identifier: GPL-2.0-or-later
# shellcheck shell=sh
# Sections of configuration for nodes with associations. Keys can be appended to each.

# network POINT-CODE
network() {
	printf '[network net]\nindicator = international\npoint-code = %s\ntester-accept = any\n' "$1"
}

# association NAME LOCAL REMOTE [SETTING...]
association() {
	printf '[association %s]\nnetwork = net\nlocal = %s\nremote = %s\n' "$1" "$2" "$3"
	shift 3
	printf '%s\n' "$@"
}

# server NAME [SETTING...]
server() {
	printf '[server %s]\nnetwork = net\n' "$1"
	shift
	printf '%s\n' "$@"
}

# trunk POINT-CODE CIRCUITS [ASSOCIATION]: it is named "far". Numbers with 999 are answered.
trunk() {
	[ $# -lt 3 ] || printf '[route far]\ndestination = %s\nlinksets = %s\n' "$1" "$3"
	printf '[dial 999]\naction = answer\n'
	printf '[trunk far]\nnetwork = net\ndestination = %s\ncircuits = %s\n' "$1" "$2"
}

# Loopback addresses that no other run has start with this.
NET=127.$(($$ >> 8 & 63 | 64)).$(($$ & 255))

# gateway_pair_config TRANSPORT CIRCUITS [DAEMON-SETTING-FOR-A]: node a, at $NET.1, is a gateway with
# circuits to its own application server b, at $NET.2.
gateway_pair_config() {
	{
		echo "${3:-}"
		network 2-100-1 && echo "transfer = yes" && server b "point-code = 2-016-3"
		association b "$NET.1" "$NET.2" "servers = b" "transport = $1" && trunk 2-016-3 "$2"
	} | node_config a
	{
		network 2-016-3 && association a "$NET.2" "$NET.1" "transport = $1" "t-reconnect = 100ms"
		trunk 2-100-1 "$2" a
	} | node_config b
}
