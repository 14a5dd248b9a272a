// SPDX-License-Identifier: GPL-2.0-or-later
/* Management inhibiting, uninhibiting and the inhibit tests (Q.704 10). */
#include "script.h"
#include "tests/lib/test.h"

static struct {
	struct mtp3_request request;
	int calls;
	const char *refusal;
} outcome;
static struct error error;

static void done(UNUSED struct mtp3_request *request, const char *refusal)
{
	outcome.calls++;
	outcome.refusal = refusal;
}

static struct mtp3_request *request(void)
{
	outcome.request.done = done;
	outcome.calls = 0;
	return &outcome.request;
}

static struct bench asked_to_inhibit(void)
{
	struct bench bench = bench_linkset(2);

	assert_true(mtp3_link_inhibit(bench.b[1]->other->link, request(), &error));
	expect(bench.b[1], SNM A_TO_B(1) LIN);
	assert_int_equal(outcome.calls, 0);
	return bench;
}

static struct bench inhibited_by_us(void)
{
	struct bench bench = asked_to_inhibit();

	say(bench.b[1], SNM B_TO_A(1) LIA);
	return bench;
}

static struct bench inhibited_by_them(void)
{
	struct bench bench = bench_linkset(2);

	say(bench.b[0], SNM B_TO_A(1) LIN);
	expect(bench.b[0], SNM A_TO_B(1) LIA);
	return bench;
}

TEST(an_inhibited_link_stays_aligned_and_its_traffic_moves_after_t1_without_loss)
{
	struct bench bench = asked_to_inhibit();
	uint16_t own_share;

	start_traffic(bench.a, B, ALL_SLS, BRISK);
	own_share = sls_now_on(bench.b[0]);
	post(bench.b[1], SNM B_TO_A(1) LIA);
	assert_takes(standard(MTP3_T1), bench.b[0]->sls_seen != own_share);
	assert_int_equal(outcome.calls, 1);
	assert_null(outcome.refusal);
	assert_int_equal(sls_now_on(bench.b[1]), 0);
	assert_true(bench.b[1]->script->aligned);
	assert_string_equal(link_status(bench.b[1]->other).reason, "inhibited by this end");
	assert_nothing_lost();
}

TEST(an_inhibited_link_is_given_time_to_send_a_long_queue)
{
	struct bench bench = asked_to_inhibit();
	uint8_t sls = __builtin_ctz(link_status(bench.b[1]->other).sls_mask);

	for (int i = 0; i < 2000; i++)
		send_numbered(bench.a, B, sls);
	say(bench.b[1], SNM B_TO_A(1) LIA);
	send_numbered(bench.a, B, sls);
	assert_nothing_lost();
	assert_int_equal(bench.b[0]->traffic_seen, 1);
}

TEST(uninhibiting_is_acknowledged_and_traffic_changes_back)
{
	struct bench bench = inhibited_by_us();
	uint8_t code;

	start_traffic(bench.a, B, ALL_SLS, BRISK);
	run(SECONDS(2));
	assert_true(mtp3_link_uninhibit(bench.b[1]->other->link, request(), &error));
	expect(bench.b[1], SNM A_TO_B(1) LUN);
	say(bench.b[1], SNM B_TO_A(1) LUA);
	assert_int_equal(outcome.calls, 1);
	assert_null(outcome.refusal);
	code = last_octet(expect(bench.b[0], SNM A_TO_B(1) CBD ".."));
	say(bench.b[0], SNM B_TO_A(1) CBA "%02x", code);
	assert_int_not_equal(sls_now_on(bench.b[1]), 0);
	assert_nothing_lost();
}

TEST(the_far_end_can_inhibit_and_uninhibit_and_only_it_can_undo_its_inhibition)
{
	struct bench bench = inhibited_by_them();

	assert_int_equal(link_status(bench.b[1]->other).state, MTP3_LINK_INHIBITED);
	say(bench.b[0], SNM B_TO_A(1) LIN);
	expect(bench.b[0], SNM A_TO_B(1) LIA);
	assert_false(mtp3_link_uninhibit(bench.b[1]->other->link, NULL, &error));
	assert_contains(error.text, "inhibited by the far end");
	say(bench.b[0], SNM B_TO_A(1) LUN);
	expect(bench.b[0], SNM A_TO_B(1) LUA);
	assert_true(in_service(bench.b[1]->other));
}

