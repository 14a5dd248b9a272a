/* SPDX-License-Identifier: GPL-2.0-or-later */
/*
 * A queue of records in a ring of octets. A record that would wrap runs on past the end instead, so
 * that each is in one piece and never moves.
 */
#ifndef MTP2_RING_H
#define MTP2_RING_H

#include "mtp2.h"
#include "unit.h"

struct record {
	uint8_t length[2]; /* of the MSU, low octet first */
	/* A signal unit, in the transmit buffers. An indication has its own use for the header. */
	uint8_t unit[];
};

#define RECORD_SIZE(length) ((uint32_t)(sizeof(struct record) + UNIT_HEADER + (length)))
#define RING_STORAGE(size) ((size) + RECORD_SIZE(MTP2_MSU_MAX) + HDLC_SLACK)

struct ring {
	uint8_t *storage;
	uint32_t size;
	uint32_t head;
	uint32_t used;
};

static inline uint16_t record_length(const struct record *record)
{
	return record->length[0] | record->length[1] << OCTET_BITS;
}

static inline uint32_t ring_room(const struct ring *ring)
{
	return ring->size - ring->used;
}

/* The offset in the storage that lies so far from the head. */
static inline uint32_t ring_offset(const struct ring *ring, uint32_t distance)
{
	const uint32_t offset = ring->head + distance;

	return offset < ring->size ? offset : offset - ring->size;
}

static inline struct record *ring_record(const struct ring *ring, uint32_t offset)
{
	return (struct record *)(ring->storage + offset);
}

/* The caller has checked that there is room. */
static inline struct record *ring_push(struct ring *ring, const uint8_t *msu, size_t length)
{
	struct record *record = ring_record(ring, ring_offset(ring, ring->used));

	record->length[0] = (uint8_t)length;
	record->length[1] = (uint8_t)(length >> OCTET_BITS);
	if (length)
		memcpy(record->unit + UNIT_HEADER, msu, length);
	ring->used += RECORD_SIZE(length);
	return record;
}

/* Drops the oldest record, and returns the length of its MSU. */
static inline uint16_t ring_pop(struct ring *ring)
{
	const uint16_t length = record_length(ring_record(ring, ring->head));

	ring->used -= RECORD_SIZE(length);
	/* Starting over keeps a lightly loaded link within a few cache lines. */
	ring->head = ring->used ? ring_offset(ring, RECORD_SIZE(length)) : 0;
	return length;
}

#endif
