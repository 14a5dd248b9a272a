/* SPDX-License-Identifier: GPL-2.0-or-later */
/* For benchmarks in C: the clock, and the rows that tests/bench/run collects. */
#ifndef BENCH_BENCH_H
#define BENCH_BENCH_H

#include <math.h>
#include <sched.h>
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

/* Between rounds. A virtual processor may share its core with a stranger for minutes on end. */
static inline void move_to_next_processor(void)
{
	static cpu_set_t allowed;
	int next = sched_getcpu();
	cpu_set_t one;

	if (!CPU_COUNT(&allowed) && sched_getaffinity(0, sizeof(allowed), &allowed))
		return;
	do
		next = (next + 1) % CPU_SETSIZE;
	while (!CPU_ISSET(next, &allowed));
	CPU_ZERO(&one);
	CPU_SET(next, &one);
	sched_setaffinity(0, sizeof(one), &one);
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