TEST(a_link_inhibited_by_both_ends_needs_both_to_uninhibit_it)
{
	struct bench bench = inhibited_by_us();

	say(bench.b[1], SNM B_TO_A(1) LIN);
	expect(bench.b[1], SNM A_TO_B(1) LIA);
	assert_string_equal(link_status(bench.b[1]->other).reason, "inhibited by both ends");
	say(bench.b[1], SNM B_TO_A(1) LUN);
	assert_false(in_service(bench.b[1]->other));
}

TEST(the_last_way_to_a_destination_is_not_inhibited_for_either_end)
{
	struct bench bench = bench_two_stps(2);

	say(bench.c, SNM C_TO_A(0) TFP ABOUT_D);
	assert_false(mtp3_link_inhibit(bench.b[0]->other->link, request(), &error));
	assert_contains(error.text, "link AB0 is the last way to 0-000-4 (4)");
	say(bench.b[0], SNM B_TO_A(0) LIN);
	expect(bench.b[0], SNM A_TO_B(0) LID);
	assert_true(in_service(bench.b[0]->other));
	assert_int_equal(outcome.calls, 0);
}

TEST(a_link_that_we_have_asked_to_inhibit_is_no_alternative_to_another)
{
	struct bench bench = asked_to_inhibit();

	assert_false(mtp3_link_inhibit(bench.b[0]->other->link, NULL, &error));
	say(bench.b[0], SNM B_TO_A(0) LIN);
	expect(bench.b[0], SNM A_TO_B(0) LID);
}

TEST(a_denial_is_given_to_the_operator)
{
	struct bench bench = asked_to_inhibit();

	say(bench.b[1], SNM B_TO_A(1) LID);
	assert_int_equal(outcome.calls, 1);
	assert_contains(outcome.refusal, "denied");
	assert_true(in_service(bench.b[1]->other));
}

TEST(an_unanswered_inhibit_is_repeated_once_at_t14_and_then_given_up)
{
	struct bench bench = asked_to_inhibit();

	assert_false(mtp3_link_inhibit(bench.b[1]->other->link, NULL, &error));
	assert_contains(error.text, "earlier request");
	expect_after(standard(MTP3_T14), bench.b[1], SNM A_TO_B(1) LIN);
	assert_takes(standard(MTP3_T14), outcome.calls);
	assert_contains(outcome.refusal, "did not answer");
	assert_true(in_service(bench.b[1]->other));
}

TEST(an_unanswered_uninhibit_is_repeated_once_at_t12_and_then_given_up)
{
	struct bench bench = inhibited_by_us();

	assert_true(mtp3_link_uninhibit(bench.b[1]->other->link, request(), &error));
	expect(bench.b[1], SNM A_TO_B(1) LUN);
	expect_after(standard(MTP3_T12), bench.b[1], SNM A_TO_B(1) LUN);
	assert_takes(standard(MTP3_T12), outcome.calls);
	assert_contains(outcome.refusal, "did not answer");
	assert_true(link_status(bench.b[1]->other).locally_inhibited);
}

TEST(a_forgotten_request_is_carried_out_but_not_called_back)
{
	struct bench bench = asked_to_inhibit();

	mtp3_link_forget_request(bench.b[1]->other->link, &outcome.request);
	say(bench.b[1], SNM B_TO_A(1) LIA);
	assert_true(link_status(bench.b[1]->other).locally_inhibited);
	assert_int_equal(outcome.calls, 0);
}

TEST(a_failed_link_can_be_inhibited_and_is_still_so_when_it_comes_back)
{
	struct bench bench = bench_linkset(2);

	cut_and_change_over(bench.b[1], bench.b[0]);
	assert_true(mtp3_link_inhibit(bench.b[1]->other->link, NULL, &error));
	expect(bench.b[0], SNM A_TO_B(1) LIN);
	say(bench.b[0], SNM B_TO_A(1) LIA);
	mend(bench.b[1]);
	run_until(link_status(bench.b[1]->other).state == MTP3_LINK_INHIBITED, SECONDS(12));
	expect(bench.b[1], SNM A_TO_B(1) LLT);
}

