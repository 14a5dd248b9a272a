// SPDX-License-Identifier: GPL-2.0-or-later
/* Flags, zero insertion, check bits and the acceptance procedure, as plainly as they can be put. */
#include "plain_hdlc.h"

#include <stdlib.h>
#include <string.h>

#define GENERATOR 0x1021U /* x^16 + x^12 + x^5 + 1 */
#define FCS_OCTETS 2
#define SHORTEST_WITH_FCS 5
#define COUNTED_BITS (16 * 8)

/* The highest power goes first, so it is the lowest bit of the result. */
uint16_t plain_fcs(const uint8_t *unit, size_t length)
{
	uint16_t remainder = 0xffff;
	uint16_t fcs = 0;

	for (size_t i = 0; i < length * 8; i++) {
		const bool carry = (remainder >> 15 ^ unit[i / 8] >> i % 8) & 1;

		remainder = remainder << 1 ^ (carry ? GENERATOR : 0);
	}
	for (int i = 0; i < 16; i++)
		fcs |= !(remainder >> (15 - i) & 1) << i;
	return fcs;
}

static void put_bit(struct plain_queue *queue, bool bit)
{
	if (queue->put - queue->taken == PLAIN_QUEUE_BITS)
		abort();
	queue->bits[queue->put++ % PLAIN_QUEUE_BITS] = bit;
}

void plain_put_bits(struct plain_queue *queue, const char *bits)
{
	for (; *bits; bits++) {
		if (*bits != ' ')
			put_bit(queue, *bits == '1');
	}
}

void plain_put_flag(struct plain_queue *queue)
{
	plain_put_bits(queue, "01111110");
}

void plain_put_octets(struct plain_queue *queue, const uint8_t *octets, size_t count)
{
	unsigned int ones = 0;

	for (size_t i = 0; i < count * 8; i++) {
		const bool bit = octets[i / 8] >> i % 8 & 1;

		put_bit(queue, bit);
		ones = bit ? ones + 1 : 0;
		if (ones == 5) {
			put_bit(queue, 0);
			ones = 0;
		}
	}
}

void plain_put_unit(struct plain_queue *queue, const uint8_t *unit, size_t length, uint16_t damage)
{
	const uint16_t fcs = plain_fcs(unit, length) ^ damage;
	uint8_t whole[2 * PLAIN_UNIT_MAX];

	memcpy(whole, unit, length);
	whole[length] = (uint8_t)fcs;
	whole[length + 1] = fcs >> 8;
	plain_put_octets(queue, whole, length + FCS_OCTETS);
	plain_put_flag(queue);
}

size_t plain_octets_ready(const struct plain_queue *queue)
{
	return (queue->put - queue->taken) / 8;
}

uint8_t plain_take_octet(struct plain_queue *queue)
{
	uint8_t octet = 0;

	for (int i = 0; i < 8; i++)
		octet = octet << 1 | queue->bits[queue->taken++ % PLAIN_QUEUE_BITS];
	return octet;
}

void plain_deframer_init(struct plain_deframer *deframer, plain_event_fn *report)
{
	*deframer = (struct plain_deframer){
		.report = report, .ones = 7, .hunting = true, .counting = true
	};
}

static void lose_alignment(struct plain_deframer *deframer)
{
	if (!deframer->counting)
		deframer->report(PLAIN_ALIGNMENT_LOST, NULL, 0);
	deframer->hunting = deframer->counting = true;
}

/* The bits collected end with those of the flag. */
static void close_unit(struct plain_deframer *deframer)
{
	const uint8_t *unit = deframer->unit;
	const size_t octets = deframer->bits / 8 - 1;
	const size_t length = octets - FCS_OCTETS;

	if (deframer->bits % 8 == 0 && octets >= SHORTEST_WITH_FCS &&
	    plain_fcs(unit, length) == (unit[length] | unit[length + 1] << 8)) {
		deframer->counting = false;
		deframer->counted = 0;
		deframer->report(PLAIN_UNIT, unit, length);
	} else if (!deframer->counting) {
		deframer->report(PLAIN_BAD_UNIT, NULL, 0);
	}
}

static void take_bit(struct plain_deframer *deframer, bool bit)
{
	const unsigned int ones = deframer->ones;

	deframer->ones = bit ? ones + 1 : 0;
	deframer->counted += deframer->counting;
	if (!deframer->hunting && (bit || ones != 5)) {
		uint8_t *octet = &deframer->unit[deframer->bits++ / 8];

		*octet = *octet >> 1 | (bit ? 0x80 : 0);
	}

	if (!bit && ones == 6) {
		if (!deframer->hunting && deframer->bits > 8)
			close_unit(deframer);
		deframer->hunting = false;
		deframer->bits = 0;
	} else if (deframer->ones == 7 || deframer->bits == sizeof(deframer->unit) * 8) {
		lose_alignment(deframer);
	}

	if (deframer->counted == COUNTED_BITS) {
		deframer->counted = 0;
		deframer->report(PLAIN_OCTETS_COUNTED, NULL, 0);
	}
}

void plain_deframe(struct plain_deframer *deframer, const uint8_t *octets, size_t count)
{
	for (size_t i = 0; i < count * 8; i++)
		take_bit(deframer, octets[i / 8] >> (7 - i % 8) & 1);
}
