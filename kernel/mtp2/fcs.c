// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * The check bits (Q.703 4.2), by long division a word at a time. The generator has so few terms
 * that shifts do it faster than tables, which an interrupt would find out of the cache besides.
 *
 * With the first bit lowest, the generator x^16 + x^12 + x^5 + 1 reads G = 1 + y^4 + y^11 + y^16,
 * where y is a shift left by one. Squaring it doubles each exponent. Within a word G^16 is thus 1,
 * and dividing by G is multiplying by G^15, which is G^8 G^4 G^2 G.
 */
#include "hdlc.h"

#define FCS_ALL_ONES 0xffffULL

static inline uint64_t over_g4(uint64_t word)
{
	word ^= word << 16 ^ word << 44;
	return word ^ word << 32;
}

/* G^4 is a multiple of G and a word long: this is what a word leaves over for the next. */
static inline uint64_t remainder_by_g4(uint64_t word)
{
	const uint64_t quotient = over_g4(word);

	return quotient >> (WORD_BITS - 16) ^ quotient >> (WORD_BITS - 44) ^ quotient;
}

static inline uint16_t remainder_by_g(uint64_t word)
{
	uint64_t quotient = over_g4(word);

	quotient ^= quotient << 8 ^ quotient << 22 ^ quotient << 32;
	quotient ^= quotient << 4 ^ quotient << 11 ^ quotient << 16;
	return quotient >> (WORD_BITS - 4) ^ quotient >> (WORD_BITS - 11) ^
	       quotient >> (WORD_BITS - 16);
}

uint16_t mtp2_fcs(const uint8_t *unit, size_t length)
{
	/* Leading zeros leave no remainder, so the odd octets can pass for a whole first word. */
	const size_t odd = (length - 1) % WORD_OCTETS + 1;
	uint64_t word = (load_word(unit) ^ FCS_ALL_ONES) << (WORD_BITS - odd * OCTET_BITS);
	uint64_t ones_left = odd == 1 ? FCS_ALL_ONES >> OCTET_BITS : 0;

	for (size_t at = odd; at < length; at += WORD_OCTETS) {
		word = remainder_by_g4(word) ^ load_word(unit + at) ^ ones_left;
		ones_left = 0;
	}
	return remainder_by_g(word) ^ FCS_ALL_ONES;
}
