/* SPDX-License-Identifier: GPL-2.0-or-later */
/*
 * The file of call records: whole lines, appended in order. Rotation needs no signal, and while the
 * disk is full the records wait in memory behind an alarm.
 */
#ifndef RECORDS_RECORD_FILE_H
#define RECORDS_RECORD_FILE_H

#include "alarm/alarms.h"
#include "journal/journal.h"

#define CALL_RECORD_VERSION 1
/* Some 100,000 records. */
#define RECORD_BACKLOG_MAX (32 << 20)

struct record_file;

struct record_file *record_file_open(const char *path, struct clock *clock, struct alarms *alarms,
				     struct error *error);
/* One line, with its newline. It makes no system call. */
void record_file_add(struct record_file *file, const char *line, size_t length);
/* Writes what is waiting, if it can. */
void record_file_flush(struct record_file *file);

/* Takes over what the last node had not written. From then on the journal's `write` must save. */
void record_file_adopt(struct record_file *file, struct journal *journal,
		       const struct legacy *legacy);
void record_file_save(struct record_file *file, bool all);

/* Writes what is waiting, if it can, and returns how many records are lost. NULL is allowed. */
uint64_t record_file_close(struct record_file *file);
/* Closes it without writing. */
void record_file_abandon(struct record_file *file);

#endif
