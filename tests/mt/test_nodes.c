// SPDX-License-Identifier: GPL-2.0-or-later
/* The tester in whole nodes, over levels 2 and 3 in simulated time, through the control API. */
#include <string.h>

#include "tests/lib/nodes.h"

static struct sim *sim;
static struct sim_client *a, *b;

static void start_pair(const char *config_a, const char *config_b)
{
	sim = begin_simulation();
	a = start_node("a", config_a);
	b = start_node("b", config_b);
	await_links(a);
	await_links(b);
}

static json_int_t request_test(const char *more)
{
	return sim_request(a, "mt.start", json_of("{'dpc':'2-016-3',%s}", more));
}

static const json_t *results(const char *more)
{
	return await_result(a, request_test(more), MINUTES(1));
}

static double seconds_at(const json_t *value, const char *path)
{
	return json_real_value(json_at(value, path));
}

TEST(q755_2_3_the_request_has_the_sio_and_label_of_figures_2_and_3)
{
	static const char request[] = "08088350c854002113"; /* from the LI on */
	const char *unit;

	start_pair(NODE_A, NODE_B);
	result_of(b, "trace", NULL);
	request_test("'sls':5");
	do
		unit = text_at(await_event(b, "trace.unit", SECONDS(1)), "hex");
	while (strlen(unit) != strlen("bsfs") + strlen(request));
	assert_string_equal(unit + strlen("bsfs"), request);
}

TEST(the_highest_rate_that_is_allowed_builds_no_queue_on_the_line)
{
	static const struct {
		const char *length;
		int rate;
	} limits[] = { { "0", 437 }, { "8", 302 }, { "0-261", 53 }, { "261", 28 } };

	start_pair(NODE_A, NODE_B);
	for (size_t i = 0; i < ARRAY_SIZE(limits); i++) {
		static const char form[] = "{'dpc':'2-016-3','length':'%s','rate':%d}";
		const json_t *test;

		assert_contains(refusal_of(a, "mt.start",
					   json_of(form, limits[i].length, limits[i].rate + 1)),
				"can carry");
		test = result_of(a, "mt.start", json_of(form, limits[i].length, limits[i].rate));
		assert_true(json_is_true(json_at(test, "ok")));
		assert_int_equal(number_at(test, "received"), 10 * limits[i].rate);
		assert_true(seconds_at(test, "round_trip.max") < 0.15);
	}
}

TEST(a_test_on_the_same_link_takes_from_the_rate_and_one_on_another_does_not)
{
	static const char form[] = "{'dpc':'2-028-1','sls':%d,'length':0,'rate':400}";
	int refused = 0;

	start_pair(NODE_A SECOND_LINK(
			   "listen") "[route beyond]\ndestination = 2-028-1\nlinksets = far\n",
		   NODE_B SECOND_LINK("connect"));
	results("'rate':200,'length':0,'duration':600,'detach':true");
	for (int sls = 0; sls < 16; sls++) {
		json_t *reply = sim_await_reply(a, sim_request(a, "mt.start", json_of(form, sls)),
						MINUTES(1));

		refused += !!json_object_get(reply, "error");
		json_decref(reply);
	}
	assert_int_equal(refused, 8);
}

TEST(short_messages_at_80_percent_survive_a_dead_timeslot_on_either_link)
{
	static const char *const cables[] = { "e1", "e1-2" };
	const json_t *test;
	json_int_t id;

	start_pair(NODE_A SECOND_LINK("listen"), NODE_B SECOND_LINK("connect"));
	id = request_test("'rate':245,'length':8,'duration':35");
	for (size_t i = 0; i < ARRAY_SIZE(cables); i++) {
		sim_run(sim, SECONDS(1));
		sim_cable(sim, cables[i])->dead_timeslots = 1 << 16;
		sim_run(sim, SECONDS(2));
		sim_cable(sim, cables[i])->dead_timeslots = 0;
		await_links(a);
	}
	test = await_result(a, id, MINUTES(1));
	assert_string_equal(text_at(test, "reason"), "duration");
	assert_int_equal(number_at(test, "received"), 245 * 35);
	assert_int_equal(number_at(test, "sequence_errors"), 0);
	assert_true(json_is_true(json_at(test, "ok")));
}

TEST(progress_and_events_tell_of_a_test_as_it_goes)
{
	start_pair(NODE_A, NODE_B);
	result_of(b, "events", NULL);
	assert_int_equal(number_at(results("'duration':2"), "received"), 20);
	assert_string_equal(text_at(await_event(a, "mt.progress", 0), "state"), "requesting");
	assert_int_equal(number_at(await_event(a, "mt.progress", 0), "sent"), 3);
	assert_string_equal(text_at(await_event(b, "mt.state", 0), "state"), "running");
	assert_int_equal(number_at(await_event(b, "mt.ended", 0), "received"), 20);
}

TEST(a_far_end_without_a_tester_is_named_as_the_reason)
{
	start_pair(NODE_A, NODE_B);
	mtp3_unbind(&b->node->node->testers[0]->user);
	assert_string_equal(text_at(results("'detach':true"), "reason"), "unavailable");
}

TEST(a_stop_is_refused_but_remembered_while_the_only_link_is_down)
{
	json_int_t id;

	start_pair(NODE_A, NODE_B);
	id = request_test("'duration':600");
	sim_run(sim, SECONDS(1));
	sim_cable(sim, "e1")->cut = true;
	sim_run(sim, SECONDS(15));
	assert_contains(refusal_of(a, "mt.stop", json_of("{'dpc':'2-016-3'}")),
			"termination is held");
	sim_cable(sim, "e1")->cut = false;
	assert_string_equal(text_at(await_result(a, id, MINUTES(2)), "reason"), "restart");
	assert_false(json_is_true(json_at(result_of(a, "mt.list", NULL), "0.t3_expired")));
	assert_true(json_is_true(json_at(results("'duration':1"), "ok")));
}

TEST(t1_can_be_set_in_the_network_section)
{
	usec_t asked;

	start_pair(
		"[network net]\nindicator = international\npoint-code = 2-100-1\ntester-t1 = 3s\n"
		"[span e1]\nlisten = e1\n[linkset far]\nnetwork = net\nadjacent = 2-016-3\n"
		"[link far-0]\nlinkset = far\nslc = 0\nspan = e1\n"
		"[route beyond]\ndestination = 2-028-1\nlinksets = far\n",
		NODE_B);
	asked = sim->clock.now;
	assert_string_equal(
		text_at(result_of(a, "mt.start", json_of("{'dpc':'2-028-1'}")), "reason"),
		"no-answer");
	assert_in_range(sim->clock.now - asked, SECONDS(3), MILLISECONDS(3100));
}

int main(void)
{
	return RUN_TESTS();
}
