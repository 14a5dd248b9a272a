# SPDX-License-Identifier: GPL-2.0-or-later
# Benchmarks, built only on demand. Each prints a JSON line a row.

BENCH_TARGETS = tests/bench/hdlc
tests_bench_hdlc_LDADD = kernel/libmtp2.a
tests_bench_hdlc_CFLAGS = $(AM_CFLAGS) -fno-sanitize=shift-base

EXTRA_DIST += tests/bench/run
EXTRA_PROGRAMS = $(BENCH_TARGETS)
CLEANFILES += $(BENCH_TARGETS)

bench-programs: $(BENCH_TARGETS)

.PHONY: bench-programs
