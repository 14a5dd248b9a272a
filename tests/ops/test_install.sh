# SPDX-License-Identifier: GPL-2.0-or-later
# shellcheck shell=sh
# From "make dist" to Debian packages, which under_systemd.sh then installs in a guest. The tests
# share one build, and install nothing on this machine.
. tests/lib/tap.sh
. tests/lib/node.sh
. tests/ops/installed.sh

packages=$(mktemp -d)
trap 'rm -rf "$packages"' EXIT
tree=$packages/ss7d-$VERSION

needs_packages() {
	[ -f "$packages/built" ] || skip "the packages were not built"
}

the_tarball_has_every_file_that_git_has_and_no_build_product() {
	unpack_tarball "$packages"
	needs_git_checkout
	(cd "$tree" && find . ! -type d | cut -c 3- | sort) >distributed
	git -C "$SOURCE" ls-files | grep -vE '^\.ci/|\.gitignore$' | sort >tracked
	same "$(comm -13 distributed tracked)" ""
	same "$(grep -E '\.(o|lo|a|ko)$|/\.(deps|libs|dirstamp)' distributed)" ""
}

# Unoptimised and without debug information, to save time.
the_tarball_builds_four_packages_of_its_own_version() {
	is_slow
	needs dpkg-buildpackage dh dh_dkms
	(cd "$tree" && DEB_BUILD_OPTIONS="noopt noautodbgsym parallel=1" DEB_CFLAGS_APPEND=-g0 \
		dpkg-buildpackage --build=binary --no-sign --no-pre-clean) >build.log 2>&1
	same "$(cd "$packages" && printf '%s\n' *.deb | cut -d_ -f1,2 | LC_ALL=C sort | xargs)" \
		"libisup-dev_$VERSION libisup1_$VERSION ss7d-dkms_$VERSION ss7d_$VERSION"
	touch "$packages/built"
}

lintian_has_no_error_or_warning() {
	needs_packages
	needs lintian
	lintian --allow-root --jobs 1 --fail-on error,warning "$packages"/*.changes
}

what_the_tarball_installs_makes_a_first_call() {
	needs_packages
	mv "$tree/debian/tmp" root
	rm -r "$tree"
	LD_LIBRARY_PATH=$(dirname root/usr/lib/*/libisup.so.1)
	export LD_LIBRARY_PATH="$PWD/$LD_LIBRARY_PATH"
	first_call "$PWD/root/usr"
}

the_unit_has_an_exposure_of_2_5_or_less() {
	needs_packages
	needs systemd-analyze
	dpkg -x "$packages"/ss7d_*.deb root
	systemd-analyze security --offline=true --threshold=25 root/lib/systemd/system/ss7d.service >out
	note "$(grep -o 'exposure level.*[0-9]' out)"
}

# Leaves the module in an archive of DKMS's own, which spares the guest from compiling.
dkms_builds_the_module_from_its_package() {
	needs_packages
	[ -f "$GUEST_BUILD/lab/settings" ] || skip "the VM lab is not built"
	[ -d "$GUEST_BUILD/guest-packages" ] || skip "dkms has not been fetched: ./quickstart test does"
	# shellcheck source=/dev/null # Sets LAB_RELEASE.
	. "$GUEST_BUILD/lab/settings"
	private_dkms "$packages"/ss7d-dkms_*.deb
	./dkms build "ss7d/$VERSION" -k "$LAB_RELEASE"
	./dkms mktarball "ss7d/$VERSION" -k "$LAB_RELEASE" --binaries-only \
		--archive "$packages/ss7d-$VERSION.dkms.tar.gz"
}

# For the guest's dpkg: the host's packages, with no more of each than satisfies a dependency.
list_host_packages() {
	grep -E '^($|(Package|Status|Architecture|Multi-Arch|Version|Provides):)' /var/lib/dpkg/status |
		sed '/^Package:/a Maintainer: -\nDescription: -' >"$packages/status"
	# shellcheck disable=SC2016 # For dpkg to expand.
	dpkg-query -W -f '${binary:Package}\n' >"$packages/installed"
}

they_run_under_systemd_in_a_guest() {
	skip "there is no module for the guest to install"
}

check the_tarball_has_every_file_that_git_has_and_no_build_product
check the_tarball_builds_four_packages_of_its_own_version
check lintian_has_no_error_or_warning
check what_the_tarball_installs_makes_a_first_call
check the_unit_has_an_exposure_of_2_5_or_less
check dkms_builds_the_module_from_its_package
if [ -f "$packages/ss7d-$VERSION.dkms.tar.gz" ]; then
	list_host_packages
	relay tests/lab/run tests/ops/under_systemd.sh "$packages"
else
	check they_run_under_systemd_in_a_guest
fi
finish
