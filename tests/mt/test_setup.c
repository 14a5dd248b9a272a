// SPDX-License-Identifier: GPL-2.0-or-later
/* Q.755 2.2.1: setting a test up. */
#include "tests/mt/script.h"

TEST(q755_2_2_1_1_a_request_carries_the_gpc_and_the_response_to_congestion)
{
	struct mt_plan plan = PLAN;
	const struct packet *request;

	begin();
	start(plan);
	request = expect("00 21 13");
	assert_int_equal(request->peer, FAR);
	assert_int_equal(request->sls, SLS);
	plan.peer = OTHER;
	plan.congestion = MT_CONGESTION_CONTINUE;
	start(plan);
	expect("00 21 53");
	run(T1 - 1);
	expect_nothing();
}

TEST(q755_2_2_1_1_a_second_test_with_one_point_is_refused_and_the_first_goes_on)
{
	const struct mt_test *test = generating(PLAN);

	assert_refused(PLAN, "is in progress, with this node as its generator");
	echo(SECONDS(1));
	assert_int_equal(counter(test, MT_RECEIVED), 11);
	turning();
	assert_refused(PLAN, "with this node as its turn-around");
	expect_nothing();
}

TEST(q755_2_2_1_1_a_point_that_cannot_be_reached_is_refused)
{
	begin();
	assert_refused((struct mt_plan){ .peer = NO_ROUTE }, "has no route to");
	assert_refused((struct mt_plan){ .peer = OWN }, "is this node");
	pause_far_end();
	assert_refused(PLAN, "cannot be reached now");
}

/* 18 octets and the filler: 144 bits and 2 inserted zeros, or 2232 and 3. */
TEST(q755_2_2_1_1_a_rate_above_the_line_is_refused_with_the_rate_that_fits)
{
	struct mt_plan plan = PLAN;

	begin();
	plan.rate = 438;
	assert_refused(plan, "can carry 437 messages a second");
	plan.filler_max = 261;
	assert_refused(plan, "can carry 53 messages a second");
	plan.filler_min = 261;
	assert_refused(plan, "can carry 28 messages a second");
	plan.rate = 28;
	start(plan);
}

TEST(q755_2_2_1_1_tests_on_the_same_link_share_its_rate)
{
	struct mt_plan plan = PLAN;

	plan.rate = 300;
	generating(plan);
	plan.peer = OTHER;
	assert_refused(plan, "can carry 137 messages a second");
	plan.sls = SLS + 1;
	start(plan);

	turning();
	for (int i = 0; i < 400; i++) {
		hear(TRAFFIC THEIRS "01 00 00 00");
		run(MILLISECONDS(5));
	}
	plan.sls = SLS;
	assert_refused(plan, "can carry 237 messages a second");
}

TEST(q755_2_2_1_2_1_an_allowed_point_is_accepted)
{
	const struct packet *acceptance;

	begin();
	hear_from(FAR, 9, "00 83 50");
	acceptance = expect("10 83 10");
	assert_int_equal(acceptance->peer, FAR);
	assert_int_equal(acceptance->sls, 9);
	assert_int_equal(script.state, MT_RUNNING);
}

TEST(q755_2_2_1_2_1_another_point_is_refused_and_its_traffic_is_not_turned)
{
	begin();
	hear_from(STRANGER, SLS, "00 07 00");
	expect("20 07 00");
	assert_int_equal(script.ends, 1);
	hear_from(STRANGER, SLS, "01 07 00 01 00 00 00");
	expect_nothing();
}

TEST(q755_2_2_1_2_1_a_request_that_clashes_terminates_the_test_in_either_role)
{
	const struct mt_test *test = turning();

	hear(REQUEST THEIRS);
	expect(TERMINATION THEIRS);
	hear(REQUEST THEIRS);
	expect(TERMINATION THEIRS);
	hear(ACKNOWLEDGEMENT THEIRS);
	assert_ended(test, MT_END_CLASH);
	hear(REQUEST THEIRS);
	expect(ACCEPTANCE THEIRS);

	test = generating(PLAN);
	run(0);
	take();
	hear(REQUEST THEIRS);
	expect(TERMINATION OURS);
	hear(ACKNOWLEDGEMENT OURS);
	run(T3);
	assert_ended(test, MT_END_CLASH);
	assert_faults(test, 0, 0, 0, 0);
	expect_nothing();
}

TEST(q755_2_2_1_2_1_requests_that_cross_end_both_tests)
{
	const struct mt_test *test;

	begin();
	test = start(PLAN);
	take();
	hear(REQUEST THEIRS);
	expect(TERMINATION OURS);
	hear(TERMINATION THEIRS);
	expect(ACKNOWLEDGEMENT THEIRS);
	assert_ended(test, MT_END_CLASH);
}

TEST(q755_2_2_1_2_2_acceptance_stops_t1_and_starts_the_traffic)
{
	const struct mt_test *test = generating(PLAN);

	assert_int_equal(script.state, MT_RUNNING);
	echo(2 * T1);
	assert_int_equal(test->state, MT_RUNNING);
	assert_int_equal(counter(test, MT_SENT), 81);
}

TEST(q755_2_2_1_3_a_refusal_ends_the_test_and_stops_t1)
{
	const struct mt_test *test;

	begin();
	test = start(PLAN);
	take();
	hear(REFUSAL OURS);
	assert_ended(test, MT_END_REFUSED);
	assert_false(mt_faultless(test));
	run(T1);
	assert_int_equal(script.ends, 1);
	expect_nothing();
}

TEST(q755_2_2_1_4_t1_ends_the_test_and_a_late_answer_is_unexpected)
{
	const struct mt_test *test;

	begin();
	test = start(PLAN);
	take();
	run(T1 - 1);
	assert_int_equal(test->state, MT_REQUESTING);
	run(1);
	assert_ended(test, MT_END_NO_ANSWER);
	hear(ACCEPTANCE OURS);
	hear(REFUSAL OURS);
	run(SECONDS(1));
	assert_int_equal(script.unexpected, 2);
	expect_nothing();
}

TEST(q755_2_2_1_4_an_answer_with_another_gpc_is_unexpected)
{
	const struct mt_test *test;

	begin();
	test = start(PLAN);
	hear(ACCEPTANCE THEIRS);
	hear(REFUSAL THEIRS);
	hear(TRAFFIC OURS "01 00 00 00");
	assert_int_equal(test->state, MT_REQUESTING);
	assert_int_equal(counter(test, MT_UNEXPECTED), 3);
}

TEST(q755_2_2_1_4_unexpected_messages_do_not_disturb_a_test)
{
	static const char *const messages[] = {
		ACCEPTANCE OURS,
		REFUSAL OURS,
		ACKNOWLEDGEMENT OURS,
		REQUEST OURS,
		TERMINATION "07 00",
		"50 21 13",
		"02 21 13",
		"11 21 13 01 00 00 00",
		"30 21",
		"00",
		"",
	};
	const struct mt_test *test = generating(PLAN);

	for (size_t i = 0; i < ARRAY_SIZE(messages); i++)
		hear(messages[i]);
	expect_nothing();
	assert_int_equal(script.unexpected, ARRAY_SIZE(messages));
	echo(SECONDS(10));
	hear(ACKNOWLEDGEMENT OURS);
	assert_ended(test, MT_END_DURATION);
	assert_true(mt_faultless(test));
}

int main(void)
{
	return RUN_TESTS();
}
