# SPDX-License-Identifier: GPL-2.0-or-later
# shellcheck shell=sh
# The module under a kernel with KASAN, lockdep, kmemleak and their kin. docs/lab.md has the rest.
. tests/lib/tap.sh

KERNEL_FAILED=99
suite=$SOURCE/tests/debug-kernel
# Stands in for the build tree: the same programs, with a kernel and modules of its own.
tree=$GUEST_BUILD/lab/debug

# build_module NAME SOURCE-FOLDER
build_module() {
	mkdir "$tree/kbuild/$1"
	cp -rs "$2"/* "$tree/kbuild/$1"
	MAKEFLAGS='' make -s -j "${JOBS:-$(nproc)}" -C "$parts/linux" M="$tree/kbuild/$1" \
		UBSAN_SANITIZE=y KBUILD_EXTRA_SYMBOLS="$parts/Module.symvers"
}

the_debug_kernel_and_the_modules_build() {
	[ -f "$GUEST_BUILD/lab/settings" ] || skip "the VM lab is not built: run \"make lab\""
	rm -rf "$tree"
	# shellcheck source=/dev/null # Sets LAB_RELEASE and LAB_PARTS.
	. "$GUEST_BUILD/lab/settings"
	parts=${LAB_PARTS%/*}/debug-$LAB_RELEASE
	"$suite/prepare" "$parts" "linux-source-$(echo "$LAB_RELEASE" | cut -d. -f1,2)"
	ln -sfn "$LAB_PARTS/tools" "$parts/tools"

	mkdir -p "$tree/lab" "$tree/kbuild"
	ln -s "$GUEST_BUILD/tests" "$tree"
	build_module module "$SOURCE/kernel"
	build_module cable "$SOURCE/tests/lab/cable"
	build_module canary "$suite/canary"
	"$SOURCE/tests/lab/initramfs" >"$tree/lab/initramfs"
	release=$(cat "$parts/linux/include/config/kernel.release")
	printf "LAB_RELEASE='%s'\nLAB_PARTS='%s'\n" "$release" "$parts" >"$tree/lab/settings"
	note "Linux $release"
}

# Without ACPI the guest cannot measure its TSC on a busy host. It is the host's, at half the BogoMIPS.
in_guest() {
	khz=$(awk '/^bogomips/ { printf "%d", $3 * 500; exit }' /proc/cpuinfo)
	GUEST_BUILD=$tree LAB_SECONDS=3000 LAB_KERNEL=${khz:+tsc_early_khz=$khz} \
		"$SOURCE/tests/lab/run" "$suite/$1" "${RACE_ROUNDS:-2}"
}

the_module_and_dahdi_are_built_with_the_checks() {
	# shellcheck source=/dev/null
	. "$tree/lab/settings"
	nm -u "$tree/kbuild/module/dahdi_mtp2.ko" >ours
	nm -u "$LAB_PARTS/lib/modules/$LAB_RELEASE/extra/dahdi.ko" >theirs
	for symbol in __asan_store1 __asan_load8 __might_sleep __raw_spin_lock_init; do
		contains ours $symbol
		contains theirs $symbol
	done
	contains ours __ubsan_handle_out_of_bounds
}

each_checker_reports_a_planted_fault_and_that_fails_the_run() {
	LAB_OUT=$PWD exits $KERNEL_FAILED in_guest canaries.sh
	contains leaks canary_leak
	contains sleep "BUG: sleeping function called from invalid context"
	contains inversion "possible circular locking dependency"
	contains pending_work "ODEBUG: free active"
	contains shift "UBSAN: shift-out-of-bounds"
	contains overrun "KASAN: vmalloc-out-of-bounds in canary_overrun"
	contains use_after_free "KASAN: use-after-free in canary_use_after_free"
}

(unset ONLY && check the_debug_kernel_and_the_modules_build)
tap_count=1
if [ -f "$tree/lab/settings" ]; then
	check the_module_and_dahdi_are_built_with_the_checks
	check each_checker_reports_a_planted_fault_and_that_fails_the_run
	relay in_guest abuse.sh
fi
finish
