// SPDX-License-Identifier: GPL-2.0-or-later
/* The dial plan, overlap signalling, overflow and the test lines, seen from the wire. */
#include "tests/isup/rig.h"

#define SAM "02 02 00"
#define COUNTED "[dial 33]\ntrunks = east\nmin-digits = 4\nmax-digits = 7\n"
#define TO_999 IAM "02 00 04 0410 99f9"

TEST(the_longest_prefix_wins_and_a_number_with_none_is_unallocated)
{
	const struct rig rig =
		RIG(.sections = "[dial 33]\naction = busy\n[dial 3312]\ntrunks = east\n"
				"[dial 33129]\naction = ring\n");

	put(rig.west, "0100" IAM "02 00" PARIS);
	expect(rig.east, "0100" IAM "02 00" PARIS);
	put(rig.west, "0200" IAM "02 00 05 8410 33310f");
	expect(rig.west, "0200" REL(80, 91));
	put(rig.west, "0300" IAM "02 00 04 0410 43f1");
	expect(rig.west, "0300" REL(87, 81));
}

TEST(entries_with_one_prefix_are_told_apart_by_nature_and_by_trunk)
{
	const struct rig rig =
		RIG(.sections = "[dial home]\nprefix = 33\nnature = national\naction = busy\n"
				"[dial in]\nprefix = 33\nfrom = east\naction = ring\n"
				"[dial 33]\ntrunks = east\n");

	put(rig.west, "0100" IAM "02 00 06 0310 332143f5");
	expect(rig.west, "0100" REL(80, 91));
	put(rig.west, "0200" IAM "02 00" PARIS);
	expect(rig.east, "0100" IAM "02 00" PARIS);
	put(rig.east, "0200" IAM "02 00" PARIS);
	expect(rig.east, "0200" ACM);
}

TEST(digits_are_stripped_and_prepended_and_the_nature_set)
{
	const struct rig rig = RIG(.sections = "[dial 331]\ntrunks = east\nstrip = 3\nprepend = 9\n"
					       "set-nature = national\n");

	put(rig.west, "0100" IAM "02 00" PARIS);
	expect(rig.east, "0100" IAM "02 00 05 0310 2943f5");
}

TEST(overlap_digits_are_held_until_there_are_enough_then_passed_on_and_ended_with_st)
{
	const struct rig rig = RIG(.sections = COUNTED);

	put(rig.west, "0100" IAM "02 00 03 8410 03");
	put(rig.west, "0100" SAM "02 00 13");
	expect_nothing(rig.east);
	put(rig.west, "0100" SAM "02 80 02");
	expect(rig.east, "0100" IAM "02 00 04 0410 3321");
	put(rig.west, "0100" SAM "02 00 43");
	expect(rig.east, "0100" SAM "02 00 43");
	put(rig.west, "0100" SAM "02 80 05");
	expect(rig.east, "0100" SAM "02 00 f5");
}

TEST(too_few_digits_give_cause_28_after_t35_or_at_once_with_st)
{
	const struct rig rig = RIG(.sections = COUNTED, .west_trunk = "t35 = 2s");

	put(rig.west, "0100" IAM "02 00 03 0410 33");
	sim_run(rig.sim, SECONDS(1));
	put(rig.west, "0100" SAM "02 80 01");
	expect_after(rig.west, SECONDS(2), "0100" REL(87, 9c));
	put(rig.west, "0200" IAM "02 00 04 0410 33f1");
	expect(rig.west, "0200" REL(87, 9c));
	expect_nothing(rig.east);
}

TEST(too_many_digits_or_a_spare_signal_that_routing_needs_give_cause_28)
{
	const struct rig rig = RIG(.sections = COUNTED);

	put(rig.west, "0100" IAM "02 00 06 0410 33214365");
	expect(rig.west, "0100" REL(87, 9c));
	put(rig.west, "0200" IAM "02 00 04 0410 d321");
	expect(rig.west, "0200" REL(87, 9c));
	put(rig.west, "0300" IAM "02 00 04 0410 332d");
	expect(rig.east, "0100" IAM "02 00 04 0410 332d");
}

