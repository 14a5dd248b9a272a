// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * Reads what the cable's tap has recorded at the end of a link that answers calls, and prints what
 * the line itself shows, as shell variables. It shares no code with either stack.
 *
 *   rate     calls a second
 *   limit    the rate at which the same MSUs, one flag apart, would fill the busier direction
 *   octets   of one MSU of each type, without check bits
 *   latency  from an IAM's last bit in to its ACM's first bit out, in ms: the 99th percentile
 */
#include <err.h>
#include <stdbool.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/param.h>

#define TICK_OCTETS 8
#define TICK_BITS 64
#define BITS_A_SECOND 64000.0
#define FLAG_BITS 8
#define FCS_OCTETS 2
#define CICS 4096
#define CALLS_MAX 8192
#define CALLS_LEAST 500
#define PERCENTILE 0.99

/* The places of octets in a signal unit that carries ISUP. */
enum {
	AT_FSN = 1,
	AT_SIO = 3,
	AT_CIC = 8,
	AT_TYPE = 10,
	UNIT_MAX = 280,
};

enum {
	SERVICE_ISUP = 5,
	IAM = 0x01,
	ACM = 0x06,
};

enum way {
	IN,
	OUT,
	WAYS
};

struct totals {
	long bits[WAYS]; /* of MSUs, each with its inserted zeros and one flag */
	long time;
};

struct direction {
	long began; /* the time of the unit's first bit */
	unsigned int ones, bits;
	int last_fsn;
	uint8_t unit[UNIT_MAX];
};

/* Times are in bits of the line. */
static struct totals running, at_first_iam, at_last_iam;
static long iam_ended[CICS], latencies[CALLS_MAX];
static size_t iams, acms, longest[UINT8_MAX + 1];

static void take_iam(long *ended, long now)
{
	running.time = *ended = now;
	if (!iams++)
		at_first_iam = running;
	at_last_iam = running;
}

/* "end" is the time just after the check bits. */
static void take_unit(struct direction *direction, enum way way, size_t length, long end)
{
	const uint8_t *unit = direction->unit;
	const int fsn = unit[AT_FSN] & 0x7f;
	long *iam = &iam_ended[(unit[AT_CIC] | unit[AT_CIC + 1] << 8) % CICS];

	if (length <= AT_TYPE + FCS_OCTETS || (unit[AT_SIO] & 0x0f) != SERVICE_ISUP)
		return;
	if (fsn == direction->last_fsn)
		errx(EXIT_FAILURE, "an MSU was sent twice on a line without errors");
	direction->last_fsn = fsn;
	running.bits[way] += end - direction->began + FLAG_BITS;
	longest[unit[AT_TYPE]] = MAX(longest[unit[AT_TYPE]], length - FCS_OCTETS);
	if (way == IN && unit[AT_TYPE] == IAM)
		take_iam(iam, end);
	else if (way == OUT && unit[AT_TYPE] == ACM && *iam && acms < CALLS_MAX)
		latencies[acms++] = direction->began - *iam;
}

/* Q.703 3, a bit at a time. */
static void take_bit(struct direction *direction, enum way way, bool bit, long time)
{
	const unsigned int ones = direction->ones;
	uint8_t *octet = &direction->unit[direction->bits / 8 % UNIT_MAX];

	direction->ones = bit ? ones + 1 : 0;
	if (!bit && ones == 6) {
		if (direction->began)
			take_unit(direction, way, direction->bits / 8, time + 1 - FLAG_BITS);
		direction->began = time + 1;
		direction->bits = 0;
	} else if (bit || ones != 5) {
		*octet = *octet >> 1 | bit << 7;
		direction->bits++;
	}
}

/* What a tick receives was on the line in the millisecond before it, and what it sends in the next.
 */
static void read_recording(void)
{
	struct direction directions[WAYS] = { { .last_fsn = -1 }, { .last_fsn = -1 } };
	uint8_t tick[WAYS][TICK_OCTETS];

	for (long time = 0; fread(tick, sizeof(tick), 1, stdin); time += TICK_BITS)
		for (enum way way = IN; way < WAYS; way++)
			for (int i = 0; i < TICK_BITS; i++)
				take_bit(&directions[way], way, tick[way][i / 8] << i % 8 & 0x80,
					 time + (way == OUT ? TICK_BITS : 0) + i);
}

static int ascending(const void *a, const void *b)
{
	return (*(const long *)a > *(const long *)b) - (*(const long *)a < *(const long *)b);
}

int main(void)
{
	double calls, busier = 0;
	size_t octets = 0;

	read_recording();
	if (acms < CALLS_LEAST)
		errx(EXIT_FAILURE, "the recording holds only %zu answered calls", acms);
	calls = (double)iams - 1;
	for (enum way way = IN; way < WAYS; way++)
		if (at_last_iam.bits[way] - at_first_iam.bits[way] > busier)
			busier = at_last_iam.bits[way] - at_first_iam.bits[way];
	for (size_t type = 0; type <= UINT8_MAX; type++)
		octets += longest[type];
	qsort(latencies, acms, sizeof(*latencies), ascending);
	printf("rate=%f limit=%f octets=%zu latency=%f\n",
	       calls * BITS_A_SECOND / (at_last_iam.time - at_first_iam.time),
	       calls * BITS_A_SECOND / busier, octets,
	       (double)latencies[(size_t)(acms * PERCENTILE)] / TICK_BITS);
	return EXIT_SUCCESS;
}