TEST(inhibiting_is_refused_when_the_far_end_cannot_be_asked)
{
	struct bench bench = bench_linkset(1);

	cut(bench.b[0]);
	run(SLACK);
	assert_false(mtp3_link_inhibit(bench.b[0]->other->link, NULL, &error));
	assert_contains(error.text, "cannot be reached");
}

TEST(when_the_last_available_link_fails_we_uninhibit_ours_and_the_users_notice_nothing)
{
	struct bench bench = inhibited_by_us();

	start_traffic(bench.a, B, ALL_SLS, BRISK);
	run(SECONDS(1));
	cut_and_change_over(bench.b[0], bench.b[1]);
	expect(bench.b[1], SNM A_TO_B(1) LUN);
	say(bench.b[1], SNM B_TO_A(1) LUA);
	assert_nothing_lost();
	assert_told(bench.a, "");
	assert_int_equal(link_count(bench.b[1]->other, MTP3_LINK_FORCED_UNINHIBITS), 1);
}

TEST(when_the_last_available_link_fails_we_force_the_far_end_to_uninhibit_its_own)
{
	struct bench bench = inhibited_by_them();

	start_traffic(bench.a, B, ALL_SLS, BRISK);
	run(SECONDS(1));
	cut_and_change_over(bench.b[0], bench.b[1]);
	expect(bench.b[1], SNM A_TO_B(1) LFU);
	say(bench.b[1], SNM B_TO_A(1) LUN);
	assert_nothing_lost();
	expect(bench.b[1], SNM A_TO_B(1) LUA);
}

TEST(an_unanswered_forced_uninhibit_is_repeated_once_at_t13_and_then_the_users_are_paused)
{
	struct bench bench = inhibited_by_them();

	cut(bench.b[0]);
	expect(bench.b[1], SNM A_TO_B(0) COO "..");
	expect(bench.b[1], SNM A_TO_B(1) LFU);
	expect_after(standard(MTP3_T13), bench.b[1], SNM A_TO_B(1) LFU);
	assert_takes(standard(MTP3_T13), bench.a->told[0]);
	assert_told(bench.a, "pause B; ");
	expect_nothing(SECONDS(10), bench.b[1]);
}

TEST(a_forced_uninhibit_from_the_far_end_is_obeyed)
{
	struct bench bench = inhibited_by_us();

	say(bench.b[0], SNM B_TO_A(1) LFU);
	expect(bench.b[1], SNM A_TO_B(1) LUN);
	say(bench.b[0], SNM B_TO_A(1) LUA);
	assert_true(in_service(bench.b[1]->other));
	assert_int_equal(outcome.calls, 1);
}

TEST(our_inhibition_is_tested_every_t22_and_the_test_of_the_far_end_needs_no_answer)
{
	struct bench bench = inhibited_by_us();

	expect_after(standard(MTP3_T22), bench.b[1], SNM A_TO_B(1) LLT);
	say(bench.b[1], SNM B_TO_A(1) LRT);
	expect_after(standard(MTP3_T22), bench.b[1], SNM A_TO_B(1) LLT);
}

TEST(their_inhibition_is_tested_every_t23_and_the_test_of_the_far_end_needs_no_answer)
{
	struct bench bench = inhibited_by_them();

	expect_after(standard(MTP3_T23), bench.b[1], SNM A_TO_B(1) LRT);
	say(bench.b[1], SNM B_TO_A(1) LLT);
	expect_after(standard(MTP3_T23), bench.b[1], SNM A_TO_B(1) LRT);
}

TEST(an_inhibit_test_for_a_link_that_we_do_not_have_inhibited_makes_the_far_end_undo_it)
{
	struct bench bench = bench_linkset(2);

	say(bench.b[1], SNM B_TO_A(1) LLT);
	expect(bench.b[1], SNM A_TO_B(1) LFU);
	say(bench.b[0], SNM B_TO_A(0) LRT);
	expect(bench.b[0], SNM A_TO_B(0) LUN);
}

int main(void)
{
	return RUN_TESTS();
}
