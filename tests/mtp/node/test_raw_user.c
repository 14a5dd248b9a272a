// SPDX-License-Identifier: GPL-2.0-or-later
/* A program as the user part for a free service indicator. */
#include <string.h>

#include "tests/lib/nodes.h"

#define SCCP "{'service':3}"

static struct sim *sim;
static struct sim_client *a, *b;

static void start_pair(void)
{
	sim = begin_simulation();
	a = start_node("a", NODE_A);
	b = start_node("b", NODE_B);
	await_links(a);
	await_links(b);
}

static json_t *msu(const char *data)
{
	return json_of("{'service':3,'dpc':'2-016-3','sls':9,'data':'%s'}", data);
}

TEST(an_msu_reaches_the_far_program_with_its_label)
{
	const json_t *received;

	start_pair();
	assert_string_equal(text_at(result_of(a, "msu.bind", json_of(SCCP)), "available.0"),
			    "2-016-3");
	result_of(b, "msu.bind", json_of(SCCP));
	result_of(a, "msu.send", msu("09 00 FF"));
	received = await_event(b, "msu.received", SECONDS(1));
	assert_string_equal(text_at(received, "opc"), "2-100-1");
	assert_int_equal(number_at(received, "sls"), 9);
	assert_string_equal(text_at(received, "data"), "0900ff");
}

TEST(the_longest_msu_passes_and_one_octet_more_is_refused)
{
	char data[2 * 269 + 1] = "";

	start_pair();
	result_of(a, "msu.bind", json_of(SCCP));
	result_of(b, "msu.bind", json_of(SCCP));
	memset(data, 'f', 2 * 269);
	assert_contains(refusal_of(a, "msu.send", msu(data)), "at most 268 octets");
	data[2 * 268] = '\0';
	result_of(a, "msu.send", msu(data));
	assert_string_equal(text_at(await_event(b, "msu.received", SECONDS(1)), "data"), data);
}

TEST(a_service_indicator_has_one_user_until_that_one_goes)
{
	struct sim_client *other;

	start_pair();
	other = sim_connect(a->node);
	result_of(other, "msu.bind", json_of(SCCP));
	assert_non_null(refusal_of(a, "msu.bind", json_of(SCCP)));
	assert_contains(refusal_of(a, "msu.send", msu("00")), "call msu.bind first");
	sim_disconnect(other);
	result_of(a, "msu.bind", json_of(SCCP));
}

TEST(the_sender_learns_that_the_far_user_part_is_unequipped_or_has_gone)
{
	start_pair();
	result_of(a, "msu.bind", json_of(SCCP));
	result_of(a, "msu.send", msu("00"));
	assert_contains(text_at(await_event(a, "msu.status", SECONDS(1)), "cause"), "unequipped");
	result_of(b, "msu.bind", json_of(SCCP));
	result_of(b, "msu.unbind", json_of(SCCP));
	sim_run(sim, SECONDS(2));
	result_of(a, "msu.send", msu("00"));
	assert_contains(text_at(await_event(a, "msu.status", SECONDS(1)), "cause"), "inaccessible");
}

TEST(a_cut_gives_pause_then_refusals_then_resume)
{
	start_pair();
	result_of(a, "msu.bind", json_of(SCCP));
	sim_cable(sim, "e1")->cut = true;
	assert_string_equal(text_at(await_event(a, "msu.pause", SECONDS(3)), "destination"),
			    "2-016-3");
	assert_contains(refusal_of(a, "msu.send", msu("00")), "not sent to 2-016-3 (4227)");
	sim_cable(sim, "e1")->cut = false;
	assert_string_equal(text_at(await_event(a, "msu.resume", SECONDS(20)), "destination"),
			    "2-016-3");
}

TEST(a_flood_is_told_of_congestion_and_what_was_taken_arrives_in_order)
{
	const int count = 1000;
	char data[64];

	start_pair();
	result_of(a, "msu.bind", json_of(SCCP));
	result_of(b, "msu.bind", json_of(SCCP));
	for (int i = 0; i < count; i++) {
		snprintf(data, sizeof(data), "%020x", i);
		result_of(a, "msu.send", msu(data));
		sim_run(sim, MILLISECONDS(1));
	}
	assert_contains(text_at(await_event(a, "msu.status", SECONDS(1)), "cause"), "congest");
	for (int i = 0; i < count; i++)
		assert_int_equal(strtol(text_at(await_event(b, "msu.received", SECONDS(1)), "data"),
					NULL, 16),
				 i);
}

TEST(a_node_in_two_networks_keeps_them_apart)
{
#define NATIONAL(own, far) \
	"[network home]\nindicator = national\npoint-code = " own \
	"\n[linkset near]\nnetwork = home\n" \
	"adjacent = " far "\n[link near-0]\nlinkset = near\nslc = 0\nspan = e1\ntimeslot = 1\n"
	const json_t *received;

	sim = begin_simulation();
	a = start_node("a", NODE_A NATIONAL("10", "20"));
	b = start_node("b", NODE_B NATIONAL("20", "10"));
	await_links(a);
	await_links(b);
	assert_contains(refusal_of(a, "msu.bind", json_of(SCCP)), "several networks");
	result_of(a, "msu.bind", json_of("{'service':3,'network':'home'}"));
	result_of(b, "msu.bind", json_of("{'service':3,'network':'home'}"));
	result_of(b, "msu.bind", json_of("{'service':3,'network':'net'}"));
	result_of(a, "msu.send", json_of("{'service':3,'dpc':20,'data':'01'}"));
	received = await_event(b, "msu.received", SECONDS(1));
	assert_string_equal(text_at(received, "network"), "home");
	assert_int_equal(number_at(received, "opc_decimal"), 10);
}

int main(void)
{
	return RUN_TESTS();
}
