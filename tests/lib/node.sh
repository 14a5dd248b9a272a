# SPDX-License-Identifier: GPL-2.0-or-later
# shellcheck shell=sh
# Runs ss7d daemons in a test's folder. Node NAME has NAME.conf, NAME.log, NAME.pid and NAME.control.

# node_config NAME: writes its [daemon] section, and then standard input.
node_config() {
	printf '[daemon]\ncontrol-socket = %s\nstate-directory = %s\n' "$PWD/$1.control" \
		"$PWD/$1.state" >"$1.conf"
	cat >>"$1.conf"
}

# one_link_config NAME OWN-POINT-CODE FAR-POINT-CODE SPAN-SETTING: network "net", span "e1",
# linkset "far" and link "far-0". The link comes last, so keys can be appended to it.
one_link_config() {
	node_config "$1" <<END
[network net]
indicator = international
point-code = $2
tester-accept = $3
[span e1]
$4
[linkset far]
network = net
adjacent = $3
[link far-0]
linkset = far
slc = 0
span = e1
END
}

# Node a is 2-100-1 and node b is 2-016-3, on one virtual E1.
pair_config() {
	one_link_config a 2-100-1 2-016-3 "listen = $PWD/e1"
	one_link_config b 2-016-3 2-100-1 "connect = $PWD/e1"
}

ready_or_gone() {
	grep -q ' is ready$' "$1.log" || ! kill -0 "$(cat "$1.pid")"
}

start_node() {
	: >"$1.log"
	background ss7d --config "$1.conf" 2>>"$1.log"
	echo $! >"$1.pid"
	eventually ready_or_gone "$1"
	kill -0 "$(cat "$1.pid")" || fail "node $1 did not start"
}

# Fails unless the daemon ends cleanly, which under ASan includes leaking nothing.
stop_node() {
	kill "$(cat "$1.pid")"
	reap "$(cat "$1.pid")" || fail "node $1 ended with status $?"
}

# ctl NAME COMMAND...
ctl() {
	ctl_node=$1
	shift
	ss7ctl --socket "$ctl_node.control" "$@"
}

# query NAME JQ-FILTER COMMAND...: prints what the filter makes of the command's JSON.
query() {
	query_node=$1 query_filter=$2
	shift 2
	ctl "$query_node" --json "$@" >"$query_node.json"
	jq -r "$query_filter" "$query_node.json"
}

# holds NAME JQ-FILTER COMMAND...: succeeds if the filter gives true.
holds() {
	[ "$(query "$@")" = true ] || { cat "$1.json" && false; }
}

# Waits until all its links are in service and all its destinations can be reached.
await_links() {
	eventually holds "$1" \
		'.links.in_service == .links.total and .destinations.available == .destinations.total' status
}

# start_following NAME FILE COMMAND...: runs trace or events into FILE, and waits until it listens.
start_following() {
	follow_node=$1 follow_file=$2
	shift 2
	background ss7ctl --socket "$follow_node.control" "$@" >"$follow_file" 2>"$follow_file.errors"
	echo $! >"$follow_file.pid"
	eventually grep -q listening "$follow_file.errors"
}

stop_following() {
	kill "$(cat "$1.pid")"
	reap "$(cat "$1.pid")"
}
