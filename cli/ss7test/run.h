/* SPDX-License-Identifier: GPL-2.0-or-later */
/* Plays point B through a sheet, step by step, and judges what point A does. */
#ifndef SS7TEST_RUN_H
#define SS7TEST_RUN_H

#include "cli/ss7test/point_a.h"
#include "cli/ss7test/result.h"

#define CIC_COUNT 4096

/* What a case has done with a circuit. */
struct circuit_use {
	usec_t latest;	  /* its last message or stimulus that a step dealt with, or 0 */
	bool claimed;	  /* a label stands for it */
	bool to_reset;	  /* after the case */
	bool playing;	  /* point B sends something on its timeslot */
	bool blocked;	  /* at point A, by a stimulus */
	bool span_lost;	  /* likewise */
	bool bearer_lost; /* likewise */
};

/* A step that more messages may still match: an optional one, or one that is repeated. */
struct open_step {
	const struct step *step;
	usec_t latest; /* when it was last matched, or 0 */
};

/* It starts afresh with each case. */
struct progress {
	int cics[LABEL_COUNT];
	struct circuit_use uses[CIC_COUNT];
	usec_t latest;	 /* the greatest of the circuits' */
	usec_t *moments; /* of each step of the sheet */
	struct open_step *open;
	size_t open_count;
};

struct run {
	struct rig *rig;
	struct driver *drivers;
	const struct bench *bench;
	bool *prepared;			  /* for each arrangement of the bench */
	const struct arrangement *joined; /* the one that the header is for */

	const struct sheet *sheet;
	const struct sheet_case *sheet_case;
	const struct arrangement *arrangement;
	struct mtp3_header header; /* of what point B sends */
	struct record *record;	   /* takes the messages */
	struct record backstage;   /* the record between cases */
	struct progress progress;
};

/* Takes the drivers. */
struct run *run_new(struct rig *rig, struct driver *drivers, const struct bench *bench);
void run_free(struct run *run);
/* False, with no test run, if point B cannot reach point A. */
bool run_prepare(struct run *run, const struct arrangement *arrangement, struct error *error);
void run_sheet(struct run *run, const struct sheet *sheet, struct result *result);

/* run.c: these return whether the verdict is a pass. */
bool judge(struct run *run, const struct step *step, enum verdict verdict, const char *subject,
	   const char *expected, const char *seen, ...) PRINTF(6, 7);
bool give_up(struct run *run, const struct step *step, const char *why);
void note(struct run *run, enum rung_kind kind, const char *format, ...) PRINTF(3, 4);
void mark_moment(struct run *run, const struct step *step, int cic, usec_t time);

/* circuits.c */
bool is_controlled(const struct run *run, int cic);
/* The step's first circuit, or NO_CIC if its label has none yet. */
int step_cic(const struct run *run, const struct step *step);
void bind_label(struct run *run, const struct step *step, int cic);
/* Chooses a circuit if need be. Gives up, with NO_CIC, if the bench has none to suit. */
int need_cic(struct run *run, const struct step *step);

/* point_b.c */
bool point_b_join(struct run *run, struct error *error);
void point_b_receive(struct run *run, const json_t *params);
bool point_b_send(struct run *run, const struct payload *payload, struct error *error);
bool point_b_play(struct run *run, int cic, const char *signal, struct error *error);
/* What bearer.listen says, or NULL. */
json_t *point_b_listen(struct run *run, int cic, struct error *error);

/* tidy.c */
bool tidy_arrangement(struct run *run, struct error *error);
bool tidy_before(struct run *run, struct error *error);
bool tidy_after(struct run *run, const struct record *record, struct error *error);

/* sequence.c */
perform_fn perform_expect, perform_send, perform_wait;
/* Waits, and fails for each message on any circuit that no step has accounted for. */
bool expect_nothing(struct run *run, const struct step *step, usec_t duration, const char *subject);

/* fields.c */
void check_message(struct run *run, const struct step *step, struct rung *rung);
perform_fn perform_received;

/* stimulus.c */
perform_fn perform_stimulus, perform_fails_to_call, perform_observation;
bool judge_answer(struct run *run, const struct step *step, const char *subject,
		  const char *expected, const struct answer *answer);

/* speech.c */
perform_fn perform_speech, perform_a_hears, perform_b_hears, perform_b_plays;

#endif
