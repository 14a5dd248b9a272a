/* SPDX-License-Identifier: GPL-2.0-or-later */
/* A pair of nodes with a trunk, for the tests of reload. */
#ifndef TESTS_OPS_RELOADING_H
#define TESTS_OPS_RELOADING_H

#include "tests/lib/nodes.h"

#define TRUNK(far, circuits) \
	"[trunk far]\nnetwork = net\ndestination = " far "\ncircuits = " circuits "\n"
#define A_TRUNK(circuits) TRUNK("2-016-3", circuits)
#define TO_B "[dial 33]\ntrunks = far\n"
#define BASE_A NODE_A A_TRUNK("1-10 on e1") TO_B
#define B_WITH(circuits) \
	NODE_B TRUNK("2-100-1", circuits) "[dial 33]\naction = answer\n[dial 34]\naction = answer\n"
#define BASE_B B_WITH("1-10 on e1")

static struct sim *sim;
static struct sim_client *a, *b;

static inline json_int_t figure(struct sim_client *client, const char *path)
{
	return number_at(result_of(client, "status", NULL), path);
}

static inline void start_pair(const char *a_config, const char *b_config)
{
	sim = begin_simulation();
	a = start_node("a", a_config);
	b = start_node("b", b_config);
	await_links(a);
	await_links(b);
	sim_run(sim, SECONDS(20));
}

static inline bool is_ok(const json_t *result)
{
	return json_is_true(json_at(result, "ok"));
}

static inline json_t *reload(struct sim_client *client, const char *config)
{
	client->node->next_config = config;
	return result_of(client, "reload", NULL);
}

static inline json_t *reloaded(struct sim_client *client, const char *config)
{
	json_t *result = reload(client, config);

	if (!is_ok(result))
		assert_string_equal(text_at(result, "errors.0"), "");
	return result;
}

static inline bool succeeds(json_int_t id)
{
	return is_ok(await_result(a, id, MINUTES(5)));
}

#endif
