/* SPDX-License-Identifier: GPL-2.0-or-later */
/* Kills a simulated node, and starts its successor. */
#ifndef TESTS_RESTART_H
#define TESTS_RESTART_H

#include <string.h>

#include "journal/keys.h"
#include "journal/layout.h"
#include "tests/isup/rig.h"

#define GAP SECONDS(1)

/* A node that has been killed. */
struct corpse {
	struct sim *sim;
	char name[SECTION_NAME_MAX + 1];
	char config[4096];
	struct journal_medium *medium;
};

static inline struct corpse kill_node(struct sim_client *client)
{
	struct sim_node *node = client->node;
	struct corpse corpse = { .sim = node->sim, .medium = node->host.medium };

	snprintf(corpse.name, sizeof(corpse.name), "%s", node->name);
	snprintf(corpse.config, sizeof(corpse.config), "%s", node->text);
	sim_kill(node);
	return corpse;
}

/* Replaces each occurrence in its configuration. There must be one. */
static inline void edit(struct corpse *corpse, const char *from, const char *to)
{
	char *at = corpse->config;

	assert_non_null(strstr(at, from));
	for (; (at = strstr(at, from)); at += strlen(to)) {
		char *rest = xasprintf("%s%s", to, at + strlen(from));

		snprintf(at, corpse->config + sizeof(corpse->config) - at, "%s", rest);
		free(rest);
	}
}

static inline struct sim_client *revive(const struct corpse *corpse, usec_t after)
{
	sim_run(corpse->sim, after);
	return start_node(corpse->name, corpse->config);
}

static inline struct sim_client *restart(struct sim_client *client)
{
	const struct corpse corpse = kill_node(client);

	return revive(&corpse, GAP);
}

static inline struct journal_header *header_left(const struct corpse *corpse)
{
	return (struct journal_header *)corpse->medium->current;
}

/* West's CIC is given, and east's is the lowest that is free: here they are made to match. */
static inline void set_up_call(struct rig rig, unsigned int cic)
{
	char *iam = xasprintf("%02x00" IAM "02 00" PARIS, cic);

	put(rig.west, iam);
	expect(rig.east, iam);
	free(iam);
}

static inline void pass_back(struct rig rig, unsigned int cic, const char *hex)
{
	char *message = xasprintf("%02x00%s", cic, hex);

	put(rig.east, message);
	expect(rig.west, message);
	free(message);
}

static inline void answered_call(struct rig rig, unsigned int cic)
{
	set_up_call(rig, cic);
	pass_back(rig, cic, ACM);
	pass_back(rig, cic, ANM);
}

static inline json_int_t active_calls(struct sim_client *client)
{
	return number_at(result_of(client, "status", NULL), "calls.active");
}

#define assert_logged(client, text) assert_int_equal(sim_logged((client)->node, text), 1)

#endif
