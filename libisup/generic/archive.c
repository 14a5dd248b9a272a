// SPDX-License-Identifier: LGPL-2.1-or-later
/* The forms in which numbers, texts, times and messages are saved. They never change. */
#include <string.h>

#include "archive.h"

#define GROUP_BITS 7
#define NUMBER_BITS 64
#define PARAMETER_HEADER 2 /* its code and its length */
/* Some thousands of years, which leaves room to add any duration. */
#define TIME_MAX (INT64_C(1) << 58)

static uint64_t fail(struct archive *archive)
{
	archive->bad = true;
	archive->end = archive->at;
	return 0;
}

static uint64_t read_number(struct archive *archive, uint64_t max)
{
	uint64_t value = 0;

	for (unsigned int shift = 0; shift < NUMBER_BITS && archive->at < archive->end;
	     shift += GROUP_BITS) {
		const uint8_t octet = *archive->at++;

		value |= (uint64_t)(octet & ~ARCHIVE_MORE) << shift;
		if (!(octet & ARCHIVE_MORE))
			return value <= max ? value : fail(archive);
	}
	return fail(archive);
}

uint64_t archive_any_number(struct archive *archive, uint64_t value, uint64_t max)
{
	uint8_t *at = archive->at;

	if (archive->reading)
		return read_number(archive, max);
	for (uint64_t rest = value; at < archive->end; rest >>= GROUP_BITS) {
		if (rest < ARCHIVE_MORE) {
			*at = rest;
			archive->at = at + 1;
			return value;
		}
		*at++ = rest | ARCHIVE_MORE;
	}
	fail(archive);
	return value;
}

void archive_octets(struct archive *archive, void *octets, size_t count)
{
	if (count > (size_t)(archive->end - archive->at)) {
		fail(archive);
		if (archive->reading)
			memset(octets, 0, count);
		return;
	}
	if (archive->reading)
		memcpy(octets, archive->at, count);
	else
		memcpy(archive->at, octets, count);
	archive->at += count;
}

void archive_text(struct archive *archive, char *text, size_t size)
{
	const size_t length =
		archive_number(archive, archive->reading ? 0 : strlen(text), size - 1);

	archive_octets(archive, text, length);
	if (!archive->reading)
		return;
	text[length] = '\0';
	for (const char *at = text; at < text + length; at++)
		archive_require(archive, *at >= ' ' && *at <= '~' && *at != '"' && *at != '\\');
}

void archive_time(struct archive *archive, isup_time *time)
{
	const uint64_t saved =
		archive_number(archive, *time > TIME_MAX ? 0 : (uint64_t)*time + 1, TIME_MAX + 1);

	if (archive->reading)
		*time = saved ? (isup_time)saved - 1 : ISUP_NEVER;
}

void archive_timers(struct archive *archive, isup_time *deadlines, uint8_t *timers, size_t slots,
		    uint8_t last_timer)
{
	uint32_t running = 0;

	for (size_t slot = 0; slot < slots; slot++) {
		if (archive->reading)
			deadlines[slot] = ISUP_NEVER;
		else if (deadlines[slot] != ISUP_NEVER)
			running |= 1U << slot;
	}
	for (KEEP(archive, running, (1U << slots) - 1); running; running &= running - 1) {
		KEEP(archive, timers[__builtin_ctz(running)], last_timer);
		archive_time(archive, &deadlines[__builtin_ctz(running)]);
	}
}

void archive_message(struct archive *archive, struct isup_message *message)
{
	size_t at = 0;

	KEEP(archive, message->type, UINT8_MAX);
	KEEP(archive, message->cic, ISUP_CIC_MAX);
	KEEP(archive, message->used, sizeof(message->store));
	archive_octets(archive, message->store, message->used);
	if (!archive->reading)
		return;
	while (at + PARAMETER_HEADER <= message->used && message->store[at])
		at += PARAMETER_HEADER + message->store[at + 1];
	archive_require(archive, at == message->used);
}
