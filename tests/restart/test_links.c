// SPDX-License-Identifier: GPL-2.0-or-later
/* Links and routes across a restart, seen from the adjacent points. */
#include "tests/restart/restart.h"

static struct sim *sim;
static struct sim_client *a, *b;

static void start_pair(void)
{
	sim = begin_simulation();
	a = start_node("a", NODE_A SECOND_LINK("listen"));
	b = start_node("b", NODE_B SECOND_LINK("connect"));
	await_links(a);
	await_links(b);
	sim_run(sim, SECONDS(1));
}

static json_t *link_of(struct sim_client *node, const char *name)
{
	return result_of(node, "link.show", json_of("{'name': '%s'}", name));
}

static void assert_undisturbed(struct sim_client *node, const char *name)
{
	assert_int_equal(number_at(link_of(node, name), "level2.counters.alignments"), 1);
	assert_int_equal(sim_logged(node->node, "is unavailable"), 0);
	assert_int_equal(sim_logged(node->node, "TRA"), 0);
}

static json_int_t start_test(struct sim_client *from, const char *to)
{
	return sim_request(from, "mt.start",
			   json_of("{'dpc': '%s', 'rate': 100, 'duration': 10}", to));
}

static void assert_test_passes(struct sim_client *from, json_int_t request)
{
	const json_t *ok = json_at(await_result(from, request, SECONDS(30)), "ok");

	assert_true(json_is_true(ok));
}

TEST(the_far_end_sees_nothing_but_a_link_test)
{
	json_int_t received;

	start_pair();
	received = number_at(link_of(b, "far-0"), "level2.counters.msus_received");
	a = restart(a);
	sim_run(sim, SECONDS(5));
	assert_int_equal(number_at(link_of(b, "far-0"), "level2.counters.msus_received"),
			 received + 1);
	assert_undisturbed(b, "far-0");
	assert_undisturbed(b, "far-1");
	assert_string_equal(text_at(link_of(a, "far-1"), "state"), "in-service");
}

TEST(adopted_links_change_over_with_no_loss)
{
	json_int_t request;

	start_pair();
	a = restart(a);
	request = start_test(a, "2-016-3");
	sim_run(sim, SECONDS(3));
	sim_cable(sim, "e1")->cut = true;
	sim_run(sim, SECONDS(2));
	sim_cable(sim, "e1")->cut = false;
	assert_test_passes(a, request);
}

TEST(a_link_that_failed_meanwhile_is_aligned_again_and_the_other_is_adopted)
{
	struct corpse corpse;

	start_pair();
	corpse = kill_node(a);
	sim_cable(sim, "e1")->cut = true;
	sim_run(sim, MILLISECONDS(100));
	sim_cable(sim, "e1")->cut = false;
	a = revive(&corpse, GAP);
	assert_logged(a, "adopted 1 of 2 links");
	await_links(a);
	assert_undisturbed(b, "far-1");
}

TEST(an_inhibition_and_an_operators_link_down_stand)
{
	start_pair();
	result_of(b, "link.inhibit", json_of("{'name': 'far-1'}"));
	sim_run(sim, SECONDS(2));
	a = restart(a);
	sim_run(sim, SECONDS(5));
	assert_string_equal(text_at(link_of(a, "far-1"), "state"), "inhibited");
	assert_string_equal(text_at(link_of(b, "far-1"), "state"), "inhibited");
	result_of(b, "link.uninhibit", json_of("{'name': 'far-1'}"));
	result_of(a, "link.down", json_of("{'name': 'far-0'}"));
	sim_run(sim, SECONDS(2));
	a = restart(a);
	sim_run(sim, SECONDS(15));
	assert_string_equal(text_at(link_of(a, "far-0"), "state"), "down");
	assert_undisturbed(b, "far-1");
}

TEST(a_node_is_not_settled_while_it_holds_messages_for_a_changeover)
{
	start_pair();
	assert_true(node_is_settled(a->node->node));
	result_of(a, "link.down", json_of("{'name': 'far-0'}"));
	assert_false(node_is_settled(a->node->node));
	sim_run(sim, SECONDS(1));
	assert_true(node_is_settled(a->node->node));
}

TEST(links_whose_hold_has_run_out_recover_from_their_processor_outage)
{
	struct corpse corpse;

	start_pair();
	corpse = kill_node(a);
	for (size_t i = 0; i < 2; i++) {
		/* What the module does. */
		struct soft_span *span = &sim_cable(sim, i ? "e1-2" : "e1")->ends[0]->soft;

		mtp2_command(span->links[16]->engine, MTP2_COMMAND_LOCAL_OUTAGE, 0);
	}
	sim_run(sim, SECONDS(5));
	assert_string_equal(text_at(link_of(b, "far-0"), "state"), "blocked");
	a = revive(&corpse, GAP);
	await_links(b);
	assert_int_equal(number_at(link_of(b, "far-0"), "level2.counters.alignments"), 1);
	assert_test_passes(b, start_test(b, "2-100-1"));
}

/* Point a (1) reaches c (3) through b (2), a transfer point. */
#define POINT(own, more) \
	"[network net]\nindicator = international\npoint-code = " own "\ntester-accept = any\n" more
#define TOWARDS(far, span) \
	"[span s" far "]\n" span "\n[linkset to" far "]\nnetwork = net\nadjacent = " far "\n" \
	"[link l" far "]\nlinkset = to" far "\nslc = 0\nspan = s" far "\n"
#define THROUGH_B(far) "[route r]\ndestination = " far "\nlinksets = to2\n"

static struct sim_client *start_chain(void)
{
	struct sim_client *c;

	sim = begin_simulation();
	a = start_node("a", POINT("1", TOWARDS("2", "listen = ab") THROUGH_B("3")));
	b = start_node("b", POINT("2", "transfer = yes\n" TOWARDS("1", "connect = ab")
					       TOWARDS("3", "connect = bc")));
	c = start_node("c", POINT("3", TOWARDS("2", "listen = bc") THROUGH_B("1")));
	await_links(a);
	await_links(c);
	sim_run(sim, SECONDS(2));
	return c;
}

TEST(a_transfer_point_is_restarted_ten_times_under_traffic_and_loses_nothing)
{
	json_int_t request;

	start_chain();
	request = start_test(a, "3");
	for (int i = 0; i < 10; i++) {
		const struct corpse corpse = kill_node(b);

		b = revive(&corpse, MILLISECONDS(300));
		sim_run(sim, MILLISECONDS(500) + 1);
	}
	assert_test_passes(a, request);
	assert_undisturbed(a, "l2");
}

TEST(a_prohibited_route_stays_so_until_the_transfer_point_allows_it)
{
	start_chain();
	sim_cable(sim, "bc")->cut = true;
	sim_run(sim, SECONDS(3));
	a = restart(a);
	sim_run(sim, SECONDS(3));
	assert_int_equal(number_at(result_of(a, "status", NULL), "destinations.available"), 1);
	assert_int_equal(sim_logged(a->node, "(3) is available"), 0);
	sim_cable(sim, "bc")->cut = false;
	await_links(a);
}

int main(void)
{
	return RUN_TESTS();
}
