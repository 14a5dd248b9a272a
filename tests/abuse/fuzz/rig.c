// SPDX-License-Identifier: GPL-2.0-or-later
/* As cli/ss7test/rig_simulated.c, but on the fuzzer's cables and within its limit on steps. */
#include "tests/abuse/fuzz/rig.h"

#include "tests/abuse/fuzz/network.h"

#define SUITES "../../../../suites/" /* from NODES_FOLDER */

static usec_t now(UNUSED const struct rig *rig)
{
	return network.sim.clock.now;
}

static json_int_t request(UNUSED struct rig *rig, enum point point, const char *method,
			  json_t *params)
{
	return sim_request(network.clients[point], method, params);
}

static void wait_until(struct rig *rig, usec_t deadline)
{
	bool delivered = false;

	for (enum point point = 0; point < POINT_COUNT; point++) {
		json_t *inbox = network.clients[point]->inbox;

		for (; json_array_size(inbox); json_array_remove(inbox, 0), delivered = true)
			rig_deliver(rig, point, json_incref(json_array_get(inbox, 0)));
	}
	if (!network.steps_left)
		error_set(&rig->broken, "the sheet takes too long");
	else if (!delivered && network.steps_left--)
		cables_step(&network.sim, deadline);
}

static void close_rig(UNUSED struct rig *rig)
{
	network_end();
}

struct rig rig_for_sheets(bool isup)
{
	static const struct rig_ops ops = {
		.now = now, .request = request, .wait = wait_until, .close = close_rig
	};

	network_begin();
	network_add(isup ? SUITES "simulation/a.conf" : SUITES "q783/a.conf");
	network_add(isup ? SUITES "simulation/b.conf" : SUITES "q783/b.conf");
	return (struct rig){ .ops = &ops, .has_point_a = true };
}
