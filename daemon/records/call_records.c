// SPDX-License-Identifier: GPL-2.0-or-later
/* Formats call records without allocating. No field holds a character that JSON would escape. */
#include "records/call_records.h"

#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>

#include "base/parse.h"
#include "records/record_file.h"

struct call_records {
	struct exchange_observer observer;
	struct exchange *exchange;
	struct record_file *file;
};

struct field {
	char text[96];
};

static struct field time_field(const struct clock *clock, usec_t instant)
{
	struct field field = { "null" };

	if (instant != NEVER)
		snprintf(field.text, sizeof(field.text), "\"%s\"",
			 wall_time_format(instant + clock->wall_offset).text);
	return field;
}

static struct field leg_field(const struct leg *leg)
{
	struct field field = { "null" };

	if (leg->party && leg->party->trunk && leg->circuit)
		snprintf(field.text, sizeof(field.text), "{\"trunk\":\"%s\",\"cic\":%u}",
			 leg->party->name, leg->circuit->cic);
	else if (leg->party)
		snprintf(field.text, sizeof(field.text), "{\"%s\":\"%s\"}",
			 leg->party->trunk ? "trunk" : "local", leg->party->name);
	return field;
}

static void write_record(const struct call_records *records, const struct call *call, usec_t ended,
			 const char *release)
{
	const struct clock *clock = records->exchange->host.clock;
	const usec_t talk = call->answered == NEVER ? 0 : ended - call->answered;
	char line[1024];
	const int length = snprintf(
		line, sizeof(line),
		"{\"version\":%d,\"record\":\"call\",\"id\":%" PRIu32
		",\"started\":%s,\"answered\":%s,\"ended\":%s,"
		"\"seconds\":%" PRId64
		".%03d,\"called\":\"%s\",\"calling\":\"%s\",\"calling_withheld\":%s,"
		"\"from\":%s,\"to\":%s,%s}\n",
		CALL_RECORD_VERSION, call->id, time_field(clock, call->started).text,
		time_field(clock, call->answered).text, time_field(clock, ended).text,
		talk / SECONDS(1), (int)(talk % SECONDS(1) / MILLISECONDS(1)), call->called,
		call->calling, call->calling_restricted ? "true" : "false",
		leg_field(&call->legs[CALLING]).text, leg_field(&call->legs[CALLED]).text, release);

	record_file_add(records->file, line, length);
}

static void call_ended(struct exchange_observer *observer, const struct call *call)
{
	const bool shut_down = call->exchange->service == EXCHANGE_CLOSED;
	struct field release;

	snprintf(release.text, sizeof(release.text),
		 "\"released_by\":\"%s\",\"cause\":%u,\"location\":%u",
		 shut_down ? "shutdown" : releaser_names[call->released_by], call->cause,
		 call->location);
	write_record(container_of(observer, struct call_records, observer), call, call->ended,
		     release.text);
}

struct call_records *call_records_start(struct exchange *exchange, const char *path,
					struct error *error)
{
	struct record_file *file =
		record_file_open(path, exchange->host.clock, exchange->host.alarms, error);
	struct call_records *records;

	if (!file)
		return NULL;
	records = xcalloc(1, sizeof(*records));
	*records = (struct call_records){ .observer.call_ended = call_ended,
					  .exchange = exchange,
					  .file = file };
	list_add_tail(&records->observer.entry, &exchange->observers);
	return records;
}

void call_records_stop(struct call_records *records)
{
	const struct exchange *exchange;
	const struct call *call;
	uint64_t lost;

	if (!records)
		return;
	exchange = records->exchange;
	list_for_each_entry(call, &exchange->pool.active, entry)
		write_record(records, call, exchange->host.clock->now,
			     "\"released_by\":\"shutdown\",\"cause\":null,\"location\":null");
	lost = record_file_close(records->file);
	if (lost)
		log_at(exchange->host.log, LEVEL_ERROR, "daemon", "call-records",
		       "%" PRIu64 " records could not be written, and are lost", lost);
	list_del(&records->observer.entry);
	free(records);
}
