# SPDX-License-Identifier: GPL-2.0-or-later
# Benchmarks, built only on demand. tests/bench/run says what one is.

BENCH_TARGETS = tests/bench/host_hdlc
tests_bench_host_hdlc_LDADD = kernel/libmtp2.a
tests_bench_host_hdlc_CFLAGS = $(AM_CFLAGS) -fno-sanitize=shift-base

EXTRA_DIST += tests/bench/run tests/bench/bench.h tests/bench/rows.jq \
	$(wildcard $(srcdir)/tests/bench/*.sh)
EXTRA_PROGRAMS = $(BENCH_TARGETS)
CLEANFILES += $(BENCH_TARGETS)

bench-programs: all $(BENCH_TARGETS)

.PHONY: bench-programs
