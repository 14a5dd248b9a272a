# SPDX-License-Identifier: GPL-2.0-or-later
# shellcheck shell=sh
# For "# lab-init: systemd": the guest's first process becomes systemd, which starts the job again
# as a service. Of the host's units only the journal and udev are started.

[ $$ -eq 1 ] || return 0

for folder in /etc/systemd/system /lib/systemd/system/sysinit.target.wants \
	/lib/systemd/system/sockets.target.wants /lib/systemd/system-generators /run /var/log; do
	busybox mount -t tmpfs -o mode=755 tmpfs $folder
done
# A host that is a container says so in these, and forbids packages to start their services.
busybox rm -f /.dockerenv /usr/sbin/policy-rc.d
: >/etc/fstab
: >/etc/machine-id

busybox cat >/etc/systemd/system/lab.service <<END
[Unit]
DefaultDependencies=no
Wants=systemd-journald.service systemd-udevd.service
After=systemd-journald.service systemd-udevd.service
[Service]
ExecStart=/bin/sh /lab/job/start
IgnoreSIGPIPE=no
END
exec /lib/systemd/systemd --unit=lab.service --show-status=no
