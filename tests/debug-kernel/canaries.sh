# SPDX-License-Identifier: GPL-2.0-or-later
# shellcheck shell=sh
# lab-cpus: 2
# lab-kernel: panic_on_warn=0 kasan_multi_shot
# Plants each fault, and leaves what the kernel said of it in $LAB_OUT.
. tests/debug-kernel/leaks.sh

busybox insmod "$BUILD/kbuild/canary/canary.ko" fault=leak
list_leaks >"$LAB_OUT/leaks"
# A report from KASAN turns lockdep off, so those come last.
for fault in sleep inversion pending_work shift overrun use_after_free; do
	busybox rmmod canary
	busybox dmesg -c >/dev/null
	busybox insmod "$BUILD/kbuild/canary/canary.ko" fault=$fault
	busybox dmesg >"$LAB_OUT/$fault"
done
