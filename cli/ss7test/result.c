// SPDX-License-Identifier: GPL-2.0-or-later
/* Keeps and sums up what a run has found. */
#include "cli/ss7test/result.h"

#include <stdlib.h>

const char *const verdict_names[VERDICT_COUNT] = { "passed", "not checked", "failed" };

void record_check(struct record *record, struct check check)
{
	record->checks = xgrow(record->checks, record->check_count, sizeof(check));
	record->checks[record->check_count++] = check;
}

struct rung *record_rung(struct record *record, enum rung_kind kind, usec_t time)
{
	record->rungs = xgrow(record->rungs, record->rung_count, sizeof(struct rung));
	record->rungs[record->rung_count] = (struct rung){ .kind = kind, .time = time, .cic = -1 };
	return &record->rungs[record->rung_count++];
}

void record_message(struct record *record, enum rung_kind kind, usec_t time,
		    const struct mtp3_header *header, const struct payload *payload)
{
	uint8_t octets[MTP3_HEADER_LENGTH + MTP3_DATA_MAX];
	struct rung *rung = record_rung(record, kind, time);
	const json_t *cic;
	struct unit unit;
	enum fit fit;

	rung->header = *header;
	rung->payload = *payload;
	unit = rung_unit(rung, octets);
	rung->description = describe_unit(&unit, &fit);
	cic = json_object_get(rung->description, "cic");
	if (cic)
		rung->cic = json_integer_value(cic);
}

const char *rung_string(const struct rung *rung, const char *key)
{
	return json_string_value(json_object_get(rung->description, key));
}

struct unit rung_unit(const struct rung *rung, uint8_t octets[MTP3_HEADER_LENGTH + MTP3_DATA_MAX])
{
	struct writer writer = { .room = MTP3_HEADER_LENGTH + MTP3_DATA_MAX };

	writer.start = octets;
	mtp3_header_write(&writer, &rung->header);
	write_octets(&writer, rung->payload.octets, rung->payload.length);
	return (struct unit){ LAYER_MTP3, octets, writer.length, .time = rung->time };
}

enum verdict record_verdict(const struct record *record)
{
	enum verdict verdict = record->check_count ? VERDICT_PASSED : VERDICT_NOT_CHECKED;

	for (size_t i = 0; i < record->check_count; i++)
		verdict = MAX(verdict, record->checks[i].verdict);
	return verdict;
}

void record_free(struct record *record)
{
	for (size_t i = 0; i < record->rung_count; i++) {
		free(record->rungs[i].text);
		json_decref(record->rungs[i].description);
	}
	for (size_t i = 0; i < record->check_count; i++) {
		free(record->checks[i].subject);
		free(record->checks[i].expected);
		free(record->checks[i].seen);
	}
	free(record->rungs);
	free(record->checks);
}

enum verdict result_verdict(const struct result *result)
{
	enum verdict verdict = result->not_run ? VERDICT_NOT_CHECKED : VERDICT_PASSED;

	for (size_t i = 0; i < result->record_count; i++)
		verdict = MAX(verdict, record_verdict(&result->records[i]));
	return verdict;
}

size_t result_count(const struct result *result, enum verdict verdict)
{
	size_t count = 0;

	for (size_t i = 0; i < result->record_count; i++)
		for (size_t c = 0; c < result->records[i].check_count; c++)
			count += result->records[i].checks[c].verdict == verdict;
	return count;
}

size_t report_count(const struct report *report, enum verdict verdict)
{
	size_t count = 0;

	for (size_t i = 0; i < report->count; i++)
		count += result_verdict(&report->results[i]) == verdict;
	return count;
}

void report_free(struct report *report)
{
	for (size_t i = 0; i < report->count; i++) {
		for (size_t r = 0; r < report->results[i].record_count; r++)
			record_free(&report->results[i].records[r]);
		free(report->results[i].records);
		free(report->results[i].not_run);
	}
	free(report->results);
	free(report->stimulus);
}
