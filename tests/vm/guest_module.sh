# SPDX-License-Identifier: GPL-2.0-or-later
# shellcheck shell=sh
# The module and the daemon's DAHDI span, without the rest of the daemon.
. tests/lib/tap.sh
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

the_module_unloads_under_its_links_and_reloads_with_nothing_leaked() {
	leave_links
	contains /proc/vmallocinfo '[dahdi_mtp2]'
	unload_module
	load_module
	leave_links
	unload
}

check the_module_loads_and_unloads_without_dahdi
use_cable 2
for name in refusals traffic faults spans bearers; do
	relay "$BUILD/tests/vm/$name"
done
check the_module_unloads_under_its_links_and_reloads_with_nothing_leaked
finish
