// SPDX-License-Identifier: GPL-2.0-or-later
/* What the switch does about far ends that fail, and calls that it cannot carry. */
#include "tests/isup/rig.h"

/* Returns the request, once its IAM has reached the east. */
static json_int_t place(struct rig rig)
{
	const json_int_t request = sim_request(rig.exchange, "call.place",
					       json_of("{'number': '3312345', 'hold': 60}"));

	expect(rig.east, "0100" IAM "02 00" PARIS);
	return request;
}

static const char *releaser_of(struct rig rig, json_int_t request)
{
	return text_at(await_result(rig.exchange, request, SECONDS(5)), "released_by");
}

TEST(a_call_that_a_timer_or_a_reset_ends_was_released_by_the_switch)
{
	struct rig rig = RIG(.east_trunk = "t7 = 1s");
	json_int_t request = place(rig);

	assert_string_equal(releaser_of(rig, request), "switch");
	rig = RIG();
	request = place(rig);
	put(rig.east, "0100" ACM);
	put(rig.east, "0100 12");
	assert_string_equal(releaser_of(rig, request), "switch");
}

/* Table 8: the medium 384 kbit/s, and then a subscriber number. */
TEST(a_call_that_a_q767_trunk_cannot_carry_gets_the_cause_that_says_why)
{
	const struct rig rig = RIG(.west_trunk = "profile = itu");

	put(rig.west, "0100 01 00 2000 0a 08 02 00" PARIS);
	expect(rig.west, "0100" REL(87, c1));
	put(rig.west, "0200" IAM "02 00 06 0110 332143f5");
	expect(rig.west, "0200" REL(87, 9c));
	expect_nothing(rig.east);
}

static struct rig awaiting_cot(void)
{
	const struct rig rig = RIG();

	put(rig.west, "0200 01 04 2000 0a 00 02 00" PARIS);
	expect(rig.east, "0100 01 08 2000 0a 00 02 00" PARIS);
	return rig;
}

TEST(an_acm_that_comes_before_cot_is_passed_on_after_it)
{
	const struct rig rig = awaiting_cot();

	put(rig.east, "0100" ACM);
	expect_nothing(rig.west);
	put(rig.west, "0200" COT_PASSED);
	expect(rig.west, "0200" ACM);
	put(rig.east, "0100" ANM);
	expect(rig.west, "0200" ANM);
}

/* The ACM says "no charge". */
TEST(an_answer_that_comes_before_cot_is_passed_on_after_it_with_the_acms_indicators)
{
	const struct rig rig = awaiting_cot();

	put(rig.east, "0100 06 0504 00");
	put(rig.east, "0100" ANM);
	expect_nothing(rig.west);
	put(rig.west, "0200" COT_PASSED);
	expect(rig.west, "0200 07 0504 00");
	assert_string_equal(text_at(result_of(rig.exchange, "call.list", NULL), "0.state"),
			    "answered");
}

/* The east's MTP answers an IAM with UPU. */
static struct rig without_a_user_part_in_the_east(void)
{
	const struct rig rig = RIG();

	result_of(rig.east, "msu.unbind", json_of("{'service': 5}"));
	put(rig.west, "0100" IAM "02 00" PARIS);
	expect_nothing(rig.west);
	result_of(rig.east, "msu.bind", json_of("{'service': 5}"));
	return rig;
}

TEST(an_unavailable_user_part_gets_no_new_calls_until_it_is_heard_from)
{
	const struct rig rig = without_a_user_part_in_the_east();

	put(rig.west, "0200" IAM "02 00" PARIS);
	expect(rig.west, "0200" REL(87, a2));
	assert_string_equal(text_at(result_of(rig.exchange, "alarm.list", NULL), "0.alarm"),
			    "user-part-unavailable");
	put(rig.east, "0300 12");
	expect(rig.east, "0300" RLC);
	put(rig.west, "0300" IAM "02 00" PARIS);
	expect(rig.east, "0200" IAM "02 00" PARIS);
	assert_int_equal(json_array_size(result_of(rig.exchange, "alarm.list", NULL)), 0);
}

TEST(an_unavailable_user_part_that_stays_silent_is_tried_again_after_30_seconds)
{
	const struct rig rig = without_a_user_part_in_the_east();

	put(rig.west, "0100" REL(80, 90));
	sim_run(rig.sim, SECONDS(29));
	assert_int_equal(number_at(result_of(rig.exchange, "status", NULL), "circuits.available"),
			 3);
	await_circuits(rig.exchange, 5);
}

/* Calls that stay in set-up. The rig has room for 262. */
static void fill(struct sim_client *app, size_t count)
{
	while (count--)
		result_of(app, "call.originate", json_of("{'number': '3', 'overlap': true}"));
}

/* D.2.12.2 */
TEST(a_switch_that_is_running_out_of_room_says_so_in_each_rel_until_it_has_recovered)
{
	const struct rig rig = RIG();
	struct sim_client *app = sim_connect(rig.exchange->node);

	fill(app, 200);
	put(rig.west, "0100" IAM "02 00 04 0410 43f1");
	expect(rig.west, "0100 0c 02 04 02 8781 27 01 01 00");
	assert_string_equal(text_at(result_of(rig.exchange, "alarm.list", NULL), "0.alarm"),
			    "overload");
	fill(app, 56);
	put(rig.west, "0200" IAM "02 00 04 0410 43f1");
	expect(rig.west, "0200 0c 02 04 02 8781 27 01 02 00");
	sim_disconnect(app);
	put(rig.west, "0300" IAM "02 00 04 0410 43f1");
	expect(rig.west, "0300" REL(87, 81));
	assert_int_equal(json_array_size(result_of(rig.exchange, "alarm.list", NULL)), 0);
}

/* One reset takes the call off CIC 1 and the loop off CIC 2, to which the call overflows. */
TEST(a_call_that_takes_a_circuit_just_as_its_test_ends_has_a_speech_path)
{
	const struct rig rig = RIG(.east_circuits = "1",
				   .sections = "[trunk spare]\nnetwork = east\ndestination = 2\n"
					       "circuits = 2-3 on east\nhunting = ascending\n"
					       "[dial 33]\ntrunks = east, spare\n");

	put(rig.west, "0100" IAM "02 00" PARIS);
	expect(rig.east, "0100" IAM "02 00" PARIS);
	put(rig.east, "0200 11");
	put(rig.east, "0100 17 01 01 02");
	expect(rig.east, "0100 29 01 02 02 00");
	expect(rig.east, "0200" IAM "02 00" PARIS);
	put(rig.east, "0200 07 0604 00");
	play(rig.west, 1, "check-tone");
	assert_int_equal(heard(rig.east, 2), CHECK_HERTZ);
}

int main(void)
{
	return RUN_TESTS();
}