TEST(without_overlap_the_number_goes_whole_after_t10_and_the_late_acm_comes_as_cpg)
{
	const struct rig rig = RIG(.sections = COUNTED "overlap = no\n", .west_trunk = "t10 = 1s");

	put(rig.west, "0100" IAM "02 00 04 0410 3321");
	put(rig.west, "0100" SAM "02 80 03");
	expect_after(rig.west, SECONDS(1), "0100 06 0204 00");
	expect(rig.east, "0100" IAM "02 00 05 0410 3321f3");
	put(rig.east, "0100" ACM);
	expect(rig.west, "0100 2c 01 01 11 02 0604 00");
}

/* West is the second choice, which a changed number may take although it came from there. */
#define TWO_CHOICES "[dial 33]\ntrunks = east, west\nprepend = 11\n"
#define PREFIXED IAM "02 00 07 0410 11332143f5"

TEST(congestion_before_acm_overflows_to_the_next_trunk_with_the_speech_path)
{
	const struct rig rig = RIG(.sections = TWO_CHOICES);

	put(rig.west, "0300" IAM "02 00" PARIS);
	expect(rig.east, "0100" PREFIXED);
	put(rig.east, "0100" REL(87, a2));
	expect(rig.west, "0100" PREFIXED);
	play(rig.west, 3, "check-tone");
	assert_int_equal(heard(rig.west, 1), CHECK_HERTZ);
	assert_int_equal(heard(rig.east, 1), SILENCE);
	put(rig.west, "0100" REL(83, aa));
	expect(rig.west, "0100" RLC);
	expect(rig.west, "0300" REL(83, aa));
}

TEST(a_busy_user_or_congestion_after_acm_does_not_overflow)
{
	const struct rig rig = RIG(.sections = TWO_CHOICES);

	put(rig.west, "0300" IAM "02 00" PARIS);
	expect(rig.east, "0100" PREFIXED);
	put(rig.west, "0200" IAM "02 00" PARIS);
	expect(rig.east, "0200" PREFIXED);
	put(rig.east, "0100" REL(80, 91));
	expect(rig.west, "0300" REL(80, 91));
	put(rig.east, "0200" ACM);
	put(rig.east, "0200" REL(87, a2));
	expect(rig.west, "0200" ACM);
	expect(rig.west, "0200" REL(87, a2));
}

TEST(a_trunk_with_no_circuit_is_passed_over_and_with_none_left_the_cause_is_34)
{
	const struct rig rig = RIG(.sections = TWO_CHOICES);

	put(rig.east, "0100 18 00 01 02 02 07");
	await_circuits(rig.exchange, 3);
	put(rig.west, "0300" IAM "02 00" PARIS);
	expect(rig.west, "0100" PREFIXED);
	put(rig.west, "0200" IAM "02 00" PARIS);
	expect(rig.west, "0200" REL(87, a2));
}

TEST(a_call_is_not_sent_back_unchanged_on_the_trunk_that_it_came_from)
{
	const struct rig rig = RIG();

	put(rig.east, "0100" IAM "02 00" PARIS);
	expect(rig.east, "0100" REL(87, 83));
}

TEST(the_hop_counter_is_given_counted_down_and_ends_a_loop_with_cause_25)
{
	const struct rig rig =
		RIG(.west_trunk = "profile = itu", .east_trunk = "profile = itu\nhop-counter = 9");

	put(rig.west, "0100" IAM "02 00" PARIS);
	expect(rig.east, "0100" IAM "02 08" PARIS "3d 01 09 00");
	put(rig.west, "0200" IAM "02 08" PARIS "3d 01 02 00");
	expect(rig.east, "0200" IAM "02 08" PARIS "3d 01 01 00");
	put(rig.west, "0300" IAM "02 08" PARIS "3d 01 01 00");
	expect(rig.west, "0300" REL(87, 99));
}

