// SPDX-License-Identifier: GPL-2.0-or-later
/* Node A is shut down, at once or after a drain, and B is the far end that sees it. */
#include "tests/abuse/network.h"

static struct sim *sim;
static struct sim_client *a, *b;

static struct sim_client *start_end(int own, const char *protocol, const char *circuits)
{
	add_links(own, 3 - own, 1, true);
	add_trunk("far", 3 - own, protocol, circuits);
	add_sections("[dial %d]\naction = answer\n[dial any]\ntrunks = far\n", own);
	return start_exchange(own == 1 ? "a" : "b", own);
}

static void start_ends(const char *protocol, const char *circuits, json_int_t count)
{
	sim = begin_simulation();
	a = start_end(1, protocol, circuits);
	b = start_end(2, protocol, circuits);
	await_circuits(a, count);
	await_circuits(b, count);
}

static json_int_t hold_call(struct sim_client *from, int seconds)
{
	const json_int_t id =
		sim_request(from, "call.place",
			    json_of("{'number': '%d', 'hold': %d}", from == a ? 2 : 1, seconds));

	sim_run(sim, MILLISECONDS(100));
	return id;
}

static json_int_t cause_of(struct sim_client *from, json_int_t call)
{
	return number_at(await_result(from, call, MINUTES(1)), "cause_decimal");
}

static json_int_t drain(const char *more)
{
	return sim_request(a, "shutdown", json_of("{'drain': true%s}", more));
}

static void expect_progress(const char *phase, json_int_t calls)
{
	const json_t *progress = await_event(a, "shutdown.progress", MINUTES(1));

	assert_string_equal(text_at(progress, "phase"), phase);
	assert_int_equal(number_at(progress, "calls"), calls);
}

static void drain_and_start_again(const char *protocol)
{
	json_int_t outgoing, incoming, shutdown;

	start_ends(protocol, "1-30", 30);
	result_of(a, "circuit.block", json_of("{'trunk': 'far', 'cics': '15'}"));
	outgoing = hold_call(a, 3);
	incoming = hold_call(b, 6);
	shutdown = drain("");
	expect_progress("draining", 2);
	await_circuits(b, 0);
	assert_int_equal(cause_of(a, hold_call(a, 0)), 41);
	assert_int_equal(cause_of(b, hold_call(b, 0)), 34);
	assert_int_equal(cause_of(a, outgoing), 16);
	expect_progress("draining", 1);
	assert_false(a->node->shut_down);
	assert_int_equal(cause_of(b, incoming), 16);
	expect_progress("releasing", 0);
	assert_int_equal(number_at(await_result(a, shutdown, SECONDS(1)), "calls_dropped"), 0);
	assert_true(a->node->shut_down);
	assert_int_equal(link_of(b, 0).level2.last_failure, MTP2_REASON_RECEIVED_SIOS);

	sim_stop(a->node);
	a = start_end(1, protocol, "1-30");
	await_circuits(a, 29);
	await_circuits(b, 29);
	assert_int_equal(cause_of(b, hold_call(b, 0)), 16);
}

TEST(a_drain_lets_isup_calls_end_and_only_the_operators_block_outlives_it)
{
	drain_and_start_again("isup");
}

TEST(a_drain_lets_tup_calls_end_and_only_the_operators_block_outlives_it)
{
	drain_and_start_again("tup");
}

TEST(a_drain_outlives_its_client_and_a_cancel_leaves_the_operators_blocks)
{
	struct sim_client *other;
	json_int_t call;

	start_ends("isup", "1-30", 30);
	assert_contains(refusal_of(a, "shutdown", json_of("{'cancel': true}")), "no shutdown");
	result_of(a, "circuit.block", json_of("{'trunk': 'far', 'cics': '11-15'}"));
	call = hold_call(b, 5);
	other = sim_connect(a->node);
	sim_request(other, "shutdown", json_of("{'drain': true}"));
	sim_disconnect(other);
	result_of(a, "circuit.unblock", json_of("{'trunk': 'far', 'cics': '11-13'}"));
	sim_run(sim, SECONDS(1));
	await_circuits(b, 0);
	assert_int_equal(sim_logged(a->node, "no new calls are taken"), 1);
	result_of(a, "shutdown", json_of("{'cancel': true}"));
	assert_int_equal(cause_of(b, call), 16);
	await_circuits(b, 28);
	assert_int_equal(cause_of(a, hold_call(a, 0)), 16);
	assert_false(a->node->shut_down);
}

