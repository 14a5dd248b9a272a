/* SPDX-License-Identifier: GPL-2.0-or-later */
/* The octets of a journal. It is read only on the machine that wrote it, so words are native. */
#ifndef JOURNAL_LAYOUT_H
#define JOURNAL_LAYOUT_H

#include <string.h>

#include "journal/journal.h"

#define JOURNAL_MAGIC "ss7d\nhot"
/* Of this layout, and of all that is in the entries but the circuits' own octets. */
#define JOURNAL_VERSION 1

struct journal_header {
	char magic[sizeof(JOURNAL_MAGIC) - 1];
	uint32_t version;
	uint32_t short_lives; /* of the nodes that adopted it, in a row */
	uint8_t boot[BOOT_ID_SIZE];
	uint64_t committed; /* octets, this header included */
	int64_t last_alive;
};

/*
 * A kill cannot tear an entry, but a stray write can. The header is checked by itself, so that
 * damage to what follows costs only this key.
 */
struct entry_header {
	uint64_t key;
	uint32_t length; /* of the octets that follow, which are padded with zeros to whole words */
	uint16_t header_check;
	uint16_t octets_check;
};

#define WORD sizeof(uint64_t)

static inline size_t entry_size(size_t length)
{
	return sizeof(struct entry_header) + roundup(length, WORD);
}

static inline uint64_t check_step(uint64_t check, uint64_t word)
{
	const uint64_t mixed = (check ^ word) * UINT64_C(0x9e3779b97f4a7c15);

	return mixed ^ mixed >> 32;
}

/* Never 0, so that zeros are not an entry. */
static inline uint16_t header_check(const struct entry_header *header)
{
	return (uint16_t)check_step(check_step(0, header->key), header->length) ?: 1;
}

static inline uint16_t octets_check(const struct entry_header *header)
{
	const uint8_t *octets = (const uint8_t *)(header + 1);
	uint64_t check = header->key, word;

	for (size_t at = 0; at < header->length; at += WORD) {
		memcpy(&word, octets + at, WORD);
		check = check_step(check, word);
	}
	return check;
}

#endif
