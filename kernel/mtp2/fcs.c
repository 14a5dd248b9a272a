// SPDX-License-Identifier: GPL-2.0-or-later
/* The check bits (Q.703 4.2), eight octets at a time. */
#include "hdlc.h"

#define FCS_ALL_ONES 0xffffU

/* Every sum of the terms, the first term standing for the top bit of the index. */
#define SUMS_2(sum, a) (sum), (sum) ^ (a)
#define SUMS_4(sum, a, ...) SUMS_2(sum, __VA_ARGS__), SUMS_2((sum) ^ (a), __VA_ARGS__)
#define SUMS_8(sum, a, ...) SUMS_4(sum, __VA_ARGS__), SUMS_4((sum) ^ (a), __VA_ARGS__)
#define SUMS_16(sum, a, ...) SUMS_8(sum, __VA_ARGS__), SUMS_8((sum) ^ (a), __VA_ARGS__)
#define SUMS_32(sum, a, ...) SUMS_16(sum, __VA_ARGS__), SUMS_16((sum) ^ (a), __VA_ARGS__)
#define SUMS_64(sum, a, ...) SUMS_32(sum, __VA_ARGS__), SUMS_32((sum) ^ (a), __VA_ARGS__)
#define SUMS_128(sum, a, ...) SUMS_64(sum, __VA_ARGS__), SUMS_64((sum) ^ (a), __VA_ARGS__)
#define SUMS_256(sum, a, ...) SUMS_128(sum, __VA_ARGS__), SUMS_128((sum) ^ (a), __VA_ARGS__)

/*
 * remainders[n][octet] is what an octet followed by n more leaves in the register. The terms are
 * x^16 to x^79 modulo x^16 + x^12 + x^5 + 1, with x^15 in the lowest bit.
 */
static const uint16_t remainders[WORD_OCTETS][256] = {
	{ SUMS_256(0, 0x8408, 0x4204, 0x2102, 0x1081, 0x8c48, 0x4624, 0x2312, 0x1189) },
	{ SUMS_256(0, 0x8ccc, 0x4666, 0x2333, 0x9591, 0xcec0, 0x6760, 0x33b0, 0x19d8) },
	{ SUMS_256(0, 0x0cec, 0x0676, 0x033b, 0x8595, 0xc6c2, 0x6361, 0xb5b8, 0x5adc) },
	{ SUMS_256(0, 0x2d6e, 0x16b7, 0x8f53, 0xc3a1, 0xe5d8, 0x72ec, 0x3976, 0x1cbb) },
	{ SUMS_256(0, 0x8a55, 0xc122, 0x6091, 0xb440, 0x5a20, 0x2d10, 0x1688, 0x0b44) },
	{ SUMS_256(0, 0x05a2, 0x02d1, 0x8560, 0x42b0, 0x2158, 0x10ac, 0x0856, 0x042b) },
	{ SUMS_256(0, 0x861d, 0xc706, 0x6383, 0xb5c9, 0xdeec, 0x6f76, 0x37bb, 0x9fd5) },
	{ SUMS_256(0, 0xcbe2, 0x65f1, 0xb6f0, 0x5b78, 0x2dbc, 0x16de, 0x0b6f, 0x81bf) },
};

static inline unsigned int remainder_of_half(uint32_t half, unsigned int following)
{
	return remainders[following + 3][half & 0xff] ^
	       remainders[following + 2][half >> 8 & 0xff] ^
	       remainders[following + 1][half >> 16 & 0xff] ^ remainders[following][half >> 24];
}

static inline unsigned int remainder_of(uint64_t word)
{
	return remainder_of_half((uint32_t)word, 4) ^ remainder_of_half(word >> 32, 0);
}

uint16_t mtp2_fcs(const uint8_t *unit, size_t length)
{
	uint64_t fcs = FCS_ALL_ONES;
	unsigned int rest;

	for (; length > WORD_OCTETS; length -= WORD_OCTETS, unit += WORD_OCTETS)
		fcs = remainder_of(load_word(unit) ^ fcs);

	/* Leading zeros leave no remainder, so the last octets can pass for a whole word. */
	rest = length * OCTET_BITS;
	fcs = remainder_of((load_word(unit) ^ fcs) << (WORD_BITS - rest)) ^
	      (fcs >> 1 >> (rest - 1));
	return fcs ^ FCS_ALL_ONES;
}
