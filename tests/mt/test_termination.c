// SPDX-License-Identifier: GPL-2.0-or-later
/* Q.755 2.2.3 and 2.2.4: the end of a test, and MTP's management primitives. */
#include "tests/mt/script.h"

/* With one second of its ten gone, and all its traffic back. */
static struct mt_test *under_way(enum mt_congestion congestion)
{
	struct mt_plan plan = PLAN;
	struct mt_test *test;

	plan.congestion = congestion;
	test = generating(plan);
	echo(SECONDS(1));
	return test;
}

TEST(q755_2_2_3_1_a_t2_terminates_the_test_and_the_acknowledgement_gives_the_results)
{
	const struct mt_test *test = generating(PLAN);

	echo(MINUTES(1));
	assert_int_equal(expect("30 21 13")->time, SECONDS(1010));
	assert_int_equal(script.ends, 0);
	hear("40 21 13");
	assert_ended(test, MT_END_DURATION);
	assert_int_equal(counter(test, MT_RECEIVED), 100);
	assert_true(mt_faultless(test));
	run(T3);
	assert_int_equal(script.ends, 1);
}

TEST(q755_2_2_3_1_c_omap_terminates_the_test)
{
	struct mt_test *test = under_way(MT_CONGESTION_STOP);

	mt_terminate(test, MT_END_OPERATOR);
	expect(TERMINATION OURS);
	run(SECONDS(1));
	expect_nothing();
	hear(ACKNOWLEDGEMENT OURS);
	assert_ended(test, MT_END_OPERATOR);
	assert_true(mt_faultless(test));
}

TEST(q755_2_2_3_1_t3_expires_and_omap_is_told)
{
	struct mt_test *test = under_way(MT_CONGESTION_STOP);

	mt_terminate(test, MT_END_OPERATOR);
	run(T3 - 1);
	assert_int_equal(script.ends, 0);
	run(1);
	assert_ended(test, MT_END_OPERATOR);
	assert_true(test->unacknowledged);
	assert_false(mt_faultless(test));
}

TEST(q755_2_2_3_1_a_generator_acknowledges_termination_and_takes_in_its_last_traffic)
{
	const struct mt_test *test = under_way(MT_CONGESTION_STOP);
	const struct packet *last;

	run(MILLISECONDS(100));
	last = take();
	hear(TERMINATION OURS);
	expect(ACKNOWLEDGEMENT OURS);
	run(MILLISECONDS(500));
	expect_nothing();
	deliver(last);
	assert_ended(test, MT_END_FAR_END);
	assert_int_equal(counter(test, MT_RECEIVED), 12);
}

TEST(q755_2_2_3_2_a_turn_around_goes_on_turning_until_its_request_is_acknowledged)
{
	struct mt_test *test = turning();

	mt_terminate(test, MT_END_OPERATOR);
	expect(TERMINATION THEIRS);
	hear(TRAFFIC THEIRS "01 00 00 00");
	expect(TRAFFIC THEIRS "01 00 00 00");
	hear(ACKNOWLEDGEMENT THEIRS);
	assert_ended(test, MT_END_OPERATOR);
	hear(TRAFFIC THEIRS "02 00 00 00");
	expect_nothing();
}

TEST(q755_2_2_3_2_traffic_does_not_put_off_a_turn_arounds_t3)
{
	struct mt_test *test = turning();

	mt_terminate(test, MT_END_OPERATOR);
	run(T3 - 1);
	hear(TRAFFIC THEIRS "01 00 00 00");
	run(1);
	assert_ended(test, MT_END_OPERATOR);
	assert_true(test->unacknowledged);
}

TEST(q755_2_2_3_2_a_turn_around_has_no_t2_but_gives_up_a_silent_generator)
{
	const struct mt_test *test = turning();

	for (int i = 0; i < 5000; i++) {
		hear(TRAFFIC THEIRS "01 00 00 00");
		take();
		run(IDLE - 1);
	}
	expect_nothing();
	run(1);
	expect(TERMINATION THEIRS);
	run(T3);
	assert_ended(test, MT_END_IDLE);
}

