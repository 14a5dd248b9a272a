/* SPDX-License-Identifier: GPL-2.0-or-later */
/* Q.703 3 and 4 a bit at a time, sharing no code with the engine: the reference for its tests. */
#ifndef TESTS_PLAIN_HDLC_H
#define TESTS_PLAIN_HDLC_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#define PLAIN_UNIT_MAX 276
#define PLAIN_QUEUE_BITS (1U << 20)

/* Bits on their way to the line. */
struct plain_queue {
	size_t put;
	size_t taken;
	bool bits[PLAIN_QUEUE_BITS];
};

uint16_t plain_fcs(const uint8_t *unit, size_t length);

/* The bits are written as '0' and '1', in the order of the line; spaces are ignored. */
void plain_put_bits(struct plain_queue *queue, const char *bits);
void plain_put_flag(struct plain_queue *queue);
/* With zero insertion, and nothing else. */
void plain_put_octets(struct plain_queue *queue, const uint8_t *octets, size_t count);
/* With its check bits, wrong where damage has ones, and a closing flag. */
void plain_put_unit(struct plain_queue *queue, const uint8_t *unit, size_t length, uint16_t damage);
size_t plain_octets_ready(const struct plain_queue *queue);
uint8_t plain_take_octet(struct plain_queue *queue);

enum plain_event {
	PLAIN_UNIT,
	PLAIN_BAD_UNIT,
	PLAIN_ALIGNMENT_LOST,
	PLAIN_OCTETS_COUNTED,
};

typedef void plain_event_fn(enum plain_event event, const uint8_t *unit, size_t length);

struct plain_deframer {
	plain_event_fn *report;
	unsigned int ones;
	bool hunting;
	bool counting;
	unsigned int counted;
	size_t bits;
	uint8_t unit[PLAIN_UNIT_MAX + 3];
};

void plain_deframer_init(struct plain_deframer *deframer, plain_event_fn *report);
void plain_deframe(struct plain_deframer *deframer, const uint8_t *octets, size_t count);

#endif
