// SPDX-License-Identifier: GPL-2.0-or-later
/* Both points as whole nodes in this process, in simulated time. */
#include <stdlib.h>
#include <time.h>

#include "cli/ss7test/rig.h"
#include "cli/ss7test/source.h"
#include "sim/sim.h"

struct simulated_rig {
	struct rig rig;
	struct sim sim;
	struct sim_client *clients[POINT_COUNT];
};

static struct simulated_rig *simulated_of(const struct rig *rig)
{
	return container_of(rig, struct simulated_rig, rig);
}

static usec_t now(const struct rig *rig)
{
	return simulated_of(rig)->sim.clock.now + simulated_of(rig)->sim.clock.wall_offset;
}

static json_int_t request(struct rig *rig, enum point point, const char *method, json_t *params)
{
	return sim_request(simulated_of(rig)->clients[point], method, params);
}

static bool deliver_all(struct simulated_rig *simulated)
{
	bool any = false;

	for (enum point point = 0; point < POINT_COUNT; point++) {
		json_t *inbox = simulated->clients[point]->inbox;

		while (json_array_size(inbox)) {
			rig_deliver(&simulated->rig, point, json_incref(json_array_get(inbox, 0)));
			json_array_remove(inbox, 0);
			any = true;
		}
	}
	return any;
}

static void wait_until(struct rig *rig, usec_t deadline)
{
	struct clock *clock = &simulated_of(rig)->sim.clock;
	const usec_t end = deadline - clock->wall_offset;

	while (!deliver_all(simulated_of(rig)) && clock->now < end)
		clock_advance(clock, MIN(clock_next_deadline(clock), end));
}

static bool cut_cable(struct rig *rig, const char *name, bool cut)
{
	struct simulated_rig *simulated = simulated_of(rig);
	struct error error;
	const struct span_section *span = (const void *)config_find(
		simulated->clients[POINT_B]->node->config, SECTION_SPAN, name, &error);

	if (span)
		sim_cable(&simulated->sim, span->listen ? span->listen : span->connect)->cut = cut;
	return span;
}

static void close_rig(struct rig *rig)
{
	sim_destroy(&simulated_of(rig)->sim);
	free(simulated_of(rig));
}

static struct sim_client *start(struct sim *sim, const char *path, struct error *error)
{
	struct sim_node *node = NULL;
	struct source source;

	if (source_open(&source, path, error))
		node = sim_start(sim, path, source.text, error);
	source_close(&source);
	return node ? sim_connect(node) : NULL;
}

struct rig *rig_open_simulated(const char *const configs[POINT_COUNT], struct error *error)
{
	static const struct rig_ops ops = { now, request, wait_until, cut_cable, close_rig };
	struct simulated_rig *simulated = xcalloc(1, sizeof(*simulated));

	simulated->rig = (struct rig){ .ops = &ops, .has_point_a = true };
	sim_init(&simulated->sim);
	simulated->sim.clock.wall_offset = SECONDS(time(NULL));
	for (enum point point = 0; point < POINT_COUNT; point++) {
		simulated->clients[point] = start(&simulated->sim, configs[point], error);
		if (!simulated->clients[point]) {
			close_rig(&simulated->rig);
			return NULL;
		}
	}
	return &simulated->rig;
}
