// SPDX-License-Identifier: GPL-2.0-or-later
/* Takes out of the switch what a change of configuration removes. */
#include <stdlib.h>

#include "switch/internal.h"

static const struct dial_section removed_entry = { .section = { .kind = SECTION_DIAL,
								.name = "-" } };
static const struct dial_section removed_restricted_entry = {
	.section = { .kind = SECTION_DIAL, .name = "-" },
	.connected_restricted = true,
};

const struct dial_section *dial_stand_in(bool connected_restricted)
{
	return connected_restricted ? &removed_restricted_entry : &removed_entry;
}

static bool entry_goes(const struct call *call, const struct config_change *change)
{
	return call->dial && call->dial != &removed_entry &&
	       call->dial != &removed_restricted_entry &&
	       section_goes(change, &call->dial->section);
}

static bool is_lost(const struct call *call, const struct config_change *change)
{
	const struct call_setup *setup = call->setup;

	for (size_t side = 0; side < SIDE_COUNT; side++) {
		const struct leg *leg = &call->legs[side];
		const struct trunk *trunk = leg->party ? leg->party->trunk : NULL;

		if (trunk &&
		    (leg->circuit ? circuit_goes(change, trunk->config, leg->circuit->cic) :
				    section_goes(change, &trunk->config->section)))
			return true;
	}
	if (call->crossing && !change->successors[SECTION_NETWORK][call->national_network])
		return true;
	return setup && (entry_goes(call, change) ||
			 (setup->origin && section_goes(change, &setup->origin->section)) ||
			 (setup->wishes.trunk &&
			  section_goes(change, &setup->wishes.trunk->config->section)));
}

size_t exchange_calls_lost_by(const struct exchange *exchange, const struct config_change *change)
{
	const struct call *call;
	size_t count = 0;

	list_for_each_entry(call, &exchange->pool.active, entry)
		count += is_lost(call, change);
	return count;
}

/* Those that a failed reload has only just added, and takes away again, are no loss. */
bool trunk_loses_circuits(const struct trunk *trunk, const struct config_change *change)
{
	for (size_t i = 0; i < trunk_size(trunk); i++) {
		const struct circuit *circuit = &trunk->circuits[i];

		if (!circuit->is_new && !circuit->removed &&
		    circuit_goes(change, trunk->config, circuit->cic))
			return true;
	}
	return false;
}

/* Ending one call may end others, so the list is not walked meanwhile. */
void exchange_release_for(struct exchange *exchange, const struct config_change *change)
{
	call_id_t *ids = xcalloc(exchange->pool.active_count, sizeof(*ids));
	struct call *call;
	size_t count = 0;

	list_for_each_entry(call, &exchange->pool.active, entry)
		if (is_lost(call, change))
			ids[count++] = call->id;
	for (size_t i = 0; i < count; i++) {
		call = call_find(exchange, ids[i]);
		if (call)
			call_clear(call, ISUP_CAUSE_TEMPORARY_FAILURE);
	}
	free(ids);
}

static void remove_circuit(struct circuit *circuit)
{
	struct trunk *trunk = circuit->trunk;

	if (trunk->ops)
		trunk->ops->remove_circuit(circuit);
	circuit_clear_conditions(circuit);
	if (circuit->bearer)
		circuit->bearer->span->ops->close_bearer(circuit->bearer);
	circuit->bearer = NULL;
	circuit->removed = true;
}

static void withdraw_trunk(struct trunk *trunk, const struct config_change *change)
{
	for (size_t i = 0; i < trunk_size(trunk); i++)
		if (!trunk->circuits[i].removed &&
		    circuit_goes(change, trunk->config, trunk->circuits[i].cic))
			remove_circuit(&trunk->circuits[i]);
	if (!section_goes(change, &trunk->config->section))
		return;
	if (trunk->ops)
		trunk->ops->remove(trunk);
	alarms_clear_all_of(trunk->exchange->host.alarms, "trunk", trunk->party.name);
	trunk_free(trunk);
}

void exchange_withdraw(struct exchange *exchange, const struct config_change *change)
{
	struct exchange_observer *observer;
	struct call *call;

	exchange_release_for(exchange, change);
	list_for_each_entry(call, &exchange->pool.active, entry) {
		if (entry_goes(call, change))
			call->dial = dial_stand_in(call->dial->connected_restricted);
		if (call->crossing)
			call->national_network =
				change->successors[SECTION_NETWORK][call->national_network]->index;
	}
	list_for_each_entry(observer, &exchange->observers, entry)
		if (observer->circuits_moving)
			observer->circuits_moving(observer);
	circuits_unwatch_spans(exchange);
	for (size_t i = 0; i < exchange->trunk_count; i++)
		withdraw_trunk(exchange->trunks[i], change);
}
