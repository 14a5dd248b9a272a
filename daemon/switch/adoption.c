// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * Takes over the circuits and calls of the node that ran before. A circuit that cannot be taken
 * over stays as a new one is, and so is reset; its call is released towards the other leg.
 */
#include "switch/saved.h"

/* Time for the answers that have waited in level 2 to be read, before an overdue timer runs. */
#define TIMER_GRACE MILLISECONDS(200)

enum outcome {
	ADOPTED,
	NOT_SAVED,
	TORN,
	AT_ODDS,
	IN_ALARM,
	CALL_LOST,
	OUTCOME_COUNT
};

static const char *const reset_reasons[OUTCOME_COUNT] = {
	[NOT_SAVED] = "nothing was saved of them",
	[TORN] = "their saved state is torn",
	[AT_ODDS] = "their timeslots or their protocol have changed",
	[IN_ALARM] = "their span has been out of service",
	[CALL_LOST] = "their calls could not be restored",
};

static void log_resets(const struct trunk *trunk, size_t count, enum outcome why)
{
	if (count)
		log_at(trunk->exchange->host.log, why == NOT_SAVED ? LEVEL_NOTICE : LEVEL_WARNING,
		       "trunk", trunk->party.name, "%zu of %zu circuits are reset: %s", count,
		       trunk_size(trunk), reset_reasons[why]);
}

static enum outcome adopt_circuit(struct circuit *circuit, const struct legacy *legacy)
{
	const struct legacy_entry *entry = legacy_find(legacy, circuit_key(circuit));
	struct archive archive;
	uint64_t fitting;

	if (!entry)
		return NOT_SAVED;
	archive = legacy_archive(entry);
	fitting = archive_number(&archive, 0, UINT64_MAX);
	if (archive.bad)
		return TORN;
	if (fitting != circuit_fitting(circuit))
		return AT_ODDS;
	if (circuit->bearer && circuit->bearer->span->alarm != SPAN_OK)
		return IN_ALARM;
	return circuit->trunk->ops->restore(circuit, &archive, TIMER_GRACE) ? ADOPTED : TORN;
}

static size_t adopt_circuits(struct trunk *trunk, const struct legacy *legacy)
{
	size_t counts[OUTCOME_COUNT] = { 0 };

	for (size_t i = 0; i < trunk_size(trunk); i++)
		counts[adopt_circuit(&trunk->circuits[i], legacy)]++;
	for (enum outcome why = NOT_SAVED; why < OUTCOME_COUNT; why++)
		log_resets(trunk, counts[why], why);
	return counts[ADOPTED];
}

/* Calls. */

static const struct network_section *find_network(const struct config *config, uint32_t code)
{
	for (size_t i = 0; i < config->counts[SECTION_NETWORK]; i++)
		if (network_code(config_section(config, SECTION_NETWORK, i)) == code)
			return config_section(config, SECTION_NETWORK, i);
	return NULL;
}

static struct circuit *find_circuit(const struct exchange *exchange, uint64_t key)
{
	const uint16_t cic = key;

	for (size_t i = 0; i < exchange->trunk_count; i++) {
		const struct trunk *trunk = exchange->trunks[i];
		const struct trunk_section *config = trunk->config;

		if (key_towards(KEY_CIRCUIT, config->network, config->destination, cic) == key &&
		    trunk_circuit(trunk, cic))
			return trunk_circuit(trunk, cic);
	}
	return NULL;
}

/* False if the leg is lost. It is then named as far as it can be, for the call's record. */
static bool find_leg(struct call *call, enum side side, const struct call_links *links)
{
	struct exchange *exchange = call->exchange;
	const uint64_t which = links->legs[side].which;
	struct leg *leg = &call->legs[side];

	switch (links->legs[side].party) {
	case SAVED_TRUNK:
		leg->circuit = find_circuit(exchange, which);
		leg->party = leg->circuit ? &leg->circuit->trunk->party : NULL;
		return leg->party && leg->circuit->trunk->ops->adopt_leg(call, side);
	case SAVED_TEST_LINE:
		if (side == CALLED && which >= DIAL_ANSWER && which <= DIAL_RING)
			leg->party = &exchange->test_lines[which];
		return leg->party;
	case SAVED_APPLICATION:
		leg->party = &exchange->unclaimed.application;
		return true;
	case SAVED_OPERATOR:
		/* Its connection has gone, which always ends its calls. */
		leg->party = &exchange->unclaimed.operators;
		return false;
	default:
		return side == CALLED && call->state == CALL_COLLECTING;
	}
}

/* As with a reload, only a call that is past routing can do without its dial entry. */
static bool find_sections(struct call *call, const struct call_links *links)
{
	const struct config *config = call->exchange->host.config;
	const struct network_section *national = find_network(config, links->national_network);
	const struct dial_section *dial =
		(const struct dial_section *)config_find(config, SECTION_DIAL, links->dial, NULL);

	if (national)
		call->national_network = national->section.index;
	if (*links->dial)
		call->dial = dial ?: dial_stand_in(links->connected_restricted);
	if (call->setup) {
		call->setup->origin = find_network(config, links->origin);
		if ((*links->dial && !dial) || (links->origin && !call->setup->origin))
			return false;
	}
	return national || !call->crossing;
}

