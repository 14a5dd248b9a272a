# SPDX-License-Identifier: GPL-2.0-or-later
# shellcheck shell=sh
# The daemon as a process, and its control socket.
. tests/lib/tap.sh
. tests/lib/node.sh

STATUS='{"jsonrpc":"2.0","id":1,"method":"status"}'

talk() {
	socat -t 60 - UNIX-CONNECT:a.control
}

check_reports_errors_and_starts_nothing() {
	pair_config
	exits 0 ss7d --config a.conf --check
	[ ! -e a.control ]
	echo "timeslot = 32" >>a.conf
	exits 1 ss7d --config a.conf --check
	contains out "a.conf:17: [link far-0] timeslot: expected a whole number from 1 to 31"
	exits 2 ss7d --nonsense
}

shutdown_ends_the_daemon_and_removes_its_sockets() {
	pair_config
	start_node a
	ctl a shutdown
	reap "$(cat a.pid)"
	[ ! -e a.control ]
	[ ! -e e1 ]
}

a_second_daemon_is_refused_and_the_first_goes_on() {
	pair_config
	start_node a
	exits 1 ss7d --config a.conf
	contains out "is ss7d running already?"
	ctl a status
	stop_node a
}

sockets_left_by_a_killed_daemon_are_replaced() {
	pair_config
	start_node a
	kill -KILL "$(cat a.pid)"
	reap "$(cat a.pid)" || true
	start_node a
	stop_node a
}

a_file_in_the_sockets_place_is_left_alone() {
	pair_config
	echo precious >a.control
	exits 1 ss7d --config a.conf
	contains out "is not a socket"
	contains a.control precious
}

the_control_socket_is_closed_to_others() {
	pair_config
	start_node a
	same "$(stat -c %a a.control)" 660
}

many_requests_in_one_write_are_all_answered_after_the_client_has_said_all() {
	pair_config
	start_node a
	{
		echo "not json"
		yes "$STATUS" | head -n 9999
		printf '\r\n%s' "$STATUS"
	} | talk >answers
	same "$(grep -c '"result"' answers)" 10000
	same "$(grep -c '"error"' answers)" 1
	stop_node a
}

an_endless_line_is_refused_with_the_limit() {
	pair_config
	start_node a
	head -c 65536 /dev/zero | talk >answers
	contains answers "at most 64 KiB"
	ctl a status
	stop_node a
}

a_client_that_never_reads_holds_up_nobody() {
	pair_config
	start_node a
	yes "$STATUS" | head -n 100000 >requests
	background socat -u OPEN:requests,ignoreeof UNIX-CONNECT:a.control
	start_node b
	await_links a
	stop_node a
}

check check_reports_errors_and_starts_nothing
check shutdown_ends_the_daemon_and_removes_its_sockets
check a_second_daemon_is_refused_and_the_first_goes_on
check sockets_left_by_a_killed_daemon_are_replaced
check a_file_in_the_sockets_place_is_left_alone
check the_control_socket_is_closed_to_others
check many_requests_in_one_write_are_all_answered_after_the_client_has_said_all
check an_endless_line_is_refused_with_the_limit
check a_client_that_never_reads_holds_up_nobody
finish
