# SPDX-License-Identifier: GPL-2.0-or-later
# shellcheck shell=sh
# For tests of the distribution and of what it installs. Needs tap.sh and node.sh.

# Builds that these tests start are a user's own, not part of a make that runs the tests.
unset MAKEFLAGS MAKELEVEL MFLAGS
VERSION=$(sed -n 's/^PACKAGE_VERSION = //p' "$BUILD/Makefile")

needs() {
	for program in "$@"; do
		command -v "$program" >/dev/null || skip "$program is not installed"
	done
}

needs_git_checkout() {
	needs git
	[ -e "$SOURCE/.git" ] || skip "this is not a git checkout"
}

# unpack_tarball FOLDER: makes the tarball, and unpacks it as FOLDER/ss7d-VERSION.
unpack_tarball() {
	# shellcheck disable=SC2016 # The inner shell expands these.
	flock "$BUILD/config.status" sh -ec 'make -s -C "$1" dist; tar -xf "$2" -C "$3"; rm "$2"' \
		sh "$BUILD" "$BUILD/ss7d-$VERSION.tar.gz" "$1"
	chmod -R u+w "$1/ss7d-$VERSION"
}

# virtual_sample SAMPLE-FILE NAME SPAN-KEY: the sample as NAME.conf, with its files in this folder
# and DAHDI span N as the virtual span spanN.
virtual_sample() {
	sed -e "s|^\[daemon\]|&\ncontrol-socket = $PWD/$2.control\nstate-directory = $PWD/$2.state|" \
		-e "s|^dahdi = |$3 = $PWD/span|; s|/var/log/ss7d/|$PWD/$2.|; /^metrics/d" "$1" >"$2.conf"
}

circuits_idle() {
	holds "$1" 'length > 0 and all(.[]; .state == "idle")' circuit list
}

# first_call PREFIX: a call from the one-E1 sample to its mirror image, with only what is installed.
first_call() {
	PATH=$1/sbin:$1/bin:/usr/bin:/bin
	same "$(command -v ss7d) $(command -v ss7ctl)" "$1/sbin/ss7d $1/bin/ss7ctl"
	ldd "$1/sbin/ss7d" >libraries
	contains libraries "libisup.so.1 => $1/lib"

	sample=$1/share/doc/ss7d/examples/conf/one-e1/ss7d.conf
	virtual_sample "$sample" a listen
	virtual_sample "$sample" b connect
	sed -i -e 's/2-100-1/2-016-3/; t; s/2-016-3/2-100-1/' \
		-e 's/^\[dial 33/[dial 41/; s/^\[dial 999/[dial 33/' b.conf
	start_node a
	start_node b
	eventually circuits_idle a
	eventually circuits_idle b
	holds a .answered call place 33140001234
	stop_node a
	stop_node b
}

# private_dkms PACKAGE: unpacks it, and writes ./dkms, a DKMS that keeps to this folder and makes no
# signing key. Its settings have no command-line options, so their path is changed in a copy.
private_dkms() {
	dpkg -x "$GUEST_BUILD"/guest-packages/dkms_*.deb root
	dpkg -x "$1" root
	sed "s|/etc/dkms|$PWD/root&|g" root/usr/sbin/dkms >dkms
	chmod +x dkms
	mkdir -p root/var/lib/dkms root/lib/modules
	cat >root/etc/dkms/framework.conf <<END
source_tree=$PWD/root/usr/src
dkms_tree=$PWD/root/var/lib/dkms
sign_file=none
END
}
