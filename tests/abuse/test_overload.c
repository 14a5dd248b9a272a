// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * Three times the calls that one link can carry, from the exchange itself or through it:
 *
 *   west (1) ==== four links ==== exchange (2) ---- one link ---- east (3)
 *
 * OVERLOAD_SECONDS sets how long it lasts.
 */
#include <string.h>

#include "tests/abuse/network.h"

#define CIRCUITS 4000
#define LINE_OCTETS_PER_SECOND 8000.0
/* Q.703: the header, the check bits and a flag. Inserted zeros count against the result. */
#define UNIT_OVERHEAD 6
#define STANDING_CALLS 20
#define SAMPLE_INTERVAL MILLISECONDS(50)

/* With the first the replies fill the way back, and with the second the IAMs fill the way out. */
#define SHORT_CALL "'number': '999'"
#define LONG_CALL "'number': '99912345678901', 'from': '442079460000'"

static struct sim *sim;
static struct sim_client *caller, *exchange, *east;

static void start_network(const char *protocol, bool transit)
{
	sim = begin_simulation();
	add_links(3, 2, 1, true);
	add_trunk("exchange", 2, protocol, "1-4000");
	add_sections(TEST_LINES);
	east = start_exchange("east", 3);
	add_links(2, 3, 1, true);
	add_trunk("east", 3, protocol, "1-4000");
	add_sections("[dial any]\ntrunks = east\n");
	if (transit) {
		add_links(2, 1, 4, true);
		add_trunk("west", 1, protocol, "1-4000");
	}
	caller = exchange = start_exchange("exchange", 2);
	if (transit) {
		add_links(1, 2, 4, true);
		add_trunk("exchange", 2, protocol, "1-4000\nhunting = longest-idle");
		add_sections("[dial any]\ntrunks = exchange\n");
		caller = start_exchange("west", 1);
	}
	await_links(caller);
	await_circuits(caller, CIRCUITS);
	await_circuits(east, CIRCUITS);
	sim_run(sim, SECONDS(1));
}

static uint64_t octets_sent_by(const struct sim_client *node)
{
	const struct mtp2_status level2 = link_of(node, 0).level2;

	return level2.counters[MTP2_OCTETS_SENT] + level2.counters[MTP2_MSUS_SENT] * UNIT_OVERHEAD;
}

/* Calls a second, from what one call takes in the busier direction. */
static double measure_capacity(const char *call)
{
	const uint64_t out = octets_sent_by(exchange), back = octets_sent_by(east);

	assert_ptr_equal(json_at(result_of(caller, "call.place", json_of("{%s}", call)), "ok"),
			 json_true());
	sim_run(sim, MILLISECONDS(100));
	return LINE_OCTETS_PER_SECOND /
	       (double)MAX(octets_sent_by(exchange) - out, octets_sent_by(east) - back);
}

static uint64_t completed_at_east(void)
{
	return exchange_of(east)->counters[CALLS_ANSWERED] - exchange_of(east)->pool.active_count;
}

/* Notes the longest queue at either end of the link, in messages. */
static void run_watching_queues(usec_t duration, uint32_t *longest)
{
	for (; duration > 0; duration -= SAMPLE_INTERVAL) {
		sim_run(sim, SAMPLE_INTERVAL);
		*longest = MAX(*longest, link_of(exchange, 0).level2.unsent);
		*longest = MAX(*longest, link_of(east, 0).level2.unsent);
	}
}

static json_int_t hold_calls(usec_t hold)
{
	return sim_request(caller, "call.load",
			   json_of("{" SHORT_CALL ", 'count': %d, 'hold': %f}", STANDING_CALLS,
				   (double)hold / SECONDS(1)));
}

static void assert_nothing_was_lost(struct sim_client *node, const char *trunk)
{
	const json_t *shown = result_of(node, "trunk.show", json_of("{'name': '%s'}", trunk));

	assert_int_equal(number_at(shown, "circuits.available"), CIRCUITS);
	assert_int_equal(number_at(shown, "counters.timeouts"), 0);
	assert_int_equal(
		number_at(result_of(node, "network.show", NULL), "counters.dropped_overflow"), 0);
	assert_int_equal(link_of(node, 0).counters[MTP3_LINK_FAILURES], 0);
}

