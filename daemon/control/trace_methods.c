// SPDX-License-Identifier: GPL-2.0-or-later
/* Sends the links' signal units to the clients that trace them. An untraced link pays nothing. */
#include <stdlib.h>

#include "control/method.h"

/* One for each link. */
struct tap {
	const struct section *link;
	struct level2 *level2; /* known once it has had a tracer */
	const struct clock *clock;
	struct list tracers;
};

/* One client on one link. */
struct tracer {
	struct attachment attachment;
	struct session *session;
	struct tap *tap;
	struct list entry;
};

static void unit_seen(void *context, enum mtp2_direction direction, const uint8_t *unit,
		      size_t length)
{
	const struct tap *tap = context;
	const struct section *link = tap->link;
	const usec_t time = tap->level2->unit_time ?: tap->clock->now;
	json_t *params = json_pack("{so ss si ss so}", "time", json_time(tap->clock, time), "link",
				   link->name, "link_number", link->index, "direction",
				   direction == MTP2_SENT ? "sent" : "received", "hex",
				   json_hex(unit, length));
	struct tracer *tracer;

	list_for_each_entry(tracer, &tap->tracers, entry)
		session_offer(tracer->session, "trace.unit", json_incref(params));
	json_decref(params);
}

static void release_tracer(struct attachment *attachment)
{
	struct tracer *tracer = container_of(attachment, struct tracer, attachment);
	struct level2 *level2 = tracer->tap->level2;

	list_del(&tracer->entry);
	if (list_empty(&tracer->tap->tracers))
		level2->ops->monitor(level2, NULL, NULL);
	free(tracer);
}

static void add_tracer(struct tap *tap, struct level2 *level2, struct session *session)
{
	struct tracer *tracer;

	list_for_each_entry(tracer, &tap->tracers, entry)
		if (tracer->session == session)
			return;
	if (list_empty(&tap->tracers))
		level2->ops->monitor(level2, unit_seen, tap);
	tracer = xcalloc(1, sizeof(*tracer));
	tracer->session = session;
	tracer->tap = tap;
	tracer->attachment.subject = tap->link;
	tap->level2 = level2;
	list_add_tail(&tracer->entry, &tap->tracers);
	session_attach(session, &tracer->attachment, release_tracer);
}

void method_trace(struct request *request)
{
	const struct section *only = NULL;
	json_t *links;

	if (request_has(request, "link")) {
		only = request_section(request, "link", SECTION_LINK);
		if (!only)
			return;
	}
	links = json_array();
	for (size_t i = 0; i < node_count(request->node, SECTION_LINK); i++) {
		if (only && only->index != i)
			continue;
		add_tracer(request->control->taps[i], request->node->links[i].level2,
			   request->session);
		json_array_append_new(links,
				      json_string(request->node->links[i].config->section.name));
	}
	request_reply(request, json_pack("{so}", "links", links));
}

void taps_start(struct control *control)
{
	const struct node *node = control->node;

	REINDEX(node->config, SECTION_LINK, control->taps);
	for (size_t i = 0; i < node_count(node, SECTION_LINK); i++) {
		if (control->taps[i])
			continue;
		control->taps[i] = xcalloc(1, sizeof(struct tap));
		control->taps[i]->link = node->config->sections[SECTION_LINK][i];
		control->taps[i]->clock = node->host->clock;
		list_init(&control->taps[i]->tracers);
	}
}

void taps_let_go(struct control *control, const struct config_change *change)
{
	for (size_t i = 0; i < node_count(control->node, SECTION_LINK); i++)
		if (section_goes(change, control->taps[i]->link))
			free(control->taps[i]);
}

void taps_stop(struct control *control)
{
	for (size_t i = 0; i < node_count(control->node, SECTION_LINK); i++)
		free(control->taps[i]);
	free(control->taps);
}
