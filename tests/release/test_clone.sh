# SPDX-License-Identifier: GPL-2.0-or-later
# shellcheck shell=sh
# From a fresh clone of the last commit to a first call, as on a system without packages.
. tests/lib/tap.sh
. tests/lib/node.sh
. tests/ops/installed.sh

a_git_clone_installs_under_a_prefix_makes_a_first_call_and_uninstalls() {
	needs_git_checkout
	prefix=$PWD/prefix
	git clone --quiet "$SOURCE" clone
	(
		cd clone
		autoreconf -i
		./configure --prefix="$prefix" --without-module --disable-dependency-tracking CFLAGS=-O0
		make -j "$(nproc)" install
	) >build.log 2>&1

	mv clone elsewhere
	(first_call "$prefix")
	prefix/bin/ss7test list q785 >sheets
	contains sheets 3.1.1
	mv elsewhere clone
	make -C clone uninstall >>build.log
	same "$(find "$prefix" ! -type d)" ""
}

check a_git_clone_installs_under_a_prefix_makes_a_first_call_and_uninstalls
finish
