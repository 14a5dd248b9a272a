/* SPDX-License-Identifier: GPL-2.0-or-later */
/* The bench: what lies between points A and B, and the numbers that sheets refer to by name. */
#ifndef SS7TEST_BENCH_H
#define SS7TEST_BENCH_H

#include "base/parse.h"
#include "base/point_code.h"
#include "cli/ss7test/protocol.h"
#include "cli/ss7test/source.h"

/* Circuits on which point A is set up in one way: a section of the file. */
struct arrangement {
	const struct protocol *protocol;
	const char *name; /* "" for the protocol's ordinary one */
	uint32_t line;
	json_t *values; /* every key, with those that it inherits */

	point_code_t point_a;
	const char *network; /* at B; may be NULL */
	/* If point A is an ss7d: the tester's [dial] section, and its callers' network or NULL. */
	const char *dial, *home;
	struct number_list cics;
	char *span;		      /* at B; NULL if the circuits have no speech path there */
	struct number_list timeslots; /* of each circuit, if there is a span */
	uint16_t unequipped;
	usec_t patience;  /* for something that is due at once */
	usec_t quiet;	  /* after a case, in which nothing more may come */
	usec_t tolerance; /* at each end of a timer's window */
};

struct bench {
	struct source source;
	struct arrangement *arrangements;
	size_t count;
};

/* To be freed even if it fails. */
bool bench_load(struct bench *bench, const char *path, struct error *error);
void bench_free(struct bench *bench);
/* NULL if the bench has none such. */
const struct arrangement *bench_find(const struct bench *bench, const struct protocol *protocol,
				     const char *name);

/* The circuit's place among those of the arrangement, or -1. */
int arrangement_index(const struct arrangement *arrangement, int cic);
/* The text with each $name or ${name} replaced, for the caller to free; or NULL. */
char *arrangement_expand(const struct arrangement *arrangement, const char *text,
			 struct error *error);

#endif
