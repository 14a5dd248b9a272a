# SPDX-License-Identifier: GPL-2.0-or-later
# shellcheck shell=sh
# Automake's own check of the tarball: it builds read-only, passes its tests, installs and cleans up.
. tests/lib/tap.sh
. tests/ops/installed.sh

make_distcheck_passes() {
	unpack_tarball .
	unset SOURCE BUILD GUEST_BUILD ONLY
	(cd "ss7d-$VERSION" && ./configure && make -j "$(nproc)" distcheck) >distcheck.log 2>&1 ||
		fail "$(grep -A 10 '^not ok' distcheck.log)"
	note "$(grep ' passed, .* failed, ' distcheck.log)"
}

check make_distcheck_passes
finish
