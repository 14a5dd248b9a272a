// SPDX-License-Identifier: GPL-2.0-or-later
/* What an ss7d says of itself: in its notifications, its trace and its list of circuits. */
#include <stdlib.h>

#include "cli/ss7test/socket.h"

#define POLL_INTERVAL MILLISECONDS(20)

/* A new reference to what the event says in answer to the query, or NULL. */
typedef json_t *match_fn(const struct run *run, const struct query *query, json_t *event);

/* An event answers one question only. */
static json_t *await_event(struct socket_driver *socket, struct run *run, const struct query *query,
			   match_fn *match)
{
	const usec_t deadline = rig_now(run->rig) + run->arrangement->patience;
	size_t next = 0;

	do {
		for (; next < json_array_size(socket->events); next++) {
			json_t *found = match(run, query, json_array_get(socket->events, next));

			if (found) {
				json_array_remove(socket->events, next);
				return found;
			}
		}
	} while (rig_wait(run->rig, deadline));
	return NULL;
}

static bool is_the_message(const struct query *query, const json_t *message)
{
	return !strcmp(string_at(message, "type"), query->word) &&
	       integer_at(message, "cic") == query->cic;
}

static json_t *match_notified(UNUSED const struct run *run, const struct query *query,
			      json_t *event)
{
	return among(string_at(event, "method"), "call.*") && is_the_message(query, event) ?
		       json_incref(event) :
		       NULL;
}

static json_t *match_traced(const struct run *run, const struct query *query, json_t *event)
{
	uint8_t octets[2 * MTP3_DATA_MAX];
	struct unit unit = { LAYER_MTP2, octets, .time = UNIT_UNTIMED };
	json_t *description;
	struct error error;
	enum fit fit;

	if (strcmp(string_at(event, "method"), "trace.unit") != 0 ||
	    !parse_hex(string_at(event, "hex"), octets, sizeof(octets), &unit.length, &error))
		return NULL;
	description = describe_unit(&unit, &fit);
	if (integer_at(description, "opc_decimal") == run->header.opc &&
	    is_the_message(query, description))
		return description;
	json_decref(description);
	return NULL;
}

static enum outcome tell_message(json_t *message, const char *otherwise, struct answer *answer)
{
	if (!message) {
		error_set(&answer->words, "%s", otherwise);
		return OUTCOME_NO;
	}
	answer->parameters = json_incref(json_object_get(message, "parameters"));
	answer->complete = true;
	json_decref(message);
	return OUTCOME_YES;
}

enum outcome socket_received(struct socket_driver *socket, struct run *run,
			     const struct query *query, struct answer *answer)
{
	return tell_message(await_event(socket, run, query, match_notified),
			    "none given to its user", answer);
}

enum outcome socket_traced(struct socket_driver *socket, struct run *run, const struct query *query,
			   struct answer *answer)
{
	if (!socket->tracing)
		return OUTCOME_CANNOT;
	return tell_message(await_event(socket, run, query, match_traced), "none in its trace",
			    answer);
}

/* An alert without a CIC is about the whole trunk. */
static json_t *match_alert(UNUSED const struct run *run, const struct query *query, json_t *event)
{
	if (strcmp(string_at(event, "alert"), query->word) != 0 ||
	    json_is_true(json_object_get(event, "cleared")))
		return NULL;
	if (json_object_get(event, "cic") &&
	    (query->cic < integer_at(event, "cic") || query->cic > integer_at(event, "last_cic")))
		return NULL;
	return json_incref(event);
}

enum outcome socket_reports(struct socket_driver *socket, struct run *run,
			    const struct query *query, struct answer *answer)
{
	json_t *alert = await_event(socket, run, query, match_alert);

	if (!alert) {
		error_set(&answer->words, "no such alert");
		return OUTCOME_NO;
	}
	error_set(&answer->words, "\"%s\"", string_at(alert, "text"));
	json_decref(alert);
	return OUTCOME_YES;
}

/* Such as "idle, remote-maintenance", for the caller to free. */
static char *state_of(const json_t *circuit)
{
	char *text = xstrdup(string_at(circuit, "state"));
	const json_t *block;
	size_t index;

	json_array_foreach(json_object_get(circuit, "blocks"), index, block)
		append(&text, ", ", "%s block", json_string_value(block));
	if (json_is_true(json_object_get(circuit, "out_of_service")))
		append(&text, ", ", "out of service");
	return text;
}

static bool state_is(const char *state, const char *word)
{
	static const char *const patterns[][2] = {
		{ "idle", "idle*" },
		{ "busy", "setup*|address-complete*|answered*" },
		{ "locally-blocked", "*, local-*" },
		{ "remotely-blocked", "*, remote-*" },
		{ "out-of-service", "*, out of service" },
	};

	for (size_t i = 0; i < ARRAY_SIZE(patterns); i++)
		if (!strcmp(word, patterns[i][0]))
			return among(state, patterns[i][1]);
	return !strstr(state, " block");
}

/* Leaves in the answer the state of the first circuit that is not as asked, or else of the last. */
static enum outcome judge_states(const json_t *circuits, const struct query *query,
				 struct answer *answer)
{
	int agreeing = 0;
	json_t *circuit;
	size_t index;

	json_array_foreach(circuits, index, circuit) {
		const json_int_t cic = integer_at(circuit, "cic");
		char *state;
		bool agrees;

		if (cic < query->cic || cic > query->last_cic)
			continue;
		state = state_of(circuit);
		agrees = state_is(state, query->word);
		error_set(&answer->words, "%s", state);
		free(state);
		if (!agrees)
			return OUTCOME_NO;
		agreeing++;
	}
	return agreeing > query->last_cic - query->cic ? OUTCOME_YES : OUTCOME_CANNOT;
}

/* It waits before it first looks, since what point B has just sent is still on the link. */
enum outcome socket_shows(struct socket_driver *socket, struct run *run, const struct query *query,
			  struct answer *answer)
{
	const usec_t deadline = rig_now(run->rig) + run->arrangement->patience;
	const char *trunk = socket_trunk(socket, query->cic, &answer->words);
	enum outcome outcome = trunk ? OUTCOME_NO : OUTCOME_CANNOT;

	while (outcome == OUTCOME_NO && !run->rig->interrupted && rig_now(run->rig) < deadline) {
		json_t *circuits;

		rig_sleep(run->rig, POLL_INTERVAL);
		circuits = rig_call(run->rig, POINT_A, "circuit.list",
				    json_pack("{ss}", "trunk", trunk), &answer->words);
		outcome = judge_states(circuits, query, answer);
		json_decref(circuits);
	}
	return outcome;
}
