// SPDX-License-Identifier: GPL-2.0-or-later
/* MTP restart, of this point and of adjacent ones (Q.704 9). */
#include "script.h"
#include "tests/lib/test.h"

static struct end *reticent(struct node *a, point_code_t adjacent)
{
	struct end *end = script_new(a, adjacent, 0);

	end->script->leaves_tra = true;
	return end;
}

/* A has just sent its TRA to B, through which it reaches D. */
static struct end *restarting(void)
{
	struct end *b;

	sim_begin();
	b = reticent(node_new(A), B);
	add_route(b->other->node, D, B, 1);
	run_until(in_service(b->other), SECONDS(1));
	expect(b, SNM A_TO_B(0) TRA);
	return b;
}

TEST(traffic_starts_when_both_ends_have_sent_tra)
{
	struct end *b = restarting();
	struct node *a = b->other->node;

	run(SECONDS(10));
	assert_true(mtp3_restarting(a->network));
	assert_string_equal(destination_status(a, B).routes[0].reason,
			    "waiting for the adjacent point's TRA");
	assert_told(a, "");
	say(b, SNM B_TO_A(0) TRA);
	assert_told(a, "resume B; resume D; restart ends; ");
	expect_nothing(MINUTES(2), b);
}

TEST(a_destination_prohibited_before_the_tra_is_never_resumed)
{
	struct end *b = restarting();

	say(b, SNM B_TO_A(0) TFP ABOUT_D);
	say(b, SNM B_TO_A(0) TRA);
	assert_told(b->other->node, "resume B; restart ends; ");
}

TEST(a_tra_that_comes_before_the_answer_to_our_link_test_counts)
{
	struct end *b;

	sim_begin();
	b = reticent(node_new(A), B);
	run_until(b->script->aligned, SECONDS(1));
	post(b, SNM B_TO_A(0) TRA);
	run_until(mtp3_available(b->other->node->network, B), SLACK);
	expect(b, SNM A_TO_B(0) TRA);
}

TEST(without_a_tra_traffic_starts_at_t20_and_a_late_tra_is_not_answered)
{
	struct end *b = restarting();

	assert_takes(standard(MTP3_T20), b->other->node->told[0]);
	assert_told(b->other->node, "resume B; resume D; restart ends; ");
	assert_int_equal(logged("no TRA from 0-000-2 (2)"), 1);
	say(b, SNM B_TO_A(0) TRA);
	expect_nothing(SECONDS(1), b);
}

TEST(traffic_from_a_peer_that_sends_no_tra_ends_the_wait_before_it_is_delivered)
{
	struct end *b = restarting();

	say(b, ISUP B_TO_A(1) "17");
	assert_told(b->other->node, "resume B; resume D; restart ends; from B sls 1 17; ");
}

TEST(a_linkset_can_be_told_not_to_wait_for_tra)
{
	const struct mtp3_linkset_config config = { .name = "AB",
						    .adjacent = B,
						    .without_tra = true };
	struct error error;
	struct node *a;
	struct end *b;

	sim_begin();
	a = node_new(A);
	assert_non_null(mtp3_linkset_add(a->network, &config, &error));
	b = reticent(a, B);
	run_until(mtp3_available(a->network, B), SECONDS(1));
	expect(b, SNM A_TO_B(0) TRA);
}

TEST(the_tra_has_the_code_of_the_link_that_carries_it_and_is_sent_once_for_a_linkset)
{
	struct end *first, *second;

	sim_begin();
	first = script_new(node_new(A), B, 5);
	first->script->leaves_tra = true;
	run_until(has_mail(first), SECONDS(1));
	expect(first, SNM A_TO_B(5) TRA);
	second = reticent(first->other->node, B);
	expect_nothing(SECONDS(12), second);
	expect_nothing(0, first);
	assert_true(in_service(second->other));
}

TEST(losing_the_last_link_begins_a_restart_which_forgets_old_prohibitions)
{
	struct end *b = restarting();
	struct node *a = b->other->node;

	say(b, SNM B_TO_A(0) TFP ABOUT_D);
	say(b, SNM B_TO_A(0) TRA);
	a->told[0] = '\0';
	cut(b);
	run(SLACK);
	assert_told(a, "restart begins; pause B; ");
	mend(b);
	run_until(has_mail(b), SECONDS(3));
	expect(b, SNM A_TO_B(0) TRA);
	say(b, SNM B_TO_A(0) TRA);
	assert_told(a, "resume B; resume D; restart ends; ");
	assert_int_equal(node_count(a, MTP3_RESTARTS), 2);
}

TEST(an_adjacent_point_that_restarts_is_waited_for_until_t21)
{
	struct bench bench = bench_linkset(1);
	struct end *c = reticent(bench.a, C);

	run_until(has_mail(c), SECONDS(1));
	expect(c, SNM A_TO_C(0) TRA);
	assert_takes(standard(MTP3_T21), bench.a->told[0]);
	assert_told(bench.a, "resume C; ");
	assert_int_equal(node_count(bench.a, MTP3_ADJACENT_RESTARTS), 1);
}

