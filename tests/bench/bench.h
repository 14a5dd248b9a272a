/* SPDX-License-Identifier: GPL-2.0-or-later */
/* For benchmarks in C: the clock, and the rows that tests/bench/run collects. */
#ifndef BENCH_BENCH_H
#define BENCH_BENCH_H

#include <math.h>
#include <stdio.h>
#include <time.h>

#define NO_PEER NAN

/* Time that other programs have the processor does not count. */
static inline double cpu_seconds(void)
{
	struct timespec now;

	clock_gettime(CLOCK_THREAD_CPUTIME_ID, &now);
	return now.tv_sec + now.tv_nsec / 1e9;
}

/* The bound is "<=", "<" or ">=": what the value must be to the target. */
static inline void row(const char *name, const char *unit, double value, double peer,
		       const char *bound, double target)
{
	printf("row\t%s\t%s\t%f\t", name, unit, value);
	if (isnan(peer))
		printf("-");
	else
		printf("%f", peer);
	printf("\t%s\t%f\n", bound, target);
}

#endif
