// SPDX-License-Identifier: GPL-2.0-or-later
/* Appends call records in batches, and never leaves half a line. */
#include <errno.h>
#include <fcntl.h>
#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "records/record_file_state.h"

#define BATCH_TIME MILLISECONDS(100)
#define RETRY_TIME SECONDS(1)

static const struct alarm_key unwritable = { "daemon", "call-records", "cannot-write",
					     .unlogged = false };

/* A power cut may have left half a line, which must not swallow the next record. */
static bool end_torn_line(int descriptor)
{
	const off_t size = lseek(descriptor, 0, SEEK_END);
	char last;

	if (size <= 0 || pread(descriptor, &last, 1, size - 1) != 1 || last == '\n')
		return true;
	return write(descriptor, "\n", 1) == 1;
}

/* Makes sure that the descriptor is of the file that has the path now. */
static bool follow_path(struct record_file *file)
{
	struct stat named, held;

	if (file->descriptor >= 0) {
		if (!stat(file->path, &named) && !fstat(file->descriptor, &held) &&
		    named.st_dev == held.st_dev && named.st_ino == held.st_ino)
			return true;
		close(file->descriptor);
	}
	file->descriptor =
		open(file->path, O_RDWR | O_APPEND | O_CREAT | O_CLOEXEC | O_NONBLOCK, 0640);
	if (file->descriptor < 0 || end_torn_line(file->descriptor))
		return file->descriptor >= 0;
	close(file->descriptor);
	file->descriptor = -1;
	return false;
}

/* Takes back the part of a line that the disk had room for, and returns how much that was. */
static size_t cut_back(const struct record_file *file, size_t written)
{
	const char *newline = memrchr(file->backlog, '\n', written);
	const size_t part = written - (newline ? newline + 1 - file->backlog : 0);
	const off_t size = lseek(file->descriptor, 0, SEEK_END);

	return part && size >= (off_t)part && !ftruncate(file->descriptor, size - (off_t)part) ?
		       part :
		       0;
}

/* Returns 0, or errno. */
static int write_backlog(struct record_file *file)
{
	size_t written = 0;
	int cause = 0;

	if (!follow_path(file))
		return errno;
	while (written < file->length && !cause) {
		const ssize_t count =
			write(file->descriptor, file->backlog + written, file->length - written);

		if (count < 0)
			cause = errno;
		else
			written += count;
	}
	if (cause)
		written -= cut_back(file, written);
	file->written += written;
	file->length -= written;
	memmove(file->backlog, file->backlog + written, file->length);
	return cause;
}

static int write_all(struct record_file *file)
{
	const int cause = write_backlog(file);

	if (cause || !file->lost)
		return cause;
	file->length = snprintf(file->backlog, GAP_RECORD_MAX,
				"{\"version\":%d,\"record\":\"gap\",\"lost\":%" PRIu64 "}\n",
				CALL_RECORD_VERSION, file->lost);
	file->lost = 0;
	return write_backlog(file);
}

/* When writing works again the journal is made anew, to give back what the backlog took. */
static void note_outcome(struct record_file *file, bool failed)
{
	if (file->journal) {
		if (file->failing && !failed)
			journal_outdate(file->journal);
		journal_touch(file->journal);
		journal_commit(file->journal);
	}
	file->failing = failed;
}

/* A call must have left the journal before its record is written, or it could end twice. */
static void flush(struct timer *timer)
{
	struct record_file *file = container_of(timer, struct record_file, flush);
	int cause;

	if (file->journal)
		journal_commit(file->journal);
	cause = write_all(file);
	note_outcome(file, cause);
	if (!cause) {
		alarm_clear(file->alarms, unwritable);
		return;
	}
	alarm_raise(file->alarms, unwritable, ALARM_MAJOR,
		    "%s: %s; %zu KiB of records wait in memory, and %" PRIu64 " are lost",
		    file->path, strerror(cause), file->length >> 10, file->lost);
	timer_start(timer, RETRY_TIME);
}

void record_file_flush(struct record_file *file)
{
	if (file->length || file->lost)
		flush(&file->flush);
}

void record_file_add(struct record_file *file, const char *line, size_t length)
{
	if (file->lost || length > sizeof(file->backlog) - file->length) {
		file->lost++;
		return;
	}
	memcpy(file->backlog + file->length, line, length);
	file->length += length;
	if (!timer_running(&file->flush))
		timer_start(&file->flush, BATCH_TIME);
}

void record_file_abandon(struct record_file *file)
{
	timer_stop(&file->flush);
	if (file->descriptor >= 0)
		close(file->descriptor);
	journal_group_free(&file->saved_lines);
	free(file->path);
	free(file);
}

struct record_file *record_file_open(const char *path, struct clock *clock, struct alarms *alarms,
				     struct error *error)
{
	struct record_file *file = xcalloc(1, sizeof(*file));

	file->path = xstrdup(path);
	file->descriptor = -1;
	file->alarms = alarms;
	timer_init(&file->flush, clock, flush);
	/* A full disk passes, and must not keep the node from starting. A wrong path does not. */
	if (follow_path(file) || errno == ENOSPC || errno == EDQUOT)
		return file;
	error_set(error, "cannot write call records to %s: %s", path, strerror(errno));
	record_file_abandon(file);
	return NULL;
}

uint64_t record_file_close(struct record_file *file)
{
	uint64_t lost;

	if (!file)
		return 0;
	if (file->length || file->lost)
		write_all(file);
	lost = file->lost;
	for (size_t i = 0; i < file->length; i++)
		lost += file->backlog[i] == '\n';
	alarm_clear(file->alarms, unwritable);
	record_file_abandon(file);
	return lost;
}
