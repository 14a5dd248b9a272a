// SPDX-License-Identifier: GPL-2.0-or-later
/* Keeps the records that are not in the file yet in the journal, so that a restart loses none. */
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "journal/keys.h"
#include "records/record_file_state.h"

/* Whole lines, so that the loss of an entry leaves no halves to be joined. */
static size_t length_of_entry(const char *lines, size_t length)
{
	const char *newline =
		length > JOURNAL_ENTRY_MAX ? memrchr(lines, '\n', JOURNAL_ENTRY_MAX) : NULL;

	return newline ? (size_t)(newline + 1 - lines) : MIN(length, JOURNAL_ENTRY_MAX);
}

static void save_lines(struct record_file *file)
{
	while (file->journalled < file->written + file->length) {
		const size_t from = file->journalled - file->written;
		const size_t length = length_of_entry(file->backlog + from, file->length - from);
		struct archive archive = journal_archive(file->journal);

		archive_octets(&archive, file->backlog + from, length);
		journal_put(file->journal, journal_group_add(&file->saved_lines),
			    key_of(KEY_RECORDS, file->journalled), archive.at);
		file->journalled += length;
	}
}

static void save_progress(struct record_file *file)
{
	struct archive archive = journal_archive(file->journal);

	file->journalled_written = archive_number(&archive, file->written, UINT64_MAX);
	file->journalled_lost = archive_number(&archive, file->lost, UINT64_MAX);
	journal_put(file->journal, &file->saved_progress, key_of(KEY_RECORDS_WRITTEN, 0),
		    archive.at);
}

/* A write nearly always takes the whole backlog, so what it leaves is just saved again. */
void record_file_save(struct record_file *file, bool all)
{
	const bool afresh = all || file->journalled_written != file->written;

	if (afresh) {
		journal_group_drop(file->journal, &file->saved_lines);
		file->journalled = file->written;
	}
	save_lines(file);
	if (afresh || file->journalled_lost != file->lost)
		save_progress(file);
}

/* The last node may have written some of them, and been killed before it could note that. */
static void take_back_repeated(const struct record_file *file)
{
	const char *newline = memchr(file->backlog, '\n', file->length);
	const off_t size = lseek(file->descriptor, 0, SEEK_END);
	const size_t gap = file->lost ? GAP_RECORD_MAX : 0;
	const size_t span = size > 0 ? MIN((size_t)size, file->length + gap) : 0;
	const char *found = NULL;
	char *tail = xcalloc(span + 1, 1);

	if (newline && pread(file->descriptor, tail, span, size - (off_t)span) == (ssize_t)span)
		found = memmem(tail, span, file->backlog, newline + 1 - file->backlog);
	/* If this fails they stand twice, which is better than not at all. */
	if (found)
		(void)!ftruncate(file->descriptor, size - (tail + span - found));
	free(tail);
}

void record_file_adopt(struct record_file *file, struct journal *journal,
		       const struct legacy *legacy)
{
	const struct legacy_entry *mark = legacy_find(legacy, key_of(KEY_RECORDS_WRITTEN, 0));
	struct archive archive = mark ? legacy_archive(mark) : (struct archive){ .reading = true };
	const uint64_t first = key_of(KEY_RECORDS, archive_number(&archive, 0, KEY_WHICH_MAX));
	const uint64_t lost = archive_number(&archive, 0, UINT64_MAX);

	file->journal = journal;
	for (size_t i = 0; i < legacy->count; i++) {
		const struct legacy_entry *entry = &legacy->entries[i];
		const uint64_t done = first > entry->key ? first - entry->key : 0;

		if (kind_of_key(entry->key) == KEY_RECORDS && !entry->torn && done < entry->length)
			record_file_add(file, (const char *)entry->octets + done,
					entry->length - done);
	}
	file->lost += lost;
	file->failing = file->length > JOURNAL_ENTRY_MAX;
	if (file->length)
		take_back_repeated(file);
}
