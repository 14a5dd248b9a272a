// SPDX-License-Identifier: GPL-2.0-or-later
/* Gives circuits their timeslots, and blocks them while their span is in alarm (D.2.9.2.2). */
#include <stdlib.h>

#include "switch/internal.h"

struct span_circuits {
	struct span_watcher watcher;
	struct circuit *circuits[E1_TIMESLOTS];
	bool blocked;
};

static int compare_cic(const void *key, const void *circuit)
{
	return *(const uint16_t *)key - ((const struct circuit *)circuit)->cic;
}

struct circuit *trunk_circuit(const struct trunk *trunk, uint16_t cic)
{
	return bsearch(&cic, trunk->circuits, trunk_size(trunk), sizeof(*trunk->circuits),
		       compare_cic);
}

const struct circuit *exchange_circuit_at(const struct exchange *exchange, size_t span,
					  uint8_t timeslot)
{
	return exchange->spans[span].circuits[timeslot];
}

/* Each trunk is given all its circuits at once, so that it can use one group message. */
static void alarm_changed(struct span_watcher *watcher, struct span *span)
{
	struct span_circuits *carried = container_of(watcher, struct span_circuits, watcher);
	bool done[E1_TIMESLOTS] = { 0 };

	if (carried->blocked == (span->alarm != SPAN_OK))
		return;
	carried->blocked = !carried->blocked;
	for (size_t first = 0; first < E1_TIMESLOTS; first++) {
		uint16_t cics[E1_TIMESLOTS];
		struct trunk *trunk;
		size_t count = 0;

		if (!carried->circuits[first] || done[first])
			continue;
		trunk = carried->circuits[first]->trunk;
		for (size_t i = first; i < E1_TIMESLOTS; i++) {
			if (carried->circuits[i] && carried->circuits[i]->trunk == trunk) {
				cics[count++] = carried->circuits[i]->cic;
				done[i] = true;
			}
		}
		trunk->ops->block(trunk, ISUP_HARDWARE, carried->blocked, cics, count);
	}
}

static void tone_returned(struct bearer *bearer)
{
	struct circuit *circuit = bearer->user;

	circuit->trunk->ops->tone_returned(circuit);
}

static bool open_circuit(struct trunk *trunk, size_t index, struct error *error)
{
	const struct circuit_config *config = &trunk->config->map.circuits[index];
	struct circuit *circuit = &trunk->circuits[index];
	struct error cause;
	struct span *span;

	*circuit = (struct circuit){ .trunk = trunk, .cic = config->cic };
	if (!config->timeslot)
		return true;
	span = trunk->exchange->host.spans[config->span];
	circuit->bearer = span->ops->open_bearer(span, config->timeslot, &cause);
	if (!circuit->bearer)
		return refuse(error, "trunk %s: CIC %u: %s", trunk->party.name, config->cic,
			      cause.text);
	circuit->bearer->tone_returned = tone_returned;
	circuit->bearer->user = circuit;
	trunk->exchange->spans[config->span].circuits[config->timeslot] = circuit;
	return true;
}

bool circuits_open(struct exchange *exchange, struct error *error)
{
	const size_t span_count = exchange->host.config->counts[SECTION_SPAN];

	exchange->spans = xcalloc(span_count, sizeof(*exchange->spans));
	for (size_t i = 0; i < span_count; i++)
		list_init(&exchange->spans[i].watcher.entry);
	for (size_t i = 0; i < exchange->trunk_count; i++) {
		struct trunk *trunk = &exchange->trunks[i];

		trunk->circuits = xcalloc(trunk_size(trunk), sizeof(*trunk->circuits));
		for (size_t j = 0; j < trunk_size(trunk); j++)
			if (!open_circuit(trunk, j, error))
				return false;
	}
	return true;
}

void circuits_watch_spans(struct exchange *exchange)
{
	for (size_t i = 0; i < exchange->host.config->counts[SECTION_SPAN]; i++) {
		struct span_watcher *watcher = &exchange->spans[i].watcher;
		struct span *span = exchange->host.spans[i];

		watcher->alarm_changed = alarm_changed;
		list_add_tail(&watcher->entry, &span->watchers);
		alarm_changed(watcher, span);
	}
}

void circuits_close(struct exchange *exchange)
{
	for (size_t i = 0; i < exchange->host.config->counts[SECTION_SPAN]; i++)
		list_del(&exchange->spans[i].watcher.entry);
	for (size_t i = 0; i < exchange->trunk_count; i++)
		free(exchange->trunks[i].circuits);
	free(exchange->spans);
}
