/* SPDX-License-Identifier: GPL-2.0-or-later */
/*
 * Zero insertion and deletion (Q.703 3.2) on a word at a time. A history is the word before, with
 * its newest bit at the top.
 */
#ifndef MTP2_ZEROS_H
#define MTP2_ZEROS_H

#include "bits.h"

#define HDLC_RUN 5U /* the ones after which a zero is inserted */

/* Marks each bit at which five consecutive ones begin. */
static inline uint64_t five_ones(uint64_t word)
{
	const uint64_t two = word & word >> 1;

	return two & two >> 2 & word >> 4;
}

/* Puts a zero after the first of the runs, if there is one. */
static ALWAYS_INLINE void insert_zero(uint64_t *word, unsigned int *width, uint64_t *runs)
{
	const uint64_t after = (*runs | -*runs) << HDLC_RUN;

	/* Doubling the bits after the run moves them up by one, and leaves a zero. */
	*word += *word & after;
	*width += *runs != 0;
	*runs = (*runs & after) << 1;
}

/* Marks each bit of the word that comes after five ones. */
static inline uint64_t after_five_ones(uint64_t word, uint64_t history)
{
	/* By the last five bits of history: which of the next five its final ones could mark. */
	static const uint8_t in_reach[1 << HDLC_RUN] = {
		[0x10 ... 0x17] = 0x10, [0x18 ... 0x1b] = 0x18, [0x1c ... 0x1d] = 0x1c,
		[0x1e] = 0x1e,		[0x1f] = 0x1f,
	};
	const uint64_t through_first_zero = word ^ (word + 1);

	return five_ones(word) << HDLC_RUN |
	       (in_reach[history >> (WORD_BITS - HDLC_RUN)] & through_first_zero);
}

static inline bool ends_in_ones(uint64_t history, unsigned int ones)
{
	return history >> (WORD_BITS - ones) == low_bits(ones);
}

/* From the bits that come after one fewer, marks those that come after this many ones. */
static inline uint64_t after_ones(unsigned int ones, uint64_t one_fewer, uint64_t word,
				  uint64_t history)
{
	return (one_fewer & word) << 1 | ends_in_ones(history, ones);
}

/*
 * Takes the marked zeros out of a word. Two at a time is nearly always enough, and costs less than
 * a branch that cannot be predicted.
 */
static ALWAYS_INLINE uint64_t delete_zeros(uint64_t word, unsigned int *width, uint64_t inserted)
{
	for (;;) {
		const uint64_t but_first = inserted & (inserted - 1);

		/* Halving the bits after a zero moves them down over it. */
		word -= ((word & -inserted) >> 1) + ((word & -but_first) >> 2);
		*width -= inserted != 0;
		*width -= but_first != 0;
		inserted = but_first & (but_first - 1);
		if (!inserted)
			return word;
		inserted >>= 2;
	}
}

#endif
