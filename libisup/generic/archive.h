/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Turns state into octets and back, for any user part. One function lists the members of a record
 * for both directions, so that the two cannot disagree:
 *
 *	KEEP(archive, record->state, LAST_STATE);
 *
 * Numbers take seven bits an octet, lowest first, whatever their width in memory. A fault is
 * remembered, and what is read after it is zero: a record needs one check, at its end.
 */
#ifndef LIBISUP_ARCHIVE_H
#define LIBISUP_ARCHIVE_H

#include <isup/relation.h>

struct archive {
	uint8_t *at;
	const uint8_t *end;
	bool reading;
	bool bad; /* no room, nothing left, or a value out of range */
};

static inline struct archive archive_to(uint8_t *octets, size_t room)
{
	return (struct archive){ .at = octets, .end = octets + room };
}

static inline struct archive archive_from(const uint8_t *octets, size_t length)
{
	return (struct archive){ .at = (uint8_t *)octets, .end = octets + length, .reading = true };
}

/* Whether all that was read was good, and nothing is left over. */
static inline bool archive_read_whole(const struct archive *archive)
{
	return !archive->bad && archive->at == archive->end;
}

static inline void archive_require(struct archive *archive, bool condition)
{
	archive->bad |= archive->reading && !condition;
}

#define ARCHIVE_MORE 0x80

uint64_t archive_any_number(struct archive *archive, uint64_t value, uint64_t max);

/* Writes the value and returns it, or returns what is read. */
static inline uint64_t archive_number(struct archive *archive, uint64_t value, uint64_t max)
{
	if (archive->reading || value >= ARCHIVE_MORE || archive->at == archive->end)
		return archive_any_number(archive, value, max);
	*archive->at++ = value;
	return value;
}

/* These take bit-fields too. */
#define KEEP(archive, member, max) ((member) = archive_number(archive, member, max))
#define KEEP_FLAG(archive, member) KEEP(archive, member, true)

/* Says whether an optional part follows. */
static inline bool archive_has(struct archive *archive, bool present)
{
	return archive_number(archive, present, true);
}

void archive_octets(struct archive *archive, void *octets, size_t count);
/* Printable ASCII but for quotes and backslashes, in a buffer of this size. */
void archive_text(struct archive *archive, char *text, size_t size);
/* An instant that is not negative, or ISUP_NEVER. */
void archive_time(struct archive *archive, isup_time *time);
/* Those of a circuit's timer slots that are running, each with the number of its timer. */
void archive_timers(struct archive *archive, isup_time *deadlines, uint8_t *timers, size_t slots,
		    uint8_t last_timer);
void archive_message(struct archive *archive, struct isup_message *message);

#endif
