# SPDX-License-Identifier: GPL-2.0-or-later
# shellcheck shell=sh
# The guest's first process, once it is in the host's files: runs "$@", and powers off.
# The second serial port carries the output, and the first the kernel's log.

busybox mkdir -p "/lib/modules/$LAB_RELEASE"
busybox mount --bind "$LAB_PARTS/lib/modules/$LAB_RELEASE" "/lib/modules/$LAB_RELEASE"
cd "$SOURCE" || exit

exec 3>/dev/ttyS1
busybox stty -opost 115200 <&3
busybox mkfifo /lab/output
busybox cat /lab/output >&3 &
copier=$!
exec 3>&-

sh "$@" </dev/null >/lab/output 2>&1
status=$?

# What the script has left running would keep the output open.
for process in /proc/[0-9]*; do
	case ${process#/proc/} in
	"$copier" | "$$") ;;
	*) kill -KILL "${process#/proc/}" 2>/dev/null ;;
	esac
done
wait $copier
echo $status >/lab/job/status
# QEMU ends at a reboot, which unlike powering off needs no ACPI.
busybox reboot -f
