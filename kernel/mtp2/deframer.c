// SPDX-License-Identifier: GPL-2.0-or-later
/* Finds signal units in the line's bits and applies the acceptance procedure (Q.703 3, 4.1). */
#include "hdlc.h"

/* A closing flag is collected like data, and taken off once it is known for one. */
#define COLLECTED_BITS(length) (((length) + HDLC_FCS_OCTETS) * OCTET_BITS + HDLC_FLAG_BITS)
#define COUNTED_BITS (HDLC_COUNTED_OCTETS * OCTET_BITS)
#define FLAG_ONES (HDLC_RUN + 1)

/* What mtp2_fcs() makes of any unit followed by its own check bits (Q.703 4.2). */
#define FCS_GOOD 0x0f47U

void mtp2_deframer_init(struct hdlc_deframer *deframer)
{
	memset(deframer, 0, sizeof(*deframer));
	deframer->history = ~0ULL;
	deframer->hunting = true;
	deframer->counting = true;
}

static inline void advance(struct hdlc_input *input, unsigned int bits)
{
	bits += input->taken;
	input->octets += bits / OCTET_BITS;
	input->count -= bits / OCTET_BITS;
	input->taken = bits % OCTET_BITS;
}

/* Marks each bit of the word that comes after five ones. */
static inline uint64_t after_five_ones(uint64_t word, uint64_t history)
{
	return five_ones(word) << HDLC_RUN |
	       five_ones(word << HDLC_RUN | history >> (WORD_BITS - HDLC_RUN));
}

/* From the bits that come after one fewer, marks those that come after this many ones. */
static inline uint64_t after_ones(unsigned int ones, uint64_t one_fewer, uint64_t word,
				  uint64_t history)
{
	return (one_fewer & word) << 1 | (history >> (WORD_BITS - ones) == low_bits(ones));
}

static inline void collect(struct hdlc_deframer *deframer, uint64_t word, unsigned int width,
			   uint64_t inserted)
{
	while (inserted) {
		const uint64_t before = (inserted - 1) & ~inserted;

		word = (word & before) | (word >> 1 & ~before);
		inserted = (inserted & (inserted - 1)) >> 1;
		width--;
	}
	append_word(deframer->unit, deframer->bits, word);
	deframer->bits += width;
}

static enum hdlc_event lose_alignment(struct hdlc_deframer *deframer)
{
	deframer->hunting = true;
	deframer->bits = 0;
	if (deframer->counting)
		return HDLC_NOTHING;
	deframer->counting = true;
	return HDLC_ALIGNMENT_LOST;
}

static enum hdlc_event accept_unit(struct hdlc_deframer *deframer, unsigned int bits)
{
	const unsigned int octets = (bits - HDLC_FLAG_BITS) / OCTET_BITS;

	if (bits % OCTET_BITS || bits < COLLECTED_BITS(HDLC_UNIT_MIN) ||
	    mtp2_fcs(deframer->unit, octets) != FCS_GOOD)
		return deframer->counting ? HDLC_NOTHING : HDLC_BAD_UNIT;

	deframer->length = octets - HDLC_FCS_OCTETS;
	deframer->counting = false;
	deframer->counted = 0;
	return HDLC_UNIT;
}

static enum hdlc_event take_flag(struct hdlc_deframer *deframer)
{
	const unsigned int bits = deframer->bits;
	enum hdlc_event event = HDLC_NOTHING;

	deframer->flag_seen = true;
	deframer->bits = 0;
	if (deframer->hunting) {
		deframer->hunting = false;
	} else if (bits <= HDLC_FLAG_BITS) {
		/* Flags between units belong to the cycle. Endless ones must not wrap the span. */
		deframer->span = smaller(deframer->span, WORD_BITS);
		return HDLC_NOTHING;
	} else {
		event = accept_unit(deframer, bits);
	}
	if (event != HDLC_UNIT)
		deframer->span = 0;
	return event;
}

/* Takes bits of a word, up to *width of them or to the first event, and says how many in *width. */
static inline __attribute__((__always_inline__)) enum hdlc_event take_bits(
	struct hdlc_deframer *deframer, uint64_t word, unsigned int *width)
{
	const uint64_t history = deframer->history;
	const uint64_t five = after_five_ones(word, history);
	const uint64_t six = after_ones(FLAG_ONES, five, word, history);
	unsigned int taken = smaller(*width, COLLECTED_BITS(HDLC_UNIT_MAX) - deframer->bits);
	uint64_t ends = six; /* a zero there ends a flag, and a one is the seventh */

