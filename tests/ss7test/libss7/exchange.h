/* SPDX-License-Identifier: GPL-2.0-or-later */
/*
 * Debian's libss7 as a point A that ss7test's hook can drive. It hands libss7 what a stimulus asks
 * for and tells what libss7's events say, and makes up for nothing that libss7 lacks.
 */
#ifndef EXCHANGE_H
#define EXCHANGE_H

#include "tests/lab/peer/peer.h"

/* Circuit N is on timeslot N of the first span. */
#define LAST_CIC 2
#define TEXT_SIZE 1024

enum status {
	STATUS_YES = 0,
	STATUS_NO = 1,
	STATUS_CANNOT = 3,
};

struct line {
	int channel;
	struct isup_call *call;
	bool busy;
	bool alerted;
	char told[TEXT_SIZE]; /* the last event: its message, and a line for each field */
};

extern struct line lines[LAST_CIC + 1];

/* events.c */
void handle_event(const ss7_event *event);
void clear_line(struct line *line);

/* requests.c: the words end with NULL. */
enum status handle_request(char *const *words, FILE *reply);

#endif
