# SPDX-License-Identifier: GPL-2.0-or-later

man_MANS = man/ss7ctl.1 man/ss7d.8 man/ss7d.conf.5 man/ss7test.1
EXTRA_DIST += $(man_MANS:=.in)
CLEANFILES += $(man_MANS)

noinst_PROGRAMS += man/generate
man_generate_LDADD = cli/libcli.a $(SS7D_LIBS)

$(man_MANS): %: %.in man/generate$(EXEEXT)
	$(AM_V_GEN)man/generate <$< >$@.new && mv $@.new $@
