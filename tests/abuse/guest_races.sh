# SPDX-License-Identifier: GPL-2.0-or-later
# shellcheck shell=sh
# lab-cpus: 2
# The module's races, briefly and on Debian's kernel. The suite debug-kernel has the long form.
. tests/lib/tap.sh
. tests/lab/guest.sh

everything_unloads_with_no_link_or_file_leaked() {
	unload
}

use_cable 2
relay "$BUILD/tests/vm/races"
check everything_unloads_with_no_link_or_file_leaked
finish
