// SPDX-License-Identifier: GPL-2.0-or-later
/* Builds a node from its configuration, from the spans upward, and takes it apart downward. */
#include "node.h"

#include <stdlib.h>
#include <string.h>

#include "config/schema.h"
#include "isup/user_part.h"
#include "tup/user_part.h"

static const struct protocol *const protocols[PROTOCOL_COUNT] = {
	[PROTOCOL_ISUP] = &isup_protocol,
	[PROTOCOL_TUP] = &tup_protocol,
};

static bool add_span(struct node *node, const struct section *section, struct error *error)
{
	node->spans[section->index] =
		node->host->open_span(node->host, (const struct span_section *)section, error);
	return node->spans[section->index];
}

static bool may_test(const void *allowed, point_code_t generator)
{
	return point_code_set_has(allowed, generator);
}

static bool add_tester(struct node *node, const struct network_section *network,
		       struct error *error)
{
	const size_t index = network->section.index;
	const struct mt_config config = {
		.network = network->section.name,
		.point_code = network->point_code,
		.accepts = may_test,
		.context = &network->tester_accept,
		.timers = network->tester_timers,
		.clock = node->host->clock,
		.log = node->host->log,
	};

	node->testers[index] = mt_tester_new(node->networks[index], &config, error);
	return node->testers[index];
}

static bool add_network(struct node *node, const struct section *section, struct error *error)
{
	const struct network_section *network = (const struct network_section *)section;
	struct mtp3_network_config config = {
		.name = section->name,
		.indicator = network->indicator,
		.point_code = network->point_code,
		.transfer = network->transfer,
	};

	memcpy(config.timers, network->timers, sizeof(config.timers));
	node->networks[section->index] =
		mtp3_network_new(&config, node->host->clock, node->host->log);
	return add_tester(node, network, error);
}

static bool add_linkset(struct node *node, const struct section *section, struct error *error)
{
	const struct linkset_section *linkset = (const struct linkset_section *)section;
	const struct mtp3_linkset_config config = {
		.name = section->name,
		.adjacent = linkset->adjacent,
		.without_tra = !linkset->expect_tra,
	};

	node->linksets[section->index] =
		mtp3_linkset_add(node->networks[linkset->network->section.index], &config, error);
	return node->linksets[section->index];
}

static bool add_link(struct node *node, const struct section *section, struct error *error)
{
	const struct link_section *wanted = (const struct link_section *)section;
	struct span *span = node->spans[wanted->span->section.index];
	struct node_link *link = &node->links[section->index];
	struct mtp3_link_config config = {
		.name = section->name,
		.slc = wanted->slc,
		.down = !wanted->activate,
	};

	link->config = wanted;
	link->level2 =
		span->ops->open_link(span, wanted->timeslot, section->name, &wanted->level2, error);
	if (!link->level2)
		return false;
	config.level2 = link->level2;
	link->level3 =
		mtp3_link_add(node->linksets[wanted->linkset->section.index], &config, error);
	return link->level3;
}

static bool add_route(struct node *node, const struct section *section, struct error *error)
{
	const struct route_section *route = (const struct route_section *)section;
	struct mtp3_network *network = node->networks[route_network(route)->section.index];

	for (size_t i = 0; i < route->linksets.count; i++) {
		const struct mtp3_route_config config = {
			.destination = route->destination,
			.linkset =
				node->linksets[route->linksets.choices[i].linkset->section.index],
			.priority = route->linksets.choices[i].priority,
		};

		if (!mtp3_route_add(network, &config, error))
			return false;
	}
	return true;
}

static bool (*const builders[SECTION_KIND_COUNT])(struct node *node, const struct section *section,
						  struct error *error) = {
	[SECTION_NETWORK] = add_network, [SECTION_SPAN] = add_span,
	[SECTION_LINKSET] = add_linkset, [SECTION_LINK] = add_link,
	[SECTION_ROUTE] = add_route,
};

static bool build(struct node *node, struct error *error)
{
	for (size_t kind = 0; kind < SECTION_KIND_COUNT; kind++) {
		for (size_t i = 0; builders[kind] && i < node_count(node, kind); i++) {
			const struct section *section = node->config->sections[kind][i];
			struct error cause;

			if (!builders[kind](node, section, &cause))
				return refuse(error, "%s %s: %s", section_specs[kind]->name,
					      section->name, cause.text);
		}
	}
	return true;
}

static bool add_exchange(struct node *node, struct error *error)
{
	const struct exchange_host host = {
		.config = node->config,
		.clock = node->host->clock,
		.log = node->host->log,
		.alarms = node->alarms,
		.store = &node->host->store,
		.spans = node->spans,
		.networks = node->networks,
	};

	node->exchange = exchange_new(&host, protocols, error);
	return node->exchange;
}

struct node *node_new(struct node_host *host, const struct config *config, struct error *error)
{
	struct node *node = xcalloc(1, sizeof(*node));

	node->host = host;
	node->config = config;
	node->started = host->clock->now;
	node->alarms = alarms_new(host->clock, host->log);
	node->spans = xcalloc(node_count(node, SECTION_SPAN), sizeof(*node->spans));
	node->networks = xcalloc(node_count(node, SECTION_NETWORK), sizeof(*node->networks));
	node->testers = xcalloc(node_count(node, SECTION_NETWORK), sizeof(*node->testers));
	node->linksets = xcalloc(node_count(node, SECTION_LINKSET), sizeof(*node->linksets));
	node->links = xcalloc(node_count(node, SECTION_LINK), sizeof(*node->links));
	if (build(node, error) && add_exchange(node, error))
		return node;
	node_free(node);
	return NULL;
}

void node_free(struct node *node)
{
	if (node->exchange)
		exchange_free(node->exchange, protocols);
	for (size_t i = 0; i < node_count(node, SECTION_NETWORK); i++)
		if (node->testers[i])
			mt_tester_free(node->testers[i]);
	for (size_t i = 0; i < node_count(node, SECTION_NETWORK); i++)
		if (node->networks[i])
			mtp3_network_free(node->networks[i]);
	for (size_t i = 0; i < node_count(node, SECTION_LINK); i++)
		if (node->links[i].level2)
			node->links[i].level2->ops->close(node->links[i].level2);
	for (size_t i = 0; i < node_count(node, SECTION_SPAN); i++)
		if (node->spans[i])
			node->spans[i]->ops->close(node->spans[i]);
	alarms_free(node->alarms);
	free(node->links);
	free(node->linksets);
	free(node->testers);
	free(node->networks);
	free(node->spans);
	free(node);
}
