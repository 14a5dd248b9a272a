# SPDX-License-Identifier: GPL-2.0-or-later
# Named one by one, since a package build leaves its own files in this folder.

EXTRA_DIST += \
	debian/changelog \
	debian/control \
	debian/copyright \
	debian/libisup-dev.docs \
	debian/libisup-dev.install \
	debian/libisup1.install \
	debian/libisup1.symbols \
	debian/not-installed \
	debian/rules \
	debian/source/format \
	debian/ss7d-dkms.dkms \
	debian/ss7d-dkms.install \
	debian/ss7d.dirs \
	debian/ss7d.docs \
	debian/ss7d.install \
	debian/ss7d.postinst \
	debian/ss7d.postrm
