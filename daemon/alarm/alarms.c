// SPDX-License-Identifier: GPL-2.0-or-later
/* Keeps the alarms, and limits how often each is reported. */
#include "alarm/alarms.h"

#include <search.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

#define REPORTS_IN_A_WINDOW 6
#define WINDOW MINUTES(1)

const char *const alarm_severity_names[ALARM_SEVERITY_COUNT] = {
	[ALARM_MINOR] = "minor",
	[ALARM_MAJOR] = "major",
	[ALARM_CRITICAL] = "critical",
};

/* It is kept while it stands, and until the window in which it cleared has ended. */
struct alarm {
	struct alarm_key key; /* first, for the tree */
	struct alarms *alarms;
	struct alarm_record record;
	struct list standing;
	bool doubted;
	struct timer window;
	uint32_t changes; /* in this window */
};

struct alarms {
	struct clock *clock;
	struct log *log;
	struct alarm_observer *observer;
	void *tree;
	struct list standing;
	size_t counts[ALARM_SEVERITY_COUNT];
	struct alarm_record history[ALARM_HISTORY];
	size_t cleared;
};

/* A section is the same one after a reload has changed the letter case of its name. */
static int compare_keys(const void *left, const void *right)
{
	const struct alarm_key *a = left, *b = right;

	return strcasecmp(a->name, b->name) ?: strcmp(a->kind, b->kind) ?: strcmp(a->type, b->type);
}

static bool stands(const struct alarm *alarm)
{
	return !list_empty(&alarm->standing);
}

static void free_alarm(void *memory)
{
	struct alarm *alarm = memory;

	timer_stop(&alarm->window);
	free(alarm);
}

static void log_change(const struct alarm *alarm, uint32_t unreported)
{
	const struct alarm_record *record = &alarm->record;
	const struct alarms *alarms = alarm->alarms;
	char remark[64] = "";

	if (unreported)
		snprintf(remark, sizeof(remark), " (after %u changes that were not logged)",
			 unreported);
	if (stands(alarm))
		log_at(alarms->log,
		       record->severity == ALARM_CRITICAL ? LEVEL_ERROR : LEVEL_WARNING,
		       record->kind, record->name, "%s alarm %s: %s%s",
		       alarm_severity_names[record->severity], record->type, record->text, remark);
	else
		log_at(alarms->log, LEVEL_NOTICE, record->kind, record->name, "alarm %s cleared%s",
		       record->type, remark);
}

static void report(const struct alarm *alarm, uint32_t unreported)
{
	struct alarm_observer *observer = alarm->alarms->observer;

	if (!alarm->key.unlogged)
		log_change(alarm, unreported);
	if (observer)
		observer->changed(observer, &alarm->record, unreported);
}

/* One that was held back gets a single report in each window, until it has been quiet for one. */
static void window_ended(struct timer *timer)
{
	struct alarm *alarm = container_of(timer, struct alarm, window);

	if (alarm->changes > REPORTS_IN_A_WINDOW) {
		report(alarm, alarm->changes - REPORTS_IN_A_WINDOW - 1);
		alarm->changes = REPORTS_IN_A_WINDOW;
		timer_start(timer, WINDOW);
	} else if (stands(alarm)) {
		alarm->changes = 0;
	} else {
		tdelete(alarm, &alarm->alarms->tree, compare_keys);
		free_alarm(alarm);
	}
}

static void changed(struct alarm *alarm)
{
	if (!timer_running(&alarm->window))
		timer_start(&alarm->window, WINDOW);
	if (++alarm->changes <= REPORTS_IN_A_WINDOW)
		report(alarm, 0);
}

static struct alarm *find(const struct alarms *alarms, const struct alarm_key *key)
{
	struct alarm *const *found = tfind(key, &alarms->tree, compare_keys);

	return found ? *found : NULL;
}

static struct alarm *add(struct alarms *alarms, const struct alarm_key *key)
{
	struct alarm *alarm = xcalloc(1, sizeof(*alarm));

	alarm->key = (struct alarm_key){ key->kind, alarm->record.name, key->type, key->unlogged };
	alarm->alarms = alarms;
	alarm->record.kind = key->kind;
	alarm->record.type = key->type;
	snprintf(alarm->record.name, sizeof(alarm->record.name), "%s", key->name);
	list_init(&alarm->standing);
	timer_init(&alarm->window, alarms->clock, window_ended);
	if (!tsearch(alarm, &alarms->tree, compare_keys))
		abort();
	return alarm;
}

void alarm_raise(struct alarms *alarms, struct alarm_key key, enum alarm_severity severity,
		 const char *format, ...)
{
	struct alarm *alarm = find(alarms, &key) ?: add(alarms, &key);
	va_list arguments;

	va_start(arguments, format);
	vsnprintf(alarm->record.text, sizeof(alarm->record.text), format, arguments);
	va_end(arguments);
	alarm->doubted = false;
	if (stands(alarm))
		return;
	alarm->record.severity = severity;
	alarm->record.raised = alarms->clock->now;
	alarm->record.cleared = NEVER;
	list_add_tail(&alarm->standing, &alarms->standing);
	alarms->counts[severity]++;
	changed(alarm);
}

void alarm_clear(struct alarms *alarms, struct alarm_key key)
{
	struct alarm *alarm = find(alarms, &key);

	if (!alarm || !stands(alarm))
		return;
	alarm->record.cleared = alarms->clock->now;
	list_del(&alarm->standing);
	alarms->counts[alarm->record.severity]--;
	alarms->history[alarms->cleared++ % ALARM_HISTORY] = alarm->record;
	changed(alarm);
}

void alarms_doubt(struct alarms *alarms, const char *kind)
{
	struct alarm *alarm;

	list_for_each_entry(alarm, &alarms->standing, standing)
		alarm->doubted |= !strcmp(alarm->key.kind, kind);
}

void alarms_clear_doubted(struct alarms *alarms)
{
	struct alarm *alarm;

	list_for_each_entry_safe(alarm, &alarms->standing, standing)
		if (alarm->doubted)
			alarm_clear(alarms, alarm->key);
}

void alarms_clear_all_of(struct alarms *alarms, const char *kind, const char *name)
{
	struct alarm *alarm;

	list_for_each_entry_safe(alarm, &alarms->standing, standing)
		if (!strcmp(alarm->key.kind, kind) && !strcasecmp(alarm->key.name, name))
			alarm_clear(alarms, alarm->key);
}

void alarms_walk(const struct alarms *alarms, bool with_history,
		 void (*visit)(void *context, const struct alarm_record *record), void *context)
{
	const struct alarm *alarm;

	list_for_each_entry(alarm, &alarms->standing, standing)
		visit(context, &alarm->record);
	for (size_t age = 1; with_history && age <= MIN(alarms->cleared, ALARM_HISTORY); age++)
		visit(context, &alarms->history[(alarms->cleared - age) % ALARM_HISTORY]);
}

size_t alarms_standing(const struct alarms *alarms, enum alarm_severity severity)
{
	return alarms->counts[severity];
}

struct alarms *alarms_new(struct clock *clock, struct log *log)
{
	struct alarms *alarms = xcalloc(1, sizeof(*alarms));

	alarms->clock = clock;
	alarms->log = log;
	list_init(&alarms->standing);
	return alarms;
}

void alarms_observe(struct alarms *alarms, struct alarm_observer *observer)
{
	alarms->observer = observer;
}

void alarms_free(struct alarms *alarms)
{
	tdestroy(alarms->tree, free_alarm);
	free(alarms);
}
