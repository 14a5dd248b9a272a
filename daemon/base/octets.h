/* SPDX-License-Identifier: GPL-2.0-or-later */
/*
 * Bounds-checked readers and writers of wire octets, least significant octet first as in all of
 * SS7. An overrun is remembered, so a run of fields needs one check at its end.
 */
#ifndef BASE_OCTETS_H
#define BASE_OCTETS_H

#include <endian.h>
#include <string.h>

#include "base/util.h"

struct reader {
	const uint8_t *at;
	size_t left;
	bool overrun;
};

struct writer {
	uint8_t *start;
	size_t room;
	size_t length;
	bool overrun;
};

static inline struct reader reader_of(const uint8_t *octets, size_t length)
{
	return (struct reader){ .at = octets, .left = length };
}

/* NULL on overrun. */
static inline const uint8_t *read_octets(struct reader *reader, size_t count)
{
	const uint8_t *octets = reader->at;

	if (count > reader->left) {
		reader->overrun = true;
		reader->left = 0;
		return NULL;
	}
	reader->at += count;
	reader->left -= count;
	return octets;
}

/* An integer of one to eight octets; 0 on overrun. */
static inline uint64_t read_le(struct reader *reader, size_t count)
{
	const uint8_t *octets = read_octets(reader, count);
	uint64_t value = 0;

	if (octets)
		memcpy(&value, octets, count);
	return le64toh(value);
}

/* The same in the order of the Internet's protocols. */
static inline uint64_t read_be(struct reader *reader, size_t count)
{
	return __builtin_bswap64(read_le(reader, count)) >> 8 * (sizeof(uint64_t) - count);
}

#define WRITER_OF(array) ((struct writer){ .start = (array), .room = sizeof(array) })

/* Room for count octets, for the caller to fill; NULL on overrun. */
static inline uint8_t *write_reserve(struct writer *writer, size_t count)
{
	if (count > writer->room - writer->length) {
		writer->overrun = true;
		return NULL;
	}
	writer->length += count;
	return writer->start + writer->length - count;
}

static inline void write_octets(struct writer *writer, const uint8_t *octets, size_t count)
{
	uint8_t *to = write_reserve(writer, count);

	if (to && count)
		memcpy(to, octets, count);
}

static inline void write_le(struct writer *writer, uint64_t value, size_t count)
{
	uint8_t *to = write_reserve(writer, count);

	for (size_t i = 0; to && i < count; i++)
		to[i] = value >> 8 * i;
}

static inline void write_be(struct writer *writer, uint64_t value, size_t count)
{
	write_le(writer, __builtin_bswap64(value) >> 8 * (sizeof(value) - count), count);
}

#endif