TEST(q755_2_2_3_3_a_termination_request_is_acknowledged_with_or_without_a_test)
{
	const struct mt_test *test = turning();

	hear_from(FAR, 2, TRAFFIC THEIRS "01 00 00 00");
	take();
	hear("30 83 10");
	assert_int_equal(expect("40 83 10")->sls, 2);
	assert_ended(test, MT_END_FAR_END);
	assert_true(mt_faultless(test));
	hear(TERMINATION THEIRS);
	expect(ACKNOWLEDGEMENT THEIRS);
}

TEST(q755_2_2_3_3_a_new_request_does_not_clash_with_a_test_that_is_draining)
{
	const struct mt_test *test = generating(PLAN);

	run(0);
	take();
	hear(TERMINATION OURS);
	take();
	hear(REQUEST THEIRS);
	expect(ACCEPTANCE THEIRS);
	assert_int_equal(test->state, MT_ENDED);
}

TEST(q755_2_2_4_1_and_2_a_pause_holds_traffic_and_t2_and_a_resume_continues_them)
{
	const struct mt_test *test = under_way(MT_CONGESTION_STOP);

	run(MILLISECONDS(30));
	pause_far_end();
	run(MINUTES(10));
	resume_far_end();
	run(MILLISECONDS(69));
	expect_nothing();
	echo(MINUTES(1));
	assert_int_equal(expect(TERMINATION OURS)->time, SECONDS(1010) + MINUTES(10));
	hear(ACKNOWLEDGEMENT OURS);
	assert_int_equal(counter(test, MT_RECEIVED), 100);
	assert_int_equal(counter(test, MT_PAUSES), 1);
	assert_true(mt_faultless(test));
}

TEST(q755_2_2_4_1_a_pause_holds_t1)
{
	const struct mt_test *test;

	begin();
	test = start(PLAN);
	run(SECONDS(1));
	pause_far_end();
	run(MINUTES(1));
	resume_far_end();
	run(T1 - SECONDS(1) - 1);
	assert_int_equal(script.ends, 0);
	run(1);
	assert_ended(test, MT_END_NO_ANSWER);
}

static void terminate_while_paused(struct mt_test *test)
{
	pause_far_end();
	run(MINUTES(10));
	mt_terminate(test, MT_END_OPERATOR);
	run(MINUTES(10));
	assert_int_equal(script.state, MT_TERMINATING);
	assert_true(test->held);
}

TEST(q755_2_2_4_2_a_resume_releases_a_held_termination_in_either_role)
{
	struct mt_test *test = under_way(MT_CONGESTION_STOP);

	terminate_while_paused(test);
	resume_far_end();
	expect(TERMINATION OURS);
	run(T3 - 1);
	expect_nothing();
	run(1);
	assert_ended(test, MT_END_OPERATOR);

	test = turning();
	terminate_while_paused(test);
	resume_far_end();
	expect(TERMINATION THEIRS);
	hear(ACKNOWLEDGEMENT THEIRS);
	assert_ended(test, MT_END_OPERATOR);
}

TEST(q755_2_2_4_1_a_message_from_the_far_tester_releases_a_held_termination)
{
	struct mt_test *test = turning();

	terminate_while_paused(test);
	hear(TRAFFIC THEIRS "01 00 00 00");
	assert_true(test->held);
	script.paused = false;
	hear(TRAFFIC THEIRS "02 00 00 00");
	take();
	expect(TERMINATION THEIRS);
}

TEST(q755_2_2_4_1_a_pause_holds_t3_and_the_request_is_repeated_after_it)
{
	struct mt_test *test = under_way(MT_CONGESTION_STOP);

	mt_terminate(test, MT_END_OPERATOR);
	take();
	pause_far_end();
	run(MINUTES(1));
	resume_far_end();
	expect(TERMINATION OURS);
}

