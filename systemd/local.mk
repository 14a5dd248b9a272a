# SPDX-License-Identifier: GPL-2.0-or-later
# All of these are found under the prefixes /usr and /usr/local.

systemdunitdir = $(prefix)/lib/systemd/system
systemdunit_DATA = systemd/ss7d.service
dist_systemdunit_DATA = systemd/ss7d-spans.service

udevrulesdir = $(prefix)/lib/udev/rules.d
dist_udevrules_DATA = systemd/70-ss7d.rules

sysusersdir = $(prefix)/lib/sysusers.d
dist_sysusers_DATA = systemd/sysusers.d/ss7d.conf

modulesloaddir = $(prefix)/lib/modules-load.d
dist_modulesload_DATA = systemd/modules-load.d/ss7d.conf

logrotatedir = $(sysconfdir)/logrotate.d
dist_logrotate_DATA = systemd/logrotate.d/ss7d

EXTRA_DIST += systemd/ss7d.service.in
CLEANFILES += systemd/ss7d.service

systemd/ss7d.service: systemd/ss7d.service.in Makefile
	$(AM_V_GEN)$(MKDIR_P) $(@D) && \
		sed 's|@sbindir[@]|$(sbindir)|; s|@bindir[@]|$(bindir)|' $< >$@
