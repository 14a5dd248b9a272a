// SPDX-License-Identifier: GPL-2.0-or-later
/* The operator's calls between two whole exchanges. */
#include "tests/isup/pair.h"

static json_int_t counter(struct sim_client *client, const char *name)
{
	return number_at(
		json_at(result_of(client, "trunk.show", json_of("{'name': 'far'}")), "counters"),
		name);
}

static void assert_all_failed(const json_t *results, json_int_t count, json_int_t cause)
{
	assert_true(json_is_false(json_at(results, "ok")));
	assert_int_equal(number_at(results, "failures.0.cause_decimal"), cause);
	assert_int_equal(number_at(results, "failures.0.calls"), count);
}

TEST(a_placed_call_is_held_and_reported_once_its_circuit_is_idle)
{
	const json_t *result;

	start_usual_pair();
	result = result_of(a, "call.place", json_of("{'number': '9991', 'hold': 2}"));
	assert_true(json_is_true(json_at(result, "ok")));
	assert_true(json_real_value(json_at(result, "held_seconds")) == 2);
	assert_int_equal(number_at(result, "cic"), 31);
	assert_int_equal(number_at(result_of(a, "status", NULL), "circuits.available"), 30);
}

TEST(a_call_that_is_refused_or_not_answered_fails_with_its_cause)
{
	const json_t *result;

	start_usual_pair();
	result = result_of(a, "call.place", json_of("{'number': '998'}"));
	assert_true(json_is_false(json_at(result, "ok")));
	assert_string_equal(text_at(result, "cause"), "user-busy");
	assert_string_equal(text_at(result, "released_by"), "called");
	result = result_of(a, "call.place", json_of("{'number': '997', 'wait': 1}"));
	assert_string_equal(text_at(result, "cause"), "no-answer");
}

TEST(a_call_to_a_test_line_of_the_same_node_needs_no_trunk)
{
	begin_simulation();
	a = start_node("a", NODE_A TEST_LINES);
	assert_ptr_equal(json_at(result_of(a, "call.place", json_of("{'number': '999'}")), "ok"),
			 json_true());
	assert_int_equal(
		number_at(result_of(a, "call.load", json_of("{'number': '996', 'count': 2000}")),
			  "completed"),
		2000);
}

TEST(a_call_is_listed_at_both_ends_and_can_be_released_from_either)
{
	json_int_t request;
	const json_t *list;

	start_usual_pair();
	request = sim_request(a, "call.place",
			      json_of("{'number': '999', 'from': '44', 'hold': 60}"));
	sim_run(sim, SECONDS(1));
	list = result_of(b, "call.list", NULL);
	assert_string_equal(text_at(list, "0.state"), "answered");
	assert_string_equal(text_at(list, "0.calling"), "44");
	assert_string_equal(text_at(list, "0.to"), "answer");
	assert_string_equal(text_at(result_of(a, "span.list", NULL), "0.timeslots"),
			    "...............S..............A");
	result_of(b, "call.release", json_of("{'id': 1, 'cause': 'call-rejected'}"));
	assert_int_equal(number_at(await_result(a, request, SECONDS(1)), "cause_decimal"), 21);
	assert_contains(refusal_of(b, "call.release", json_of("{'id': 1}")), "no call 1");
}

TEST(the_calls_of_an_operator_who_goes_away_are_released)
{
	struct sim_client *caller;

	start_usual_pair();
	caller = sim_connect(a->node);
	sim_request(caller, "call.load", json_of("{'number': '999', 'count': 99, 'hold': 600}"));
	await_circuits(b, 0);
	sim_disconnect(caller);
	await_circuits(b, 30);
}

TEST(a_load_keeps_its_rate_and_counts_the_calls_that_find_no_circuit)
{
	const json_t *results;

	start_usual_pair();
	results = result_of(a, "call.load",
			    json_of("{'number': '999', 'count': 40, 'rate': 20, 'hold': 3}"));
	assert_int_equal(number_at(results, "completed"), 30);
	assert_all_failed(results, 10, 34);
	assert_in_range(json_real_value(json_at(results, "seconds")) * 10, 44, 46);
}

TEST(loads_without_a_rate_from_both_ends_at_once_fail_no_call)
{
	json_int_t from_a, from_b;

	start_pair(EXCHANGE_A(WHOLE_E1) ALL_TO_FAR "[dial 1]\naction = answer\n",
		   EXCHANGE_B(WHOLE_E1) ALL_TO_FAR TEST_LINES, 30);
	from_a = sim_request(a, "call.load", json_of("{'number': '999', 'count': 500}"));
	from_b = sim_request(b, "call.load", json_of("{'number': '1', 'count': 500}"));
	assert_int_equal(number_at(await_result(a, from_a, SECONDS(60)), "completed"), 500);
	assert_int_equal(number_at(await_result(b, from_b, SECONDS(60)), "completed"), 500);
	assert_true(counter(a, "dual_seizures") > 0);
}

