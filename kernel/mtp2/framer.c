// SPDX-License-Identifier: GPL-2.0-or-later
/* Turns signal units into the line's bits: check bits, zero insertion and flags (Q.703 3, 4.2). */
#include "hdlc.h"
#include "zeros.h"

/* A step's bits share a word with the four before them and with up to ten inserted zeros. */
#define STEP_OCTETS 6U
#define STEP_BITS (STEP_OCTETS * OCTET_BITS)
#define CONTEXT_BITS (HDLC_RUN - 1)

struct stuffer {
	uint8_t *line;
	struct bit_writer writer;
	uint64_t context; /* the last bits written */
};

void mtp2_framer_init(struct hdlc_framer *framer)
{
	memset(framer, 0, sizeof(*framer));
	framer->line[0] = HDLC_FLAG;
	framer->bits = HDLC_FLAG_BITS;
}

static ALWAYS_INLINE void stuff(struct stuffer *stuffer, uint64_t data, unsigned int width)
{
	uint64_t word = (data & low_bits(width)) << CONTEXT_BITS | stuffer->context;
	uint64_t runs = five_ones(word);

	/* Two are nearly always enough, and cost less than a branch that cannot be predicted. */
	do {
		insert_zero(&word, &width, &runs);
		insert_zero(&word, &width, &runs);
	} while (runs);
	write_bits(&stuffer->writer, stuffer->line, word >> CONTEXT_BITS, width);
	stuffer->context = word >> width;
}

static void stuff_unit(struct stuffer *stuffer, const uint8_t *unit, size_t length)
{
	const uint64_t fcs = mtp2_fcs(unit, length);
	unsigned int width;
	uint64_t tail;

	for (; length > STEP_OCTETS; length -= STEP_OCTETS, unit += STEP_OCTETS)
		stuff(stuffer, load_word(unit), STEP_BITS);

	width = length * OCTET_BITS;
	tail = (load_word(unit) & low_bits(width)) | fcs << width;
	width += HDLC_FCS_OCTETS * OCTET_BITS;
	if (width > STEP_BITS) {
		stuff(stuffer, tail, STEP_BITS);
		tail >>= STEP_BITS;
		width -= STEP_BITS;
	}
	stuff(stuffer, tail, width);
}

void mtp2_frame(struct hdlc_framer *framer, const uint8_t *unit, size_t length)
{
	const unsigned int start = hdlc_pending(framer);
	struct stuffer stuffer = { .line = framer->line, .writer.bits = start };

	stuffer.writer.partial = load_word(framer->line + framer->emitted) & ~(~0ULL << start);
	stuff_unit(&stuffer, unit, length);
	write_bits(&stuffer.writer, framer->line, HDLC_FLAG, HDLC_FLAG_BITS);
	finish_writing(&stuffer.writer, framer->line);
	framer->bits = stuffer.writer.bits;
	framer->emitted = 0;

	framer->cycle.period = 0;
	if (framer->bits - start < WORD_BITS) {
		framer->last =
			load_word(framer->line) >> start | load_word(framer->line + WORD_OCTETS)
								   << 1 << (WORD_BITS - 1 - start);
		hdlc_cycle_set(&framer->cycle, framer->last, framer->bits - start);
	}
}

void mtp2_emit_repeats(struct hdlc_framer *framer, uint8_t *octets, size_t count)
{
	const struct hdlc_cycle cycle = framer->cycle;
	unsigned int phase = cycle.period - hdlc_pending(framer);

	for (; count >= WORD_OCTETS; count -= WORD_OCTETS, octets += WORD_OCTETS) {
		store_word(octets, hdlc_cycle_word(&cycle, phase));
		phase += WORD_BITS - cycle.period;
		if (phase > cycle.period)
			phase -= cycle.period;
	}
	if (count) {
		store_up_to(octets, count, hdlc_cycle_word(&cycle, phase));
		phase = (phase + (unsigned int)count * OCTET_BITS - 1) % cycle.period + 1;
	}

	/* Leave the rest of the unit in progress, for whatever is to follow it. */
	store_word(framer->line, framer->last >> phase);
	framer->bits = cycle.period - phase;
	framer->emitted = 0;
}
