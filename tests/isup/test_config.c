// SPDX-License-Identifier: GPL-2.0-or-later
/* What the [trunk] and [dial] sections refuse. */
#include <string.h>

#include "tests/isup/pair.h"

static void assert_refused(const char *config, const char *words)
{
	struct error error;

	assert_null(sim_start(begin_simulation(), "a.conf", config, &error));
	assert_contains(error.text, words);
}

TEST(a_circuit_on_a_signalling_or_framing_timeslot_is_refused)
{
	assert_refused(EXCHANGE_A("1-30 on e1"),
		       "CIC 16: timeslot 16 of span e1 carries signalling link far-0");
	assert_refused(EXCHANGE_A("17-32 on e1"), "CIC 32: timeslot 0 carries the framing");
}

TEST(a_wrong_list_of_circuits_is_refused_with_the_reason)
{
	assert_refused(EXCHANGE_A("1-30 on e1:1-15"), "30 circuits cannot have 15 timeslots");
	assert_refused(EXCHANGE_A("1-15 on e2"), "there is no span \"e2\"");
	assert_refused(EXCHANGE_A("1-15 on"), "there is no span");
	assert_refused(EXCHANGE_A("4096"), "4095");
	assert_refused(EXCHANGE_A("1-5\ncircuits = 5-6"), "CIC 5 is in this trunk already");
	assert_refused(EXCHANGE_A("1-5\ncircuits = 6 on e1"), "make a second trunk");
	assert_refused(EXCHANGE_A("1-5") "[trunk two]\nnetwork = net\ndestination = 2-016-3\n"
					 "circuits = 5-9",
		       "trunk far has CIC 5");
}

TEST(a_trunk_that_could_not_work_is_refused)
{
	assert_refused(NODE_A TRUNK_TO("7", "1"), "add a linkset or a route");
	assert_refused(EXCHANGE_A("1") "continuity = 5%", "a check needs a timeslot");
	assert_refused(EXCHANGE_A("1") "continuity = 101%", "a share such as 10%");
	assert_refused(EXCHANGE_A("1") "hop-counter = 9", "Q.767 has no hop counter");
}

TEST(a_wrong_dial_entry_is_refused_with_the_reason)
{
	assert_refused(EXCHANGE_A("1") "[dial 1]", "exactly one of");
	assert_refused(EXCHANGE_A("1") "[dial 1]\ntrunks = far\naction = busy", "exactly one of");
	assert_refused(EXCHANGE_A("1") "[dial paris]\ntrunks = far", "name it after its prefix");
	assert_refused(EXCHANGE_A("1") "[dial 1]\ntrunks = far, far", "named twice");
	assert_refused(EXCHANGE_A("1") "[dial 123]\ntrunks = far\nmax-digits = 2", "at least 3");
	assert_refused(EXCHANGE_A("1") "[dial 1]\ntrunks = far\ncug = 0262:1", "that end here");
	assert_refused(NODE_A "[dial 1]\naction = ring\ncug = 262:1", "such as 0262:17");
	assert_refused(NODE_A "[dial 1]\naction = ring\n[dial x]\nprefix = 1\naction = busy",
		       "takes all these calls");
}

TEST(isup_is_left_to_a_raw_user_part_where_there_is_no_trunk)
{
	begin_simulation();
	a = start_node("a",
		       EXCHANGE_A("1") "[network spare]\nindicator = national\npoint-code = 9");
	result_of(a, "msu.bind", json_of("{'service': 5, 'network': 'spare'}"));
	assert_contains(refusal_of(a, "msu.bind", json_of("{'service': 5, 'network': 'net'}")),
			"5");
}

TEST(a_node_takes_100000_circuits)
{
	char config[8192] = NODE_A;

	for (int far = 1; far <= 25; far++)
		snprintf(config + strlen(config), sizeof(config) - strlen(config),
			 "[route r%d]\ndestination = %d\nlinksets = far\n"
			 "[trunk t%d]\nnetwork = net\ndestination = %d\ncircuits = 1-4000\n",
			 far, far, far, far);
	begin_simulation();
	a = start_node("a", config);
	assert_int_equal(number_at(result_of(a, "status", NULL), "circuits.total"), 100000);
}

int main(void)
{
	return RUN_TESTS();
}