TEST(a_share_of_calls_is_checked)
{
	start_pair(EXCHANGE_A(WHOLE_E1) "continuity = 25%\n" ALL_TO_FAR,
		   EXCHANGE_B(WHOLE_E1) TEST_LINES, 30);
	assert_int_equal(
		number_at(result_of(a, "call.load", json_of("{'number': '999', 'count': 40}")),
			  "completed"),
		40);
	assert_int_equal(counter(a, "continuity_checks"), 10);
}

TEST(a_call_whose_check_fails_on_a_dead_timeslot_is_repeated_on_another)
{
	const json_t *result;

	start_pair(EXCHANGE_A(WHOLE_E1) "continuity = always\n" ALL_TO_FAR,
		   EXCHANGE_B(WHOLE_E1) TEST_LINES, 30);
	sim_cable(sim, "e1")->dead_timeslots = 1U << 31;
	result = result_of(a, "call.place", json_of("{'number': '999'}"));
	assert_true(json_is_true(json_at(result, "ok")));
	assert_int_equal(number_at(result, "cic"), 30);
	sim_cable(sim, "e1")->dead_timeslots = 0;
	await_circuits(a, 30);
}

static json_int_t sent_on(const char *link)
{
	return number_at(result_of(a, "link.show", json_of("{'name': '%s'}", link)),
			 "level2.counters.msus_sent");
}

TEST(calls_on_even_circuits_load_both_links_and_each_circuit_keeps_to_one)
{
	json_int_t total[2] = { 0 };

	start_pair(EXCHANGE_A("1-16") SECOND_LINK("listen"),
		   EXCHANGE_B("1-16") SECOND_LINK("connect") TEST_LINES, 16);
	await_links(a);
	sim_run(sim, SECONDS(2));
	for (int cic = 2; cic <= 16; cic += 2) {
		json_int_t first = sent_on("far-0"), second = sent_on("far-1");

		result_of(a, "call.load",
			  json_of("{'number': '999', 'count': 3, 'trunk': 'far', 'cic': %d}", cic));
		first = sent_on("far-0") - first;
		second = sent_on("far-1") - second;
		assert_true((first == 6 && !second) || (second == 6 && !first));
		total[0] += first;
		total[1] += second;
	}
	assert_int_equal(total[0], total[1]);
}

TEST(after_calls_that_fail_and_time_out_each_circuit_takes_exactly_one_call)
{
	struct sim_client *app;
	const json_t *results;

	sim = begin_simulation();
	a = start_node("a", EXCHANGE_A(WHOLE_E1) "t7 = 3s\n" ALL_TO_FAR);
	results = result_of(a, "call.load", json_of("{'number': '999', 'count': 100}"));
	assert_all_failed(results, 100, 34);
	assert_true(json_real_value(json_at(results, "seconds")) == 0);

	b = start_node("b", EXCHANGE_B(WHOLE_E1) TEST_LINES "[dial 8]\naction = app\n");
	app = sim_connect(b->node);
	result_of(app, "call.listen", json_of("{'prefix': '8'}"));
	await_circuits(a, 30);
	assert_all_failed(result_of(a, "call.load", json_of("{'number': '8', 'count': 30}")), 30,
			  31);

	results = result_of(a, "call.load",
			    json_of("{'number': '999', 'count': 31, 'rate': 100, 'hold': 2}"));
	assert_int_equal(number_at(results, "completed"), 30);
	assert_all_failed(results, 1, 34);
}

TEST(a_transit_between_circuits_that_cannot_be_joined_fails_the_call)
{
	start_pair(
		EXCHANGE_A("1-2 on e1") ALL_TO_FAR
		"[trunk mute]\nnetwork = net\ndestination = 2-016-3\ncircuits = 40-41\n",
		EXCHANGE_B(
			"1-2 on e1") "[dial any]\ntrunks = mute\n"
				     "[trunk mute]\nnetwork = net\ndestination = 2-100-1\ncircuits = 40-41\n",
		4);
	assert_int_equal(
		number_at(result_of(a, "call.place", json_of("{'number': '5'}")), "cause_decimal"),
		63);
	assert_int_equal(sim_logged(b->node, "cannot be joined"), 1);
}

TEST(a_check_is_refused_on_a_trunk_without_timeslots_whose_circuits_could_never_pass)
{
	const json_t *result;

	start_pair(EXCHANGE_A("1-8") ALL_TO_FAR, EXCHANGE_B("1-8") TEST_LINES, 8);
	result = await_result(
		a, sim_request(a, "call.place", json_of("{'number': '999', 'check': true}")),
		SECONDS(20));
	assert_int_equal(number_at(result_of(a, "status", NULL), "circuits.available"), 8);
	assert_int_equal(number_at(result, "cause_decimal"), 63);
}

int main(void)
{
	return RUN_TESTS();
}
