/* SPDX-License-Identifier: GPL-2.0-or-later */
/* A signalling point: everything that a configuration describes, put together. It does no I/O. */
#ifndef NODE_H
#define NODE_H

#include "alarm/alarms.h"
#include "config/config.h"
#include "switch/exchange.h"

/* What a node is given by the daemon, or by a simulation. */
struct node_host {
	struct clock *clock;
	struct log *log;
	struct span *(*open_span)(struct node_host *host, const struct span_section *span,
				  struct error *error);
	/* Asks for the node to be freed, once the present event has been handled. */
	void (*shut_down)(struct node_host *host);
	struct store store;
};

struct node_link {
	const struct link_section *config;
	struct level2 *level2;
	struct mtp3_link *level3;
};

/* Each array is indexed like the sections of its kind. */
struct node {
	struct node_host *host;
	const struct config *config;
	usec_t started;
	struct alarms *alarms;
	struct span **spans;
	struct mtp3_network **networks;
	struct mt_tester **testers; /* one in each network */
	struct mtp3_linkset **linksets;
	struct node_link *links;
	struct exchange *exchange;
};

/* The host and the configuration must outlive the node. */
struct node *node_new(struct node_host *host, const struct config *config, struct error *error);
void node_free(struct node *node);

static inline size_t node_count(const struct node *node, enum section_kind kind)
{
	return node->config->counts[kind];
}

#endif