TEST(there_is_no_restart_with_a_point_that_was_in_reach_all_along)
{
	struct bench bench = bench_two_stps(2);

	bench.b[0]->script->leaves_tra = true;
	cut_and_change_over(bench.b[0], bench.c);
	mend(bench.b[0]);
	expect_nothing(SECONDS(5), bench.b[0]);
	assert_int_equal(destination_status(bench.a, B).routes[0].sls_mask, ALL_SLS);
}

TEST(an_unexpected_tra_is_answered_but_not_again_within_t19)
{
	struct bench bench = bench_as_stp();

	bench.c->script->leaves_tra = true;
	for (int round = 0; round < 2; round++) {
		say(bench.c, SNM C_TO_A(0) TRA);
		expect(bench.c, SNM A_TO_C(0) TFP ABOUT_D);
		expect(bench.c, SNM A_TO_C(0) TRA);
		run(standard(MTP3_T19) - SECONDS(1));
		say(bench.c, SNM C_TO_A(0) TRA);
		expect_nothing(SECONDS(1), bench.c);
	}
	assert_told(bench.a, "");
}

TEST(t19_does_not_outlive_the_linkset)
{
	struct bench bench = bench_two_stps(2);

	bench.b[0]->script->leaves_tra = true;
	say(bench.b[0], SNM B_TO_A(0) TRA);
	expect(bench.b[0], SNM A_TO_B(0) TRA);
	cut_and_change_over(bench.b[0], bench.c);
	mend(bench.b[0]);
	run_until(in_service(bench.b[0]->other), SECONDS(3));
	say(bench.b[0], SNM B_TO_A(0) TRA);
	expect(bench.b[0], SNM A_TO_B(0) TRA);
}

/* A is an STP between B and C, and reaches D through C. */
static struct bench restarting_stp(void)
{
	struct bench bench = { NULL };

	sim_begin();
	bench.a = stp_new(A);
	bench.b[0] = reticent(bench.a, B);
	bench.c = reticent(bench.a, C);
	add_route(bench.a, D, C, 1);
	return bench;
}

TEST(a_restarting_stp_hears_all_its_neighbours_and_then_sends_its_tfps_before_its_tra)
{
	struct bench bench = restarting_stp();

	run(SECONDS(1));
	say(bench.b[0], SNM B_TO_A(0) TRA);
	say(bench.b[0], ISUP B_TO_C(0) "01");
	say(bench.c, SNM C_TO_A(0) TFP ABOUT_D);
	expect_nothing(SECONDS(1), bench.b[0]);
	say(bench.c, SNM C_TO_A(0) TRA);
	expect(bench.b[0], SNM A_TO_B(0) TFP ABOUT_D);
	expect(bench.b[0], SNM A_TO_B(0) TRA);
	expect(bench.c, SNM A_TO_C(0) TFP ABOUT_D);
	expect(bench.c, SNM A_TO_C(0) TRA);
	assert_told(bench.a, "resume B; resume C; restart ends; ");
}

TEST(a_restarting_stp_waits_until_t18_for_a_dead_linkset_and_takes_it_in_later)
{
	struct bench bench = restarting_stp();

	cut(bench.c);
	run_until(in_service(bench.b[0]->other), SECONDS(1));
	post(bench.b[0], SNM B_TO_A(0) TRA);
	expect_after(standard(MTP3_T18), bench.b[0], SNM A_TO_B(0) TFP ABOUT_C);
	expect(bench.b[0], SNM A_TO_B(0) TFP ABOUT_D);
	expect(bench.b[0], SNM A_TO_B(0) TRA);

	mend(bench.c);
	run_until(has_mail(bench.c), SECONDS(2));
	expect(bench.c, SNM A_TO_C(0) TFP ABOUT_D);
	expect(bench.c, SNM A_TO_C(0) TRA);
	expect_nothing(SECONDS(1), bench.b[0]);
	say(bench.c, SNM C_TO_A(0) TRA);
	expect(bench.b[0], SNM A_TO_B(0) TFA ABOUT_C);
	expect(bench.b[0], SNM A_TO_B(0) TFA ABOUT_D);
}

TEST(two_stps_with_only_each_other_do_not_wait_for_each_other)
{
	struct node *a, *b;

	sim_begin();
	a = stp_new(A);
	b = stp_new(B);
	wire_nodes(a, b, 0);
	run_until(mtp3_available(a->network, B) && mtp3_available(b->network, A), SECONDS(1));
}

TEST(a_processor_outage_on_the_only_link_pauses_the_users_but_needs_no_restart)
{
	struct bench bench = bench_linkset(1);

	bench.b[0]->script->leaves_tra = true;
	script_command(bench.b[0], MTP2_COMMAND_LOCAL_OUTAGE);
	run(SECONDS(5));
	assert_told(bench.a, "pause B; ");
	script_command(bench.b[0], MTP2_COMMAND_LOCAL_RECOVERED);
	script_command(bench.b[0], MTP2_COMMAND_FLUSH);
	expect_nothing(SECONDS(1), bench.b[0]);
	assert_told(bench.a, "resume B; ");
}

int main(void)
{
	return RUN_TESTS();
}
