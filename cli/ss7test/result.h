/* SPDX-License-Identifier: GPL-2.0-or-later */
/* What a run has found: for each case its ladder, and what was expected against what was seen. */
#ifndef SS7TEST_RESULT_H
#define SS7TEST_RESULT_H

#include "cli/decode/describe.h"
#include "cli/ss7test/sheet.h"

/* The verdict of a whole is the greatest of its parts'. */
enum verdict {
	VERDICT_PASSED,
	VERDICT_NOT_CHECKED,
	VERDICT_FAILED,
	VERDICT_COUNT
};

extern const char *const verdict_names[VERDICT_COUNT];

/* Why the checks after a broken sequence were not made. */
#define NOT_REACHED "not reached"

struct check {
	enum verdict verdict;
	uint32_t line;
	char *subject;
	char *expected;
	char *seen; /* or why it was not checked */
};

enum rung_kind {
	RUNG_FROM_A,
	RUNG_FROM_B,
	RUNG_AT_A,
	RUNG_AT_B,
	RUNG_BETWEEN,
};

struct rung {
	enum rung_kind kind;
	usec_t time; /* since 1970 */
	bool faulty;
	char *text; /* of what is not a message */
	/* Of a message. */
	json_t *description;
	int cic; /* -1 if it is too short to have one */
	struct mtp3_header header;
	struct payload payload;
	bool taken; /* a step has accounted for it */
};

struct record {
	const struct sheet_case *sheet_case;
	struct rung *rungs;
	size_t rung_count;
	struct check *checks;
	size_t check_count;
};

struct result {
	const struct sheet *sheet;
	char *not_run; /* why, or NULL */
	usec_t duration;
	struct record *records;
	size_t record_count;
};

/* A whole run. */
struct report {
	bool simulated;
	usec_t started; /* since 1970 */
	char *stimulus; /* how point A was reached */
	point_code_t point_a, point_b;
	struct result *results;
	size_t count;
};

/* Takes the three strings, which are from the heap. */
void record_check(struct record *record, struct check check);
/* Rungs move when one is added. */
struct rung *record_rung(struct record *record, enum rung_kind kind, usec_t time);
void record_message(struct record *record, enum rung_kind kind, usec_t time,
		    const struct mtp3_header *header, const struct payload *payload);
enum verdict record_verdict(const struct record *record);
void record_free(struct record *record);

/* A string of the message's description, or NULL. */
const char *rung_string(const struct rung *rung, const char *key);
/* The message from its SIO on. */
struct unit rung_unit(const struct rung *rung, uint8_t octets[MTP3_HEADER_LENGTH + MTP3_DATA_MAX]);

enum verdict result_verdict(const struct result *result);
size_t result_count(const struct result *result, enum verdict verdict);
size_t report_count(const struct report *report, enum verdict verdict);
void report_free(struct report *report);

#endif
