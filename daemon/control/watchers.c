// SPDX-License-Identifier: GPL-2.0-or-later
/* Turns changes of spans, links and routes into events. */
#include <stdlib.h>

#include "control/method.h"

struct span_events {
	struct span_watcher watcher;
	struct control *control;
	size_t index;
};

struct network_events {
	struct mtp3_observer observer;
	struct control *control;
	const struct mtp3_network *network;
};

struct watchers {
	struct span_events *spans;
	struct network_events *networks;
};

static void alarm_changed(struct span_watcher *watcher, UNUSED struct span *span)
{
	const struct span_events *events = container_of(watcher, struct span_events, watcher);

	control_event(events->control, "span.alarm",
		      span_summary(events->control->node, events->index));
}

static void link_changed(struct mtp3_observer *observer, struct mtp3_link *link)
{
	struct control *control = container_of(observer, struct network_events, observer)->control;
	const struct node *node = control->node;

	for (size_t i = 0; control_has_listeners(control) && i < node_count(node, SECTION_LINK);
	     i++)
		if (node->links[i].level3 == link)
			control_event(control, "link.state", link_summary(node, &node->links[i]));
}

static void destination_changed(struct mtp3_observer *observer,
				struct mtp3_destination *destination)
{
	const struct network_events *events =
		container_of(observer, struct network_events, observer);

	if (control_has_listeners(events->control))
		control_event(events->control, "route.state",
			      destination_summary(events->network, destination));
}

void watchers_start(struct control *control)
{
	const struct node *node = control->node;
	struct watchers *watchers = xcalloc(1, sizeof(*watchers));

	watchers->spans = xcalloc(node_count(node, SECTION_SPAN), sizeof(*watchers->spans));
	for (size_t i = 0; i < node_count(node, SECTION_SPAN); i++) {
		watchers->spans[i] = (struct span_events){
			.watcher.alarm_changed = alarm_changed,
			.control = control,
			.index = i,
		};
		list_add_tail(&watchers->spans[i].watcher.entry, &node->spans[i]->watchers);
	}
	watchers->networks =
		xcalloc(node_count(node, SECTION_NETWORK), sizeof(*watchers->networks));
	for (size_t i = 0; i < node_count(node, SECTION_NETWORK); i++) {
		watchers->networks[i] = (struct network_events){
			.observer.link_changed = link_changed,
			.observer.destination_changed = destination_changed,
			.control = control,
			.network = node->networks[i],
		};
		mtp3_observe(node->networks[i], &watchers->networks[i].observer);
	}
	control->watchers = watchers;
}

void watchers_stop(struct control *control)
{
	const struct node *node = control->node;

	for (size_t i = 0; i < node_count(node, SECTION_SPAN); i++)
		list_del(&control->watchers->spans[i].watcher.entry);
	for (size_t i = 0; i < node_count(node, SECTION_NETWORK); i++)
		mtp3_observe(node->networks[i], NULL);
	free(control->watchers->spans);
	free(control->watchers->networks);
	free(control->watchers);
}
