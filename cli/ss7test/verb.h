/* SPDX-License-Identifier: GPL-2.0-or-later */
/* The words that start a step, each declared once: its grammar, its meaning and its prompt. */
#ifndef SS7TEST_VERB_H
#define SS7TEST_VERB_H

#include "base/util.h"

enum verb_id {
	VERB_EXPECT,
	VERB_SEND,
	VERB_WAIT,
	VERB_SPEECH,
	VERB_B_PLAYS,
	VERB_B_HEARS,
	/* Stimuli. */
	VERB_CALLS,
	VERB_FAILS_TO_CALL,
	VERB_DIALS,
	VERB_ACCEPTS,
	VERB_ALERTS,
	VERB_PROGRESSES,
	VERB_ANSWERS,
	VERB_SUSPENDS,
	VERB_RESUMES,
	VERB_TRANSFERS,
	VERB_INQUIRES,
	VERB_RELEASES,
	VERB_PLAYS,
	VERB_BLOCKS,
	VERB_UNBLOCKS,
	VERB_RESETS,
	VERB_CHECKS,
	VERB_LOSES,
	VERB_REGAINS,
	/* Observations. */
	VERB_RECEIVED,
	VERB_TRACED,
	VERB_HEARS,
	VERB_REPORTS,
	VERB_SHOWS,
	VERB_COUNT
};

/* What follows the verb. */
enum operand {
	OPERAND_NONE,
	OPERAND_MESSAGE,
	OPERAND_TIME,
	OPERAND_WORD, /* one of the verb's, or any if it lists none */
	OPERAND_OPTIONAL_WORD,
};

enum option {
	OPTION_ON,
	OPTION_AS,
	OPTION_AFTER,
	OPTION_SINCE,
	OPTION_TIMER,
	OPTION_OPTIONAL,
	OPTION_REPEATED,
	OPTION_COUNT
};

#define OPTION(name) (1U << OPTION_##name)

struct run;
struct step;

/* False if the case cannot go on. */
typedef bool perform_fn(struct run *run, const struct step *step);

struct verb {
	const char *subject; /* "A", "B" or NULL */
	const char *name;
	perform_fn *perform;
	enum operand operand;
	uint32_t options; /* OPTION() of each that it takes */
	const char *const *words;
	const char *message; /* the ISUP message whose parameters a stimulus takes, or NULL */
	bool checks;	     /* its parameters are checks, not values to give */
	bool groups;	     /* it takes several circuits */
	const char *prompt;  /* for an operator at point A */
};

extern const struct verb verbs[VERB_COUNT];

static inline enum verb_id verb_id(const struct verb *verb)
{
	return verb - verbs;
}

#endif
