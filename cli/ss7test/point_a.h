/* SPDX-License-Identifier: GPL-2.0-or-later */
/* The ways of reaching point A. Each query goes to the first that can deal with it. */
#ifndef SS7TEST_POINT_A_H
#define SS7TEST_POINT_A_H

#include "cli/ss7test/rig.h"
#include "cli/ss7test/sheet.h"

#define NO_CIC (-1)

/* A stimulus, or a question. */
struct query {
	const struct verb *verb;
	const char *word;   /* the verb's operand, or NULL */
	int cic, last_cic;  /* NO_CIC for a call that may take any circuit */
	json_t *parameters; /* to give; may be NULL */
	const char *row;    /* asks only whether the message received has this */
};

enum outcome {
	OUTCOME_CANNOT,
	OUTCOME_YES,
	OUTCOME_NO,
};

struct answer {
	enum outcome outcome;
	const char *by;	    /* the driver's name */
	struct error words; /* what was seen, or why not */
	json_t *parameters; /* of a message received, for the caller to release; or NULL */
	bool complete;	    /* what is not among them was absent, and not merely untold */
};

struct run;

struct driver {
	const char *name;
	enum outcome (*ask)(struct driver *driver, struct run *run, const struct query *query,
			    struct answer *answer);
	/* These three may be NULL. */
	bool (*prepare)(struct driver *driver, struct run *run, struct error *error);
	void (*notify)(struct driver *driver, const char *method, json_t *params);
	/* Ends what is left of a case, and forgets it. */
	void (*forget)(struct driver *driver, struct run *run);
	void (*close)(struct driver *driver);
	struct driver *next;
};

struct driver *driver_open_socket(void);
/* The program's name must outlive the driver. */
struct driver *driver_open_hook(const char *program);
struct driver *driver_open_operator(void);

struct answer ask_point_a(struct run *run, const struct query *query);
/* For a query that is only a verb, a word and one circuit. */
struct answer ask_simply(struct run *run, enum verb_id verb, const char *word, int cic);

#endif