static void overload(const char *protocol, bool transit, const char *call, int hold, int seconds)
{
	const usec_t settling = SECONDS(seconds) / 4;
	const usec_t measured = SECONDS(seconds) - settling;
	json_int_t outlasting, ending_midway, load;
	uint64_t offered, completed;
	const json_t *result;
	uint32_t rate, queue = 0;
	double capacity, share;

	start_network(protocol, transit);
	capacity = measure_capacity(call);
	rate = (uint32_t)(3 * capacity) + 1;
	outlasting = hold_calls(SECONDS(seconds + 2));
	ending_midway = hold_calls(settling);
	sim_run(sim, SECONDS(1));
	offered = exchange_of(exchange)->counters[CALLS_STARTED];
	load = sim_request(caller, "call.load",
			   json_of("{%s, 'rate': %u, 'count': %u, 'hold': %d}", call, rate,
				   rate * seconds, hold));
	run_watching_queues(settling, &queue);
	completed = completed_at_east();
	run_watching_queues(measured, &queue);
	share = (double)(completed_at_east() - completed) * SECONDS(1) / (double)measured /
		capacity;
	printf("# %s, held %d s: %u a second, capacity %.0f, completed %.1f%%, queue %u\n",
	       strcmp(call, SHORT_CALL) ? "long" : "short", hold, rate, capacity, 100 * share,
	       queue);
	assert_true(share > 0.9);
	assert_in_range(queue, 1, 500);
	assert_contains(text_at(result_of(exchange, "alarm.list", NULL), "0.text"),
			"can carry no more");

	result = await_result(caller, load, SECONDS(hold + 10));
	assert_int_equal(exchange_of(exchange)->counters[CALLS_STARTED] - offered, rate * seconds);
	assert_int_equal(json_array_size(json_at(result, "failures")), 1);
	assert_int_equal(number_at(result, "failures.0.cause_decimal"), 42);
	assert_int_equal(number_at(result, "failed"), exchange_of(exchange)->counters[CALLS_SHED]);
	assert_int_equal(number_at(await_result(caller, ending_midway, 0), "completed"),
			 STANDING_CALLS);
	assert_int_equal(number_at(await_result(caller, outlasting, SECONDS(5)), "completed"),
			 STANDING_CALLS);
	sim_run(sim, MILLISECONDS(100));
	assert_int_equal(link_of(exchange, 0).counters[MTP3_LINK_CONGESTIONS], 0);
	assert_nothing_was_lost(exchange, "east");
	assert_nothing_was_lost(east, "exchange");
}

static void overload_in_every_way(const char *protocol, bool transit)
{
	const char *wanted = getenv("OVERLOAD_SECONDS");
	const int seconds = wanted ? (int)strtol(wanted, NULL, 10) : 12;

	for (int held = 0; held < 2; held++) {
		overload(protocol, transit, SHORT_CALL, held * seconds / 12, seconds);
		overload(protocol, transit, LONG_CALL, held * seconds / 12, seconds);
	}
}

TEST(local_isup_calls_keep_an_overloaded_link_nine_tenths_full)
{
	overload_in_every_way("isup", false);
}

TEST(local_tup_calls_keep_an_overloaded_link_nine_tenths_full)
{
	overload_in_every_way("tup", false);
}

TEST(transit_isup_calls_keep_an_overloaded_link_nine_tenths_full)
{
	overload_in_every_way("isup", true);
}

TEST(transit_tup_calls_keep_an_overloaded_link_nine_tenths_full)
{
	overload_in_every_way("tup", true);
}

static json_t *burst(const char *more)
{
	return result_of(exchange, "call.load",
			 json_of("{" LONG_CALL ", 'rate': 1000000, 'count': 100%s}", more));
}

TEST(priority_calls_pass_a_full_link_and_its_alarm_clears_with_the_load)
{
	start_network("isup", false);
	assert_in_range(number_at(burst(""), "completed"), 60, 90);
	assert_int_equal(sim_logged(exchange->node, "can carry no more"), 1);
	sim_run(sim, SECONDS(10));
	assert_int_equal(json_array_size(result_of(exchange, "alarm.list", NULL)), 0);
	assert_int_equal(
		number_at(burst(", 'parameters': {'calling-party-category': {'category': 11}}"),
			  "completed"),
		100);
}

TEST(a_load_without_a_rate_waits_for_the_link_and_loses_no_call)
{
	start_network("isup", false);
	assert_int_equal(number_at(result_of(exchange, "call.load",
					     json_of("{" LONG_CALL ", 'count': 600}")),
				   "completed"),
			 600);
	assert_int_equal(link_of(exchange, 0).counters[MTP3_LINK_CONGESTIONS], 0);
}

/* Each IAM is 26 octets on the line and is answered with 32, or refused with 19. */
TEST(a_far_end_that_never_holds_back_is_refused_before_the_replies_overflow)
{
	struct sim_client *flooder;
	uint32_t longest = 0;

	start_network("isup", false);
	sim_stop(exchange->node);
	add_links(2, 3, 1, true);
	flooder = start_exchange("flooder", 2);
	result_of(flooder, "msu.bind", json_of("{'service': 5}"));
	sim_run(sim, MILLISECONDS(100));
	await_links(east);
	await_links(flooder);
	for (unsigned int cic = 1; cic <= CIRCUITS; cic++) {
		result_of(flooder, "msu.send",
			  json_of("{'service': 5, 'dpc': 3, 'data': '%02x%02x " IAM
				  " 02 00 04 0410 99f9'}",
				  cic & 0xff, cic >> 8));
		sim_run(sim, 3400);
		json_array_clear(flooder->inbox);
		longest = MAX(longest, link_of(east, 0).level2.unsent);
	}
	assert_in_range(longest, 500, 800);
	assert_in_range(exchange_of(east)->counters[CALLS_SHED], 1, CIRCUITS / 4);
}

int main(void)
{
	return RUN_TESTS();
}