TEST(circuits_that_a_reload_adds_to_a_drain_are_blocked_too)
{
	char *next;

	sim = begin_simulation();
	a = start_end(1, "isup", "1-32");
	b = start_end(2, "isup", "1-40");
	await_circuits(a, 32);
	await_circuits(b, 32);
	hold_call(a, 100);
	drain("");
	add_links(1, 2, 1, true);
	add_trunk("far", 2, "isup", "1-40");
	a->node->next_config = next = take_configuration(1);
	assert_ptr_equal(json_at(result_of(a, "reload", NULL), "ok"), json_true());
	free(next);
	sim_run(sim, SECONDS(1));
	assert_string_equal(text_at(result_of(b, "circuit.list", NULL), "39.blocks.0"),
			    "remote-maintenance");
}

TEST(a_drain_ends_at_its_limit_or_by_a_plain_shutdown)
{
	for (int limited = 0; limited < 2; limited++) {
		json_int_t call, shutdown;

		start_ends("isup", "1-30", 30);
		call = hold_call(b, 100);
		shutdown = drain(limited ? ", 'wait': 2" : "");
		sim_run(sim, MILLISECONDS(1900));
		assert_int_equal(exchange_of(b)->pool.active_count, 1);
		if (!limited)
			result_of(a, "shutdown", NULL);
		assert_int_equal(number_at(await_result(a, shutdown, SECONDS(1)), "calls_dropped"),
				 1);
		assert_int_equal(cause_of(b, call), 41);
	}
}

static void shut_down_under_load(const char *protocol)
{
	const json_t *result;

	start_ends(protocol, "1-600", 600);
	sim_request(a, "call.load", json_of("{'number': '2', 'count': 250, 'hold': 100}"));
	sim_run(sim, SECONDS(2));
	sim_request(b, "call.load", json_of("{'number': '1', 'count': 250, 'hold': 100}"));
	sim_run(sim, SECONDS(2));
	result_of(b, "mt.start", json_of("{'dpc': 1, 'duration': 100, 'detach': true}"));
	result = result_of(a, "shutdown", NULL);
	assert_int_equal(number_at(result, "calls_dropped"), 500);
	assert_int_equal(number_at(result, "releases_unconfirmed"), 0);
	assert_true(json_number_value(json_at(result, "seconds")) < 2.5);
	assert_int_equal(exchange_of(b)->pool.active_count, 0);
	assert_int_equal(exchange_count_releasing(exchange_of(b), false), 0);
	assert_string_equal(text_at(result_of(b, "mt.list", NULL), "0.reason"), "far-end");
}

TEST(a_plain_shutdown_releases_isup_calls_and_ends_tests_before_the_links_go)
{
	shut_down_under_load("isup");
}

TEST(a_plain_shutdown_releases_tup_calls_and_ends_tests_before_the_links_go)
{
	shut_down_under_load("tup");
}

TEST(a_far_end_that_confirms_nothing_holds_a_shutdown_up_for_five_seconds)
{
	const struct rig rig = RIG(.sections = TEST_LINES);
	const json_t *result;

	put(rig.west, "0100" IAM "02 00 04 0410 99f9");
	sim_run(rig.sim, MILLISECONDS(100));
	result = result_of(rig.exchange, "shutdown", NULL);
	assert_int_equal(number_at(result, "releases_unconfirmed"), 1);
	assert_float_equal(json_number_value(json_at(result, "seconds")), 5.1, 0.1);
}

TEST(a_far_end_that_cannot_be_reached_is_not_waited_for)
{
	start_ends("isup", "1-30", 30);
	hold_call(a, 100);
	result_of(a, "mt.start", json_of("{'dpc': 2, 'duration': 100, 'detach': true}"));
	sim_cable(sim, "1-2-0")->cut = true;
	sim_run(sim, SECONDS(2));
	assert_true(json_number_value(json_at(result_of(a, "shutdown", NULL), "seconds")) < 0.2);
}

int main(void)
{
	return RUN_TESTS();
}
