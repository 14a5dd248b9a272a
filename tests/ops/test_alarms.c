// SPDX-License-Identifier: GPL-2.0-or-later
/* The list of alarms, and the limit on their reports. */
#include "tests/lib/nodes.h"

static struct sim *sim;
static struct sim_client *a;

static void start_pair(void)
{
	sim = begin_simulation();
	a = start_node("a", NODE_A);
	start_node("b", NODE_B);
	await_links(a);
}

static json_t *standing(void)
{
	return result_of(a, "alarm.list", NULL);
}

TEST(a_cut_raises_span_link_and_destination_alarms_which_clear_into_the_history)
{
	const json_t *list;

	start_pair();
	assert_int_equal(json_array_size(standing()), 0);
	result_of(a, "events", NULL);
	sim_cable(sim, "e1")->cut = true;
	assert_string_equal(text_at(await_event(a, "alarm.raised", SECONDS(1)), "kind"), "span");
	sim_run(sim, SECONDS(3));
	list = standing();
	assert_int_equal(json_array_size(list), 3);
	assert_string_equal(text_at(list, "1.name"), "far-0");
	assert_contains(text_at(list, "1.text"), "alarm");
	assert_string_equal(text_at(list, "2.name"), "net/2-016-3");
	assert_string_equal(text_at(list, "2.severity"), "critical");
	assert_int_equal(number_at(result_of(a, "status", NULL), "alarms.major"), 2);

	sim_cable(sim, "e1")->cut = false;
	await_links(a);
	assert_non_null(text_at(await_event(a, "alarm.cleared", 0), "cleared"));
	assert_int_equal(json_array_size(standing()), 0);
	assert_string_equal(text_at(result_of(a, "alarm.list", json_of("{'all':true}")), "0.kind"),
			    "destination");
}

TEST(a_link_that_the_operator_took_down_is_a_minor_alarm)
{
	start_pair();
	result_of(a, "link.down", json_of("{'name':'far-0'}"));
	sim_run(sim, SECONDS(3));
	assert_string_equal(text_at(standing(), "0.alarm"), "withdrawn");
	assert_string_equal(text_at(standing(), "0.severity"), "minor");
}

static const struct alarm_key flapper = { "trunk", "paris", "trouble", .unlogged = false };

static void flap(int times)
{
	for (int i = 0; i < times; i++) {
		alarm_raise(a->node->node->alarms, flapper, ALARM_MAJOR, "round %d", i);
		sim_run(sim, MILLISECONDS(50));
		alarm_clear(a->node->node->alarms, flapper);
		sim_run(sim, MILLISECONDS(50));
	}
}

TEST(a_flapping_alarm_gives_a_few_lines_then_a_count_and_its_last_state)
{
	start_pair();
	flap(500);
	assert_int_equal(sim_logged(a->node, "trunk paris"), 6);
	alarm_raise(a->node->node->alarms, flapper, ALARM_MAJOR, "for good");
	assert_string_equal(text_at(standing(), "0.text"), "for good");
	sim_run(sim, SECONDS(11));
	assert_int_equal(sim_logged(a->node, "trunk paris"), 7);
	assert_int_equal(sim_logged(a->node, "major alarm trouble: for good (after 994 changes"),
			 1);
	assert_int_equal(json_array_size(result_of(a, "alarm.list", json_of("{'all':true}"))),
			 1 + ALARM_HISTORY);
}

TEST(after_a_quiet_minute_an_alarm_is_reported_at_once_again)
{
	start_pair();
	flap(10);
	sim_run(sim, MINUTES(2));
	assert_int_equal(sim_logged(a->node, "trunk paris"), 7);
	flap(1);
	assert_int_equal(sim_logged(a->node, "trunk paris"), 9);
}

int main(void)
{
	return RUN_TESTS();
}
