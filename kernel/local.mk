# SPDX-License-Identifier: GPL-2.0-or-later
# kbuild writes beside its sources, so a module is built in a folder of links to them.

MODULE_FILES = \
	kernel/Kbuild \
	kernel/channel.c \
	kernel/device.c \
	kernel/line.c \
	kernel/link.c kernel/link.h \
	kernel/main.c \
	kernel/netlink.c kernel/netlink.h \
	kernel/report.c \
	kernel/trace.c \
	kernel/uapi/dahdi_mtp2.h

EXTRA_DIST += $(MODULE_FILES)

# $(call kbuild,FOLDER,SOURCE-FOLDER,FILES[,ARGUMENTS]). MAKEFLAGS would bring our variables along.
kbuild = mkdir -p $1 && find $1 -type l -delete && \
	for file in $(patsubst $2/%,%,$3); do \
		mkdir -p $1/$$(dirname $$file) && ln -s $(abs_srcdir)/$2/$$file $1/$$file || exit; \
	done && \
	MAKEFLAGS='$(filter -j% --jobserver%,$(MAKEFLAGS))' $(MAKE) $(if $(filter 1,$V),,-s) \
		-C $(KERNEL_BUILD) M=$(abs_builddir)/$1 DAHDI_INCLUDE=$(DAHDI_INCLUDE) \
		CONFIG_DEBUG_INFO_BTF_MODULES= $4
KBUILD_STRICT = W=1 KCFLAGS=-Werror C=2 CF=-Wsparse-error

MODULE = kbuild/module/dahdi_mtp2.ko
MODULE_INPUTS = $(MODULE_FILES) $(kernel_libmtp2_a_SOURCES)

if BUILD_MODULE
module_DATA = $(MODULE)

$(MODULE): $(MODULE_INPUTS) Makefile
	+$(AM_V_GEN)$(call kbuild,$(@D),kernel,$(MODULE_INPUTS)) && touch $@

sparse:
	+@$(call kbuild,kbuild/sparse-module,kernel,$(MODULE_INPUTS),$(KBUILD_STRICT))
	+@$(call kbuild,kbuild/sparse-cable,tests/lab/cable,$(CABLE_FILES),\
		$(KBUILD_STRICT) dahdi_cable.o)

install-data-hook:
	case '$(DESTDIR)$(moduledir)' in /lib/modules/*) depmod $(KERNEL_RELEASE) ;; esac
else
sparse:
	@echo "sparse: skipped, since this tree does not build the module"
endif

clean-local: clean-lab
	rm -rf kbuild

.PHONY: sparse
