/* SPDX-License-Identifier: GPL-2.0-or-later */
/*
 * What an operator must know of: a list of the alarms that stand, and of the last ones to clear.
 *
 * The list is always exact. Reports of changes, to the log and as events, are limited for each
 * alarm, so that a flapping link gives a few lines and then a count. The last state is always told.
 */
#ifndef ALARM_ALARMS_H
#define ALARM_ALARMS_H

#include "base/list.h"
#include "base/log.h"
#include "base/timer.h"

#define ALARM_NAME_SIZE 64
#define ALARM_TEXT_SIZE 256
#define ALARM_HISTORY 200

enum alarm_severity {
	ALARM_MINOR,	/* service goes on in full */
	ALARM_MAJOR,	/* capacity or redundancy is lost */
	ALARM_CRITICAL, /* a destination is cut off */
	ALARM_SEVERITY_COUNT
};

extern const char *const alarm_severity_names[ALARM_SEVERITY_COUNT];

/* "link", "paris-0", "not-in-service". The kind and the type are strings that last for ever. */
struct alarm_key {
	const char *kind;
	const char *name;
	const char *type;
	bool unlogged; /* its source tells the log in its own words */
};

struct alarm_record {
	const char *kind;
	const char *type;
	char name[ALARM_NAME_SIZE];
	enum alarm_severity severity;
	char text[ALARM_TEXT_SIZE];
	usec_t raised;
	usec_t cleared; /* NEVER while it stands */
};

struct alarm_observer {
	/* "unreported" counts the changes before this one that the limit held back. */
	void (*changed)(struct alarm_observer *observer, const struct alarm_record *record,
			uint32_t unreported);
};

struct alarms;

struct alarms *alarms_new(struct clock *clock, struct log *log);
void alarms_free(struct alarms *alarms);
/* One observer, or with NULL none. */
void alarms_observe(struct alarms *alarms, struct alarm_observer *observer);

/* For one that stands, this only brings its text up to date. */
void alarm_raise(struct alarms *alarms, struct alarm_key key, enum alarm_severity severity,
		 const char *format, ...) PRINTF(4, 5);
/* Harmless if it does not stand. */
void alarm_clear(struct alarms *alarms, struct alarm_key key);
/* Between these two, raise the alarms of a kind that still hold: the others are cleared. */
void alarms_doubt(struct alarms *alarms, const char *kind);
void alarms_clear_doubted(struct alarms *alarms);
/* For something that is removed from the configuration. */
void alarms_clear_all_of(struct alarms *alarms, const char *kind, const char *name);

/* Those that stand, oldest first; then, if asked, those that have cleared, latest first. */
void alarms_walk(const struct alarms *alarms, bool with_history,
		 void (*visit)(void *context, const struct alarm_record *record), void *context);
size_t alarms_standing(const struct alarms *alarms, enum alarm_severity severity);

#endif