TEST(q755_2_2_4_2_pause_and_resume_are_otherwise_ignored)
{
	const struct mt_test *test = turning();

	pause_far_end();
	run(MINUTES(10));
	resume_far_end();
	hear(TRAFFIC THEIRS "01 00 00 00");
	expect(TRAFFIC THEIRS "01 00 00 00");
	assert_int_equal(test->state, MT_RUNNING);

	test = generating(PLAN);
	script.user->ops->pause(script.user, OTHER);
	script.user->ops->status(script.user, OTHER, MTP3_USER_UNEQUIPPED);
	resume_far_end();
	echo(SECONDS(1));
	assert_int_equal(counter(test, MT_SENT), 11);
}

TEST(q755_2_2_4_3_an_unavailable_or_unequipped_user_ends_the_test_without_termination)
{
	const struct mt_test *test = under_way(MT_CONGESTION_CONTINUE);

	indicate(MTP3_USER_INACCESSIBLE);
	assert_ended(test, MT_END_UNAVAILABLE);
	run(MINUTES(1));
	expect_nothing();

	test = start(PLAN);
	take();
	indicate(MTP3_USER_UNEQUIPPED);
	assert_ended(test, MT_END_UNEQUIPPED);

	test = turning();
	indicate(MTP3_USER_UNKNOWN);
	assert_ended(test, MT_END_UNAVAILABLE);
	expect_nothing();
}

TEST(q755_2_2_4_3_and_2_2_3_1_b_congestion_terminates_the_test_by_default)
{
	const struct mt_test *test = under_way(MT_CONGESTION_STOP);

	indicate(MTP3_CONGESTED);
	indicate(MTP3_CONGESTED);
	expect(TERMINATION OURS);
	expect_nothing();
	hear(ACKNOWLEDGEMENT OURS);
	assert_ended(test, MT_END_CONGESTION);
	assert_false(mt_faultless(test));
}

TEST(q755_2_2_4_3_congestion_is_only_reported_if_omap_asked_to_continue)
{
	const struct mt_test *test = under_way(MT_CONGESTION_CONTINUE);

	indicate(MTP3_CONGESTED);
	indicate(MTP3_CONGESTED);
	echo(SECONDS(1));
	indicate(MTP3_CONGESTED);
	assert_int_equal(script.congestions, 2);
	assert_int_equal(counter(test, MT_CONGESTIONS), 3);
	assert_int_equal(counter(test, MT_SENT), 21);
}

TEST(q755_2_2_4_3_a_turn_around_responds_to_congestion_as_the_request_said)
{
	static const char *const requests[] = { "00 83 10", "00 83 50", "00 83 90", "00 83 d0" };

	for (size_t indicator = 0; indicator < ARRAY_SIZE(requests); indicator++) {
		begin();
		hear(requests[indicator]);
		expect(ACCEPTANCE THEIRS);
		indicate(MTP3_CONGESTED);
		assert_int_equal(script.congestions, 1);
		if (indicator != 1)
			expect(TERMINATION THEIRS);
		expect_nothing();
	}
}

TEST(q755_2_2_4_4_a_restart_terminates_every_test_once_it_is_over)
{
	const struct mt_test *test = under_way(MT_CONGESTION_STOP);

	hear_from(OTHER, SLS, REQUEST "e1 10");
	take();
	script.restarting = true;
	script.user->ops->restart_begins(script.user);
	pause_far_end();
	run(MINUTES(1));
	resume_far_end();
	expect_nothing();
	script.restarting = false;
	script.user->ops->restart_ends(script.user);
	expect(TERMINATION OURS);
	expect(TERMINATION "e1 10");
	run(T3 - 1);
	assert_int_equal(script.ends, 0);
	hear(ACKNOWLEDGEMENT OURS);
	assert_ended(test, MT_END_RESTART);
}

int main(void)
{
	return RUN_TESTS();
}
