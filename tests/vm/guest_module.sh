# SPDX-License-Identifier: GPL-2.0-or-later
# shellcheck shell=sh
# The module and the daemon's DAHDI span, without the rest of the daemon.
. tests/lib/tap.sh
. tests/lib/node.sh
. tests/lab/guest.sh

leave_links() {
	ONLY='a_link_outlives*' "$BUILD/tests/vm/traffic"
}

the_module_loads_and_unloads_without_dahdi() {
	load_module
	[ -c /dev/mtp2 ]
	unload_module
	[ ! -e /dev/mtp2 ]
}

daemon_refuses_with() {
	one_link_config a 2-100-1 2-016-3 "dahdi = 1"
	exits 1 ss7d --config a.conf
	contains out "$1"
}

the_daemon_says_when_dahdi_is_not_loaded() {
	daemon_refuses_with "DAHDI is not loaded"
}

the_daemon_says_when_the_module_is_not_loaded() {
	unload_module
	at_end load_module
	daemon_refuses_with "modprobe dahdi_mtp2"
}

the_module_unloads_under_its_links_and_reloads_with_nothing_leaked() {
	leave_links
	contains /proc/vmallocinfo '[dahdi_mtp2]'
	unload_module
	load_module
	leave_links
	unload
}

check the_module_loads_and_unloads_without_dahdi
check the_daemon_says_when_dahdi_is_not_loaded
use_cable 2
check the_daemon_says_when_the_module_is_not_loaded
for name in refusals traffic faults hold spans bearers; do
	relay "$BUILD/tests/vm/$name"
done
check the_module_unloads_under_its_links_and_reloads_with_nothing_leaked
finish