TEST(the_test_lines_answer_with_a_tone_ring_and_echo)
{
	const struct rig rig = RIG(.sections = TEST_LINES);

	put(rig.west, "0100" TO_999);
	expect(rig.west, "0100" ACM);
	expect(rig.west, "0100" ANM);
	assert_in_range(heard(rig.west, 1), 1000, 1025);
	put(rig.west, "0200" IAM "02 00 04 0410 99f7");
	expect(rig.west, "0200" ACM);
	assert_int_equal(heard(rig.west, 2), RINGING_HERTZ);
	put(rig.west, "0300" IAM "02 00 04 0410 99f6");
	expect(rig.west, "0300" ACM);
	expect(rig.west, "0300" ANM);
	play(rig.west, 3, "check-tone");
	assert_int_equal(heard(rig.west, 3), CHECK_HERTZ);
	put(rig.west, "0100" REL(80, 90));
	assert_int_equal(heard(rig.west, 1), SILENCE);
}

TEST(a_check_on_a_previous_circuit_loops_nothing_keeps_digits_and_holds_the_call_until_cot)
{
	const struct rig rig = RIG(.sections = TEST_LINES, .west_trunk = "t8 = 2s");

	put(rig.west, "0100 01 08 2000 0a 00 02 00 03 0410 99");
	put(rig.west, "0100" SAM "02 80 09");
	play(rig.west, 1, "check-tone");
	assert_int_equal(heard(rig.west, 1), SILENCE);
	expect_nothing(rig.west);
	put(rig.west, "0100" COT_PASSED);
	expect(rig.west, "0100" ACM);
	expect(rig.west, "0100" ANM);

	put(rig.west, "0200 01 08 2000 0a 00 02 00 04 0410 99f9");
	expect_after(rig.west, SECONDS(2), "0200" REL(87, 9f));
}

/* Table E-2 */
TEST(the_called_users_groups_decide_which_calls_are_let_in)
{
	const struct rig rig =
		RIG(.sections = "[dial 33]\naction = ring\ncug = 0262:17\ncug = 0262:18 barred\n");

	put(rig.west, "0100 01 00 a000 0a 00 02 08" PARIS "08 01 03 1a 04 02620011 00");
	expect(rig.west, "0100" ACM);
	put(rig.west, "0200 01 00 a000 0a 00 02 08" PARIS "08 01 03 1a 04 02620012 00");
	expect(rig.west, "0200" REL(87, b7));
	put(rig.west, "0300" IAM "02 00" PARIS);
	expect(rig.west, "0300" REL(87, d7));
}

TEST(a_lines_connected_number_is_given_only_on_request)
{
	const struct rig rig =
		RIG(.sections = "[dial 33]\naction = answer\n"
				"connected-number = 3399\nconnected-restricted = yes\n");

	put(rig.west, "0100" IAM "02 08" PARIS "08 01 80 00");
	expect(rig.west, "0100" ACM);
	expect(rig.west, "0100 09 01 21 04 0417 3399 00");
	put(rig.west, "0200" IAM "02 00" PARIS);
	expect(rig.west, "0200" ACM);
	expect(rig.west, "0200" ANM);
}

TEST(a_flood_of_alerts_is_counted_in_the_log_and_comes_whole_as_events)
{
	const struct rig rig = RIG();

	result_of(rig.exchange, "events", NULL);
	for (size_t i = 0; i < 50; i++) {
		put(rig.west, "6400 12");
		assert_int_equal(
			number_at(await_event(rig.exchange, "circuit.alert", SECONDS(1)), "cic"),
			100);
	}
	sim_run(rig.sim, SECONDS(10));
	assert_int_equal(sim_logged(rig.exchange->node, "used CIC 100, which is in no trunk"), 20);
	assert_int_equal(sim_logged(rig.exchange->node, "30 more alerts"), 1);
}

int main(void)
{
	return RUN_TESTS();
}
