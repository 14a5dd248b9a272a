// SPDX-License-Identifier: GPL-2.0-or-later
/* Links and routes of whole nodes, as an operator sees and commands them. */
#include <string.h>

#include "tests/lib/nodes.h"

static struct sim *sim;
static struct sim_client *a, *b;

static void start_pair(const char *a_config, const char *b_config)
{
	sim = begin_simulation();
	a = start_node("a", a_config);
	b = start_node("b", b_config);
}

static void start_two_links(void)
{
	start_pair(NODE_A SECOND_LINK("listen"), NODE_B SECOND_LINK("connect"));
	await_links(a);
	await_links(b);
	sim_run(sim, SECONDS(2));
}

static json_t *on_link(struct sim_client *client, const char *method, const char *name)
{
	return result_of(client, method, json_of("{'name':'%s'}", name));
}

static const char *reason_after(usec_t time)
{
	sim_run(sim, time);
	return text_at(on_link(a, "link.show", "far-0"), "reason");
}

static void damage_timeslot_16(struct sim_cable *cable, size_t from, struct e1_frame *frames,
			       size_t count)
{
	if (from == 1 && cable->sim->clock.now / MILLISECONDS(1) % 100 == 0)
		frames[count - 1].timeslot[16] ^= 0x10;
}

TEST(link_show_names_an_alarm)
{
	start_pair(NODE_A, NODE_B);
	await_links(a);
	sim_cable(sim, "e1")->cut = true;
	assert_contains(reason_after(SECONDS(5)), "alarm");
	assert_string_equal(text_at(on_link(a, "link.show", "far-0"), "level2.last_failure"),
			    "alarm");
	sim_cable(sim, "e1")->cut = false;
	await_links(a);
}

TEST(link_show_names_a_timeslot_without_flags)
{
	start_pair(NODE_A, NODE_B "timeslot = 1\n");
	assert_contains(reason_after(SECONDS(5)), "no flags");
}

TEST(link_show_names_a_far_end_that_sends_only_sios)
{
	start_pair(NODE_A, NODE_B "activate = no\n");
	assert_contains(reason_after(MINUTES(2)), "SIOS");
	on_link(b, "link.up", "far-0");
	await_links(a);
}

TEST(link_show_names_errors_in_proving)
{
	start_pair(NODE_A, NODE_B);
	sim_cable(sim, "e1")->tap = damage_timeslot_16;
	for (int i = 0; i < 10; i++)
		assert_contains(reason_after(MILLISECONDS(i ? 700 : 10000)), "errors");
}

TEST(link_show_names_a_loop)
{
	struct error error;
	struct span *span;

	start_pair(NODE_A,
		   "[network n]\nindicator = national\npoint-code = 1\n[span e1]\nconnect = e1\n");
	span = b->node->node->spans[0];
	span->ops->set_mode(span->ops->open_bearer(span, 16, &error), BEARER_LOOP);
	assert_contains(reason_after(SECONDS(40)), "loop");
}

TEST(link_show_names_the_field_that_fails_the_link_test)
{
	start_pair(NODE_A, ONE_LINK("2-016-4", "2-100-1", "connect = e1"));
	assert_contains(reason_after(SECONDS(40)), "2-016-4");
	assert_contains(reason_after(0), "2-016-3");
}

TEST(a_link_taken_down_hands_its_traffic_over_and_takes_it_back)
{
	start_two_links();
	assert_string_equal(text_at(on_link(a, "link.down", "far-0"), "state"), "down");
	sim_run(sim, SECONDS(30));
	assert_string_equal(text_at(on_link(a, "link.show", "far-0"), "state"), "down");
	assert_string_equal(text_at(on_link(a, "link.show", "far-1"), "sls"), "0-15");
	on_link(a, "link.up", "far-0");
	await_links(a);
	sim_run(sim, SECONDS(2));
	assert_non_null(text_at(on_link(a, "link.show", "far-0"), "sls"));
}

TEST(inhibit_is_answered_when_the_far_end_agrees_and_refused_for_the_last_link)
{
	start_two_links();
	assert_string_equal(text_at(on_link(a, "link.inhibit", "far-0"), "state"), "inhibited");
	assert_true(json_is_true(json_at(on_link(b, "link.show", "far-0"), "remotely_inhibited")));
	assert_contains(refusal_of(a, "link.inhibit", json_of("{'name':'far-1'}")), "2-016-3");
	assert_string_equal(text_at(on_link(a, "link.uninhibit", "far-0"), "state"), "in-service");
}

TEST(inhibiting_goes_on_when_its_client_has_gone)
{
	struct sim_client *passing;

	start_two_links();
	passing = sim_connect(a->node);
	sim_request(passing, "link.inhibit", json_of("{'name':'far-0'}"));
	sim_disconnect(passing);
	sim_run(sim, SECONDS(1));
	assert_string_equal(text_at(on_link(a, "link.show", "far-0"), "state"), "inhibited");
}

TEST(a_blocked_link_is_a_remote_processor_outage_at_the_far_end)
{
	start_two_links();
	on_link(a, "link.block", "far-0");
	sim_run(sim, SECONDS(3));
	assert_true(json_is_true(json_at(on_link(b, "link.show", "far-0"), "remote_outage")));
	on_link(a, "link.unblock", "far-0");
	await_links(b);
}

TEST(route_list_follows_a_destination_beyond_the_adjacent_point)
{
	const json_t *routes;

	start_pair(NODE_A "[route beyond]\ndestination = 2-028-1\nlinksets = far\n", NODE_B);
	await_links(a);
	routes = result_of(a, "route.list", NULL);
	assert_string_equal(text_at(routes, "1.destination"), "2-028-1");
	assert_string_equal(text_at(routes, "1.routes.0.linkset"), "far");
	assert_string_equal(text_at(routes, "1.routes.0.sls"), "0-15");
	sim_cable(sim, "e1")->cut = true;
	sim_run(sim, SECONDS(3));
	assert_string_equal(text_at(result_of(a, "route.list", NULL), "1.state"), "unavailable");
}

int main(void)
{
	return RUN_TESTS();
}
