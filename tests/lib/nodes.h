/* SPDX-License-Identifier: GPL-2.0-or-later */
/* Helpers for tests that run whole nodes under simulated time and drive them by the control API. */
#ifndef TESTS_NODES_H
#define TESTS_NODES_H

#include "sim/sim.h"
#include "tests/lib/test.h"

/* Network "net", span "e1", linkset "far" and link "far-0", to which keys can be appended. */
#define ONE_LINK(own, far, span) \
	"[network net]\nindicator = international\npoint-code = " own "\ntester-accept = " far \
	"\n" \
	"[span e1]\n" span "\n" \
	"[linkset far]\nnetwork = net\nadjacent = " far "\n" \
	"[link far-0]\nlinkset = far\nslc = 0\nspan = e1\n"
#define NODE_A ONE_LINK("2-100-1", "2-016-3", "listen = e1")
#define NODE_B ONE_LINK("2-016-3", "2-100-1", "connect = e1")

/* A second link for those two, on the cable "e1-2". */
#define SECOND_LINK(how) \
	"[span e1-2]\n" how " = e1-2\n[link far-1]\nlinkset = far\nslc = 1\nspan = e1-2\n"

/* Starts a simulation, ending any other. All that the helpers return lasts until it ends. */
struct sim *begin_simulation(void);
void end_simulation(void);

/* Returns a client of the new node. */
struct sim_client *start_node(const char *name, const char *config);
/* Runs until all of the node's links are in service and all of its destinations can be reached. */
void await_links(struct sim_client *client);

/* JSON from a format, in which ' stands for ". */
json_t *json_of(const char *format, ...) PRINTF(1, 2);

/* Each takes the reference to params, which may be NULL, and runs until the reply has come. */
json_t *result_of(struct sim_client *client, const char *method, json_t *params);
const char *refusal_of(struct sim_client *client, const char *method, json_t *params);
/* The result of a request made with sim_request(). */
json_t *await_result(struct sim_client *client, json_int_t id, usec_t patience);
/* The parameters of the next notification of that method, which must come. */
json_t *await_event(struct sim_client *client, const char *method, usec_t patience);

/* A path such as "level2.counters.msus_sent" or "0.state". It must exist. */
json_t *json_at(const json_t *whole, const char *path);
#define text_at(value, path) json_string_value(json_at(value, path))
#define number_at(value, path) json_integer_value(json_at(value, path))

void assert_contains_at(const char *text, const char *part, const char *file, int line);
#define assert_contains(text, part) assert_contains_at(text, part, __FILE__, __LINE__)

#endif
