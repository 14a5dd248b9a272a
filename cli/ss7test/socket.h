/* SPDX-License-Identifier: GPL-2.0-or-later */
/* Point A as an ss7d: the tester is an application of it, and its maintenance staff. */
#ifndef SS7TEST_SOCKET_H
#define SS7TEST_SOCKET_H

#include "cli/ss7test/run.h"

struct socket_driver {
	struct driver driver;
	bool following, tracing;
	json_t *trunks; /* the name of each circuit's, by CIC as text */
	/* Of the present case. */
	json_t *calls;	/* the CIC of each that is up, by its id as text */
	json_t *events; /* notifications that no question has used, with "method" added */
};

typedef enum outcome socket_fn(struct socket_driver *socket, struct run *run,
			       const struct query *query, struct answer *answer);

/* socket_questions.c */
socket_fn socket_received, socket_traced, socket_reports, socket_shows;

static inline json_int_t integer_at(const json_t *object, const char *key)
{
	return json_integer_value(json_object_get(object, key));
}

/* "" if it is not a string. */
static inline const char *string_at(const json_t *object, const char *key)
{
	const char *text = json_string_value(json_object_get(object, key));

	return text ? text : "";
}

/* NULL, with the reason, if point A has no such circuit towards point B. */
const char *socket_trunk(const struct socket_driver *socket, int cic, struct error *error);

#endif
