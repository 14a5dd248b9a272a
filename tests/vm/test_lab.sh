# SPDX-License-Identifier: GPL-2.0-or-later
# shellcheck shell=sh
# The lab itself: what it hands to a script and back, and that a kernel in trouble fails the run.
. tests/lib/tap.sh

KERNEL_FAILED=99

needs_lab() {
	[ -f "$GUEST_BUILD/lab/settings" ] || skip "the VM lab is not built: run \"make lab\""
}

# The script would end well if nothing looked at the kernel.
provoke() {
	cat >script <<END
# lab-cpus: 2
. tests/lab/guest.sh
use_cable
(cable $1 1)
exit 0
END
	exits $KERNEL_FAILED "$SOURCE/tests/lab/run" script
}

without_a_lab_a_script_is_skipped_with_the_reason() {
	echo "exit 1" >script
	exits 0 env GUEST_BUILD="$PWD" "$SOURCE/tests/lab/run" script
	contains out "# SKIP the VM lab is not built"
}

a_script_gets_its_arguments_and_gives_back_its_output_files_and_status() {
	needs_lab
	cat >script <<'END'
# lab-cpus: 2
echo "$#: $2, on $(nproc) processors"
sleep 1000 &
cat /sys/kernel/slab/kmalloc-64/poison >"$LAB_OUT/poison"
touch "$1/stray"
exit 3
END
	exits 3 env LAB_OUT=shared "$SOURCE/tests/lab/run" script "$PWD" "it's \$one"
	same "$(cat out)" "2: it's \$one, on 2 processors"
	same "$(cat shared/poison)" 1
	[ ! -e stray ]
}

a_kernel_warning_fails_the_run() {
	needs_lab
	provoke warn
	contains out "WARNING: CPU"
}

an_oops_fails_the_run() {
	needs_lab
	provoke oops
	contains out "kernel BUG at"
}

a_guest_that_does_not_end_fails_the_run() {
	needs_lab
	printf '# lab-cpus: 2\nsleep 1000\n' >script
	exits $KERNEL_FAILED env LAB_SECONDS=2 "$SOURCE/tests/lab/run" script
	contains out "the guest hung"
}

check without_a_lab_a_script_is_skipped_with_the_reason
check a_script_gets_its_arguments_and_gives_back_its_output_files_and_status
check a_kernel_warning_fails_the_run
check an_oops_fails_the_run
check a_guest_that_does_not_end_fails_the_run
finish