/* What the switch counts on of any call. */
static bool is_sound(const struct call *call, const struct call_links *links)
{
	const enum saved_party called = links->legs[CALLED].party;

	return call->id && call->started != NEVER &&
	       (call->answered != NEVER) == (call->state == CALL_ANSWERED) &&
	       !call->setup == (call->state >= CALL_ALERTING) &&
	       (*links->dial || called == SAVED_TRUNK || called == SAVED_NOBODY);
}

/* No leg is left to tell, so it ended when the last node was last heard of. */
static void record_lost_call(const struct call *call, usec_t last_alive)
{
	const struct call_ending ending = {
		.time = MAX(last_alive, call->answered == NEVER ? call->started : call->answered),
		.released_by = RELEASED_BY_SWITCH,
		.cause = ISUP_CAUSE_TEMPORARY_FAILURE,
		.location = ISUP_LOCATION_LOCAL_PUBLIC,
	};

	call_report_end(call, &ending);
}

/* True if it goes on. */
static bool adopt_call(struct exchange *exchange, const struct legacy_entry *entry,
		       usec_t last_alive)
{
	struct archive archive = legacy_archive(entry);
	struct call_setup setup = { 0 };
	struct call saved = { .exchange = exchange, .setup = &setup, .id = entry->key }, *call;
	struct call_links links = { 0 };
	bool whole, on_a_circuit = false, kept[SIDE_COUNT];

	keep_call(&archive, &saved, &links);
	if (!archive_read_whole(&archive) || !is_sound(&saved, &links))
		return false;
	whole = find_sections(&saved, &links);
	for (enum side side = CALLING; side < SIDE_COUNT; side++) {
		kept[side] = find_leg(&saved, side, &links);
		whole &= kept[side];
		on_a_circuit |= kept[side] && saved.legs[side].circuit;
	}
	call = whole || on_a_circuit ? call_revive(&saved) : NULL;
	if (!call) {
		record_lost_call(&saved, last_alive);
		return false;
	}
	for (enum side side = CALLING; side < SIDE_COUNT; side++)
		if (kept[side] && call->legs[side].circuit)
			call->legs[side].circuit->call = call;
	if (whole && (on_a_circuit || !admit_without_circuit(call)))
		path_update(call);
	else
		call_clear(call, ISUP_CAUSE_TEMPORARY_FAILURE);
	return call->id;
}

static void reset_orphans(struct trunk *trunk)
{
	uint16_t cics[ISUP_CIC_MAX + 1];
	size_t count = 0;

	for (size_t i = 0; i < trunk_size(trunk); i++)
		if (!trunk->circuits[i].call && circuit_info(&trunk->circuits[i]).call)
			cics[count++] = trunk->circuits[i].cic;
	log_resets(trunk, count, CALL_LOST);
	if (count)
		trunk->ops->reset(trunk, cics, count);
}

void adoption_take_over(struct exchange *exchange, const struct legacy *legacy)
{
	const struct legacy_entry *last_id = legacy_find(legacy, key_of(KEY_LAST_CALL_ID, 0));
	size_t circuits = 0, calls = 0, adopted = 0;

	for (size_t i = 0; i < exchange->trunk_count && !legacy->stale; i++)
		circuits += adopt_circuits(exchange->trunks[i], legacy);
	for (size_t i = 0; i < legacy->count; i++) {
		if (kind_of_key(legacy->entries[i].key) != KEY_CALL)
			continue;
		calls++;
		adopted += adopt_call(exchange, &legacy->entries[i], legacy->last_alive);
	}
	for (size_t i = 0; i < exchange->trunk_count; i++)
		reset_orphans(exchange->trunks[i]);
	if (last_id) {
		struct archive archive = legacy_archive(last_id);

		KEEP(&archive, exchange->pool.last_id, UINT32_MAX);
	}
	unclaimed_start_waiting(exchange);
	log_at(exchange->host.log, adopted < calls ? LEVEL_WARNING : LEVEL_NOTICE, "restart", NULL,
	       "adopted %zu of %zu circuits and %zu of %zu calls", circuits,
	       exchange->circuit_count, adopted, calls);
}

/*
 * A fault that made a block is found again if it lasts. A lost pilot does not show as a block, and
 * to say that it is back does nothing to a circuit that never lost it.
 */
static bool is_to_be_unblocked(const struct circuit *circuit, enum isup_blocking kind)
{
	const bool blocked = circuit_info(circuit).locally_blocked[kind];

	if (kind == ISUP_HARDWARE)
		return blocked || circuit->trunk->config->pilot;
	return blocked && !circuit->blocked && !circuit->trunk->exchange->blocks_unreadable;
}

void adoption_lift_blocks(struct trunk *trunk)
{
	uint16_t cics[ISUP_CIC_MAX + 1];

	for (enum isup_blocking kind = ISUP_MAINTENANCE; kind <= ISUP_HARDWARE; kind++) {
		size_t count = 0;

		for (size_t i = 0; i < trunk_size(trunk); i++) {
			const struct circuit *circuit = &trunk->circuits[i];

			if (is_to_be_unblocked(circuit, kind))
				cics[count++] = circuit->cic;
		}
		if (count)
			trunk->ops->block(trunk, kind, false, cics, count);
	}
}
