# SPDX-License-Identifier: GPL-2.0-or-later
# shellcheck shell=sh
# What the daemon tells a service manager, here a socket of the test's own.
. tests/lib/tap.sh
. tests/lib/node.sh

it_reports_ready_feeds_the_watchdog_and_reports_stopping() {
	background socat -u UNIX-RECV:notify OPEN:told,creat
	eventually test -S notify
	pair_config
	export NOTIFY_SOCKET="$PWD/notify" WATCHDOG_USEC=300000
	start_node a
	eventually grep "^READY=1WATCHDOG=1WATCHDOG=1" told
	stop_node a
	eventually grep "STOPPING=1$" told
}

check it_reports_ready_feeds_the_watchdog_and_reports_stopping
finish
