# SPDX-License-Identifier: GPL-2.0-or-later
# shellcheck shell=sh
# Asks kmemleak, in the guest.

busybox mount -t debugfs debugfs /sys/kernel/debug
echo scan=off >/sys/kernel/debug/kmemleak

# It reports only what is five seconds old, and has not changed since the scan before.
list_leaks() {
	echo scan >/sys/kernel/debug/kmemleak
	sleep 6
	echo scan >/sys/kernel/debug/kmemleak
	cat /sys/kernel/debug/kmemleak
}
