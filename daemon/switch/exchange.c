// SPDX-License-Identifier: GPL-2.0-or-later
/* Builds the switch from a configuration, and takes it apart. */
#include <stdlib.h>

#include "switch/dial_plan.h"
#include "switch/internal.h"

const struct counter_spec call_counters[CALL_COUNTER_COUNT] = {
	[CALLS_STARTED] = { "started", "calls that have come to the switch" },
	[CALLS_ANSWERED] = { "answered", "calls that were answered" },
	[CALLS_UNANSWERED] = { "unanswered", "calls that ended without an answer" },
	[CALLS_OVERFLOWED] = { "overflowed", "attempts on a trunk that was not the first choice" },
	[CALLS_WITHOUT_ROOM] = { "without-room", "calls refused because too many were in set-up" },
};

static void add_trunks(struct exchange *exchange)
{
	const struct config *config = exchange->host.config;

	exchange->trunk_count = config->counts[SECTION_TRUNK];
	exchange->trunks = xcalloc(exchange->trunk_count, sizeof(*exchange->trunks));
	for (size_t i = 0; i < exchange->trunk_count; i++) {
		struct trunk *trunk = &exchange->trunks[i];

		trunk->exchange = exchange;
		trunk->config = config_section(config, SECTION_TRUNK, i);
		trunk->party.name = trunk->config->section.name;
		trunk->party.trunk = trunk;
		exchange->circuit_count += trunk_size(trunk);
	}
}

static bool open_protocols(struct exchange *exchange, const struct protocol *const *protocols,
			   struct error *error)
{
	for (size_t i = 0; i < PROTOCOL_COUNT; i++) {
		exchange->protocols[i] =
			protocols[i]->open(exchange, exchange->host.networks, error);
		if (!exchange->protocols[i])
			return false;
	}
	for (size_t i = 0; i < exchange->trunk_count; i++)
		exchange->trunks[i].party.ops = &exchange->trunks[i].ops->party;
	return true;
}

struct exchange *exchange_new(const struct exchange_host *host,
			      const struct protocol *const *protocols, struct error *error)
{
	struct exchange *exchange = xcalloc(1, sizeof(*exchange));

	exchange->host = *host;
	exchange->dial_plan = dial_plan_new(host->config);
	exchange->applications = xcalloc(host->config->counts[SECTION_DIAL], sizeof(void *));
	list_init(&exchange->observers);
	log_limit_init(exchange);
	test_lines_init(exchange);
	add_trunks(exchange);
	pool_init(&exchange->pool, exchange->circuit_count);
	if (!circuits_open(exchange, error) || !open_protocols(exchange, protocols, error)) {
		exchange_free(exchange, protocols);
		return NULL;
	}
	blocks_restore(exchange);
	circuits_watch_spans(exchange);
	return exchange;
}

void exchange_free(struct exchange *exchange, const struct protocol *const *protocols)
{
	for (size_t i = 0; i < PROTOCOL_COUNT; i++)
		if (exchange->protocols[i])
			protocols[i]->close(exchange->protocols[i]);
	circuits_close(exchange);
	timer_stop(&exchange->log_limit.period);
	pool_destroy(&exchange->pool);
	dial_plan_free(exchange->dial_plan);
	free(exchange->applications);
	free(exchange->trunks);
	free(exchange);
}

void exchange_circuits_changed(struct exchange *exchange)
{
	struct exchange_observer *observer;

	list_for_each_entry(observer, &exchange->observers, entry)
		if (observer->circuits_changed)
			observer->circuits_changed(observer);
}
