// SPDX-License-Identifier: GPL-2.0-or-later
/* Keys that are seldom set reach what they govern: each is tried with its default, and without. */
#include <string.h>

#include "tests/isup/rig.h"
#include "tests/ops/reloading.h"

#define NETWORK_A "[network net]\nindicator = international\npoint-code = 2-100-1\n"
#define LINK_A "[span e1]\nlisten = e1\n[link far-0]\nlinkset = far\nslc = 0\nspan = e1\n"
#define LINKSET_A "[linkset far]\nnetwork = net\nadjacent = 2-016-3\n"

static bool reaches_b(void)
{
	return !strcmp(text_at(result_of(a, "route.list", NULL), "0.state"), "available");
}

/* Node b is an STP that waits for a neighbour that is not there, and so is late with its TRA. */
static bool reaches_a_point_that_is_late(const char *config)
{
	sim = begin_simulation();
	a = start_node("a", config);
	b = start_node("b", "[network net]\nindicator = international\npoint-code = 2-016-3\n"
			    "transfer = yes\n[span e1]\nconnect = e1\n"
			    "[linkset a]\nnetwork = net\nadjacent = 2-100-1\n"
			    "[link a]\nlinkset = a\nslc = 0\nspan = e1\n"
			    "[linkset c]\nnetwork = net\nadjacent = 9\n"
			    "[link c]\nlinkset = c\nslc = 0\nspan = e1\ntimeslot = 1\n");
	sim_run(sim, SECONDS(3));
	assert_string_equal(text_at(result_of(a, "link.list", NULL), "0.state"), "in-service");
	return reaches_b();
}

TEST(expect_tra)
{
	assert_false(reaches_a_point_that_is_late(NETWORK_A LINK_A LINKSET_A));
	assert_true(reaches_a_point_that_is_late(NETWORK_A LINK_A LINKSET_A "expect-tra = no\n"));
}

/* Ten MSUs of 100 octets at once. */
static json_int_t congestions_in_a_burst(const char *config)
{
	char hex[201] = "";

	start_pair(config, NODE_B);
	memset(hex, '0', sizeof(hex) - 1);
	result_of(a, "msu.bind", json_of("{'service': 3}"));
	for (int i = 0; i < 10; i++)
		sim_request(a, "msu.send",
			    json_of("{'service': 3, 'dpc': 4227, 'data': '%s'}", hex));
	sim_run(sim, SECONDS(1));
	return number_at(result_of(a, "link.show", json_of("{'name': 'far-0'}")),
			 "level2.counters.transmit_congestions");
}

TEST(congestion_onset_and_abatement)
{
	assert_int_equal(congestions_in_a_burst(NODE_A), 0);
	assert_int_equal(congestions_in_a_burst(
				 NODE_A "congestion-onset = 500\ncongestion-abatement = 100\n"),
			 1);
}

/* The generator's node is replaced by one that knows of no test. */
static const char *turn_around_after_silence(const char *config)
{
	start_pair(config, NODE_B);
	sim_request(b, "mt.start", json_of("{'dpc': '2-100-1', 'duration': 600}"));
	sim_run(sim, SECONDS(1));
	sim_kill(b->node);
	b = start_node("b", NODE_B);
	sim_run(sim, SECONDS(30));
	return text_at(result_of(a, "mt.list", NULL), "0.state");
}

TEST(tester_idle)
{
	assert_string_equal(
		turn_around_after_silence(NETWORK_A "tester-accept = 2-016-3\n" LINK_A LINKSET_A),
		"running");
	assert_string_equal(turn_around_after_silence(NETWORK_A
						      "tester-accept = 2-016-3\n"
						      "tester-idle = 10s\n" LINK_A LINKSET_A),
			    "ended");
}

TEST(log_level_which_a_reload_can_change)
{
	start_pair(NODE_A, NODE_B);
	reloaded(a, NODE_A "[daemon]\nlog-level = warning\n");
	assert_int_equal(sim_logged(a->node, "is in force"), 0);
	reloaded(a, NODE_A);
	assert_int_equal(sim_logged(a->node, "is in force"), 1);
}

TEST(cause_location)
{
	struct rig rig = RIG(.sections = "[dial 44]\ntrunks = east\n");

	put(rig.west, "0100" IAM "02 00" PARIS);
	expect(rig.west, "0100" REL(87, 81));
	rig = RIG(.sections = "[dial 44]\ntrunks = east\n",
		  .west_trunk = "cause-location = transit");
	put(rig.west, "0100" IAM "02 00" PARIS);
	expect(rig.west, "0100" REL(83, 81));
}

TEST(cug_screening)
{
	static const char from_a_group[] = "0100" IAM "02 08" PARIS "08 01 03 1a 04 02620011 00";
	struct rig rig = RIG(.sections = "[dial 33]\naction = ring\n");

	put(rig.west, from_a_group);
	expect(rig.west, "0100" REL(87, d7));
	rig = RIG(.sections = "[dial 33]\naction = ring\ncug-screening = no\n");
	put(rig.west, from_a_group);
	expect(rig.west, "0100" ACM);
}

int main(void)
{
	return RUN_TESTS();
}
