/* SPDX-License-Identifier: GPL-2.0-or-later */
/* What record_file.c and record_journal.c share. */
#ifndef RECORDS_RECORD_FILE_STATE_H
#define RECORDS_RECORD_FILE_STATE_H

#include "records/record_file.h"

#define GAP_RECORD_MAX 64

/* Positions count the octets of all the records that this node has been given. */
struct record_file {
	char *path;
	int descriptor;
	struct alarms *alarms;
	struct journal *journal; /* or NULL */
	struct timer flush;
	bool failing;
	uint64_t lost;	  /* since the last record in the backlog */
	uint64_t written; /* the position of the backlog */
	uint64_t journalled, journalled_written, journalled_lost;
	struct journal_group saved_lines;
	journal_place saved_progress;
	size_t length;
	char backlog[RECORD_BACKLOG_MAX]; /* its pages cost nothing until they are needed */
};

#endif
