// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * Prints how many instructions a second the guest runs, interrupts and kernel included. In the lab
 * each takes a nanosecond, so that is the time that passes less the time that the kernel is idle.
 */
#include <err.h>
#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>
#include <unistd.h>

#define NANOSECONDS 1e9
/* For the shell that started this to go to sleep. */
#define SETTLING_MICROSECONDS 100000

struct reading {
	double now, idle;
};

/* /proc/stat has the same, but only in hundredths of a second. */
static struct reading take_reading(void)
{
	FILE *list = fopen("/proc/timer_list", "r");
	struct reading reading = { 0 };
	char line[256];
	uint64_t value;

	if (!list)
		err(EXIT_FAILURE, "/proc/timer_list");
	// NOLINTBEGIN(cert-err34-c): the kernel's own numbers
	while (fgets(line, sizeof(line), list)) {
		if (sscanf(line, "now at %" SCNu64, &value) == 1)
			reading.now = value;
		else if (sscanf(line, " .idle_sleeptime : %" SCNu64, &value) == 1 ||
			 sscanf(line, " .iowait_sleeptime: %" SCNu64, &value) == 1)
			reading.idle += value;
	}
	// NOLINTEND(cert-err34-c)
	fclose(list);
	if (!reading.now || !reading.idle)
		errx(EXIT_FAILURE, "/proc/timer_list does not give the idle time");
	return reading;
}

int main(int argc, char **argv)
{
	const unsigned int seconds = argc == 2 ? strtoul(argv[1], NULL, 10) : 0;
	struct reading first, last;

	if (!seconds)
		errx(2, "usage: meter SECONDS");
	/* The first reading pages the program in. */
	take_reading();
	usleep(SETTLING_MICROSECONDS);
	first = take_reading();
	sleep(seconds);
	last = take_reading();
	printf("%.0f\n", NANOSECONDS * (1 - (last.idle - first.idle) / (last.now - first.now)));
	return EXIT_SUCCESS;
}