	if (deframer->counting) {
		taken = smaller(taken, COUNTED_BITS - deframer->counted);
		if (deframer->hunting)
			ends &= ~word & ~after_ones(FLAG_ONES + 1, six, word, history);
	}
	ends &= low_bits(taken);
	if (ends)
		taken = lowest_one(ends) + 1;

	if (!deframer->hunting)
		collect(deframer, word, taken, five & ~word & ~six & low_bits(taken));
	if (deframer->counting)
		deframer->counted += taken;
	deframer->history = history >> 1 >> (taken - 1) | word << (WORD_BITS - taken);
	deframer->span += taken;
	*width = taken;

	if (ends && !(deframer->history >> (WORD_BITS - 1)))
		return take_flag(deframer);
	if (ends || deframer->bits == COLLECTED_BITS(HDLC_UNIT_MAX))
		return lose_alignment(deframer);
	return HDLC_NOTHING;
}

/* After a short unit, expects the same again, if what is left of the present octet agrees. */
static void enter_cycle(struct hdlc_deframer *deframer, struct hdlc_input *input)
{
	const unsigned int period = deframer->span;
	const unsigned int rest = (OCTET_BITS - input->taken) % OCTET_BITS;

	hdlc_cycle_set(&deframer->cycle, deframer->history >> (WORD_BITS - period), period);
	if (rest &&
	    (input->octets[0] & low_bits(rest)) != deframer->cycle.pattern >> (WORD_BITS - rest)) {
		deframer->cycle.period = 0;
		return;
	}
	deframer->phase = rest;
	advance(input, rest);
}

/* Passes over the input for as long as it is what the cycle predicts, and counts the units. */
static unsigned int follow_cycle(struct hdlc_deframer *deframer, struct hdlc_input *input)
{
	const struct hdlc_cycle cycle = deframer->cycle;
	const uint8_t *octets = input->octets;
	unsigned int phase = deframer->phase;
	unsigned int repeats = 0;
	size_t count = input->count;

	while (count >= WORD_OCTETS && load_word(octets) == hdlc_cycle_word(&cycle, phase)) {
		octets += WORD_OCTETS;
		count -= WORD_OCTETS;
		phase += WORD_BITS - cycle.period;
		repeats++;
		if (phase >= cycle.period) {
			phase -= cycle.period;
			repeats++;
		}
	}
	if (count && count < WORD_OCTETS &&
	    load_up_to(octets, count) ==
		    (hdlc_cycle_word(&cycle, phase) & low_bits(count * OCTET_BITS))) {
		phase += count * OCTET_BITS;
		repeats += phase / cycle.period;
		phase %= cycle.period;
		octets += count;
		count = 0;
	}
	input->octets = octets;
	input->count = count;
	deframer->phase = phase;
	return repeats;
}

/* Catches up with the unit in progress, whose first bits were passed over. They hold no event. */
static void leave_cycle(struct hdlc_deframer *deframer)
{
	uint64_t word = deframer->history >> (WORD_BITS - deframer->cycle.period);

	deframer->cycle.period = 0;
	while (deframer->phase) {
		unsigned int width = deframer->phase;

		take_bits(deframer, word, &width);
		word >>= width;
		deframer->phase -= width;
	}
}

static enum hdlc_event take_input(struct hdlc_deframer *deframer, struct hdlc_input *input)
{
	enum hdlc_event event = HDLC_NOTHING;

	while (event == HDLC_NOTHING) {
		unsigned int width;
		uint64_t word;

		if (deframer->counted == COUNTED_BITS) {
			deframer->counted = 0;
			return HDLC_OCTETS_COUNTED;
		}
		if (!input->count)
			break;
		word = mirror_octets(load_up_to(input->octets, input->count)) >> input->taken;
		width = smaller(input->count, WORD_OCTETS) * OCTET_BITS - input->taken;
		event = take_bits(deframer, word, &width);
		advance(input, width);
	}
	if (event == HDLC_UNIT) {
		if (deframer->span < WORD_BITS)
			enter_cycle(deframer, input);
		deframer->span = 0;
	}
	return event;
}

enum hdlc_event mtp2_deframe(struct hdlc_deframer *deframer, struct hdlc_input *input)
{
	if (deframer->cycle.period) {
		deframer->repeats = follow_cycle(deframer, input);
		if (deframer->repeats) {
			deframer->flag_seen = true;
			return HDLC_REPEATS;
		}
		if (!input->count)
			return HDLC_NOTHING;
		leave_cycle(deframer);
	}
	return take_input(deframer, input);
}
