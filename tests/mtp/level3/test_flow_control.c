// SPDX-License-Identifier: GPL-2.0-or-later
/* Signalling traffic flow control: congestion, overflow and unavailable user parts (Q.704 11). */
#include "script.h"
#include "tests/lib/test.h"

static void congest(struct node *a, point_code_t destination, struct end *far_end)
{
	while (!link_status(far_end->other).level2.transmit_congested)
		assert_int_equal(send_numbered(a, destination, 0), MTP3_SENT);
	/* Well past the onset, so that it lasts. */
	for (int i = 0; i < 200; i++)
		send_numbered(a, destination, 0);
	run(TICK);
}

TEST(a_tfc_is_reported_to_the_users_and_stops_nothing)
{
	struct bench bench = bench_two_stps(2);

	say(bench.b[0], SNM B_TO_A(0) TFC ABOUT_D);
	/* The congestion status of the national options is not part of the point code. */
	say(bench.b[0], SNM B_TO_A(0) TFC "04 80");
	assert_told(bench.a, "congested D; congested D; ");
	assert_int_equal(send_numbered(bench.a, D, 0), MTP3_SENT);
	assert_int_equal(node_count(bench.a, MTP3_TFC_RECEIVED), 2);
}

TEST(the_first_message_to_a_congested_link_and_every_eighth_are_reported_until_it_abates)
{
	struct bench bench = bench_linkset(1);

	congest(bench.a, B, bench.b[0]);
	assert_true(link_status(bench.b[0]->other).congested);
	for (int i = 0; i < 20; i++) {
		send_numbered(bench.a, B, 0);
		assert_told(bench.a, "");
		run(TICK);
		assert_told(bench.a, i % 8 ? "" : "congested B; ");
	}
	run_until(!link_status(bench.b[0]->other).congested, SECONDS(2));
	for (int i = 0; i < 20; i++)
		send_numbered(bench.a, B, 0);
	assert_nothing_lost();
	assert_told(bench.a, "");
}

TEST(an_stp_sends_tfc_to_the_origin_for_every_eighth_message_to_a_congested_link)
{
	struct bench bench = bench_as_stp();

	congest(bench.a, D, bench.c);
	for (int i = 0; i < 9; i++)
		say(bench.b[0], ISUP B_TO_D(0) "01");
	expect(bench.b[0], SNM A_TO_B(0) TFC ABOUT_D);
	expect(bench.b[0], SNM A_TO_B(0) TFC ABOUT_D);
	expect_nothing(SECONDS(2), bench.b[0]);
	assert_int_equal(bench.c->script->waiting, 9);
}

TEST(a_tfc_that_meets_congestion_causes_no_other)
{
	struct bench bench = bench_as_stp();

	congest(bench.a, D, bench.c);
	say(bench.b[0], SNM B_TO_D(0) TFC ABOUT_E);
	expect_nothing(SECONDS(2), bench.b[0]);
	expect(bench.c, SNM B_TO_D(0) TFC ABOUT_E);
}

static size_t fill(struct node *a, uint8_t sls)
{
	size_t count = 0;

	while (send_numbered(a, B, sls) == MTP3_SENT)
		assert_true(++count < 100000);
	run(TICK);
	assert_told(a, "congested B; ");
	assert_int_equal(node_count(a, MTP3_DROPPED_OVERFLOW), 1);
	return count;
}

TEST(a_full_transmit_buffer_refuses_counts_and_reports_and_keeps_all_that_it_took)
{
	struct bench bench = bench_linkset(1);
	size_t count = fill(bench.a, 0);

	run_until(delivered() == count, MINUTES(1));
}

TEST(a_full_holding_buffer_does_the_same_and_drains_at_the_pace_of_the_link)
{
	struct bench bench = bench_linkset(2);
	uint8_t sls = __builtin_ctz(link_status(bench.b[1]->other).sls_mask);
	size_t count;

	set_line(bench.b[1], LINE_DEAF);
	for (int i = 0; i < 100; i++)
		send_numbered(bench.a, B, sls);
	cut(bench.b[1]);
	expect(bench.b[0], SNM A_TO_B(1) COO "..");
	count = 100 + fill(bench.a, sls);
	say(bench.b[0], SNM B_TO_A(1) COA "%02x", bench.b[1]->script->bsnt);
	run_until(delivered() == count, MINUTES(1));
	assert_int_not_equal(link_status(bench.b[0]->other).level2.counters[MTP2_MSUS_REFUSED], 0);
}

TEST(minutes_of_overload_in_both_directions_fail_no_link_test)
{
	struct node *a, *b;
	struct end *end;

	sim_begin();
	a = node_new(A);
	b = node_new(B);
	end = wire_nodes(a, b, 0);
	run_until_all_up();
	start_traffic(a, B, ALL_SLS, BRISK / 10);
	start_traffic(b, A, ALL_SLS, BRISK / 10);
	run(MINUTES(3));
	assert_int_not_equal(node_count(a, MTP3_DROPPED_OVERFLOW), 0);
	assert_int_equal(link_count(end, MTP3_LINK_TESTS_PASSED), 3);
	assert_int_equal(link_count(end, MTP3_LINK_FAILURES), 0);
	assert_int_equal(logged("more is offered than the route can carry"), 2 * 3);
}

static void send_on_congestion(struct mtp3_user *user, point_code_t destination,
			       UNUSED enum mtp3_status status)
{
	static const uint8_t data[MTP3_DATA_MAX];

	mtp3_send(user, &(struct mtp3_transfer){ A, destination, 0, data, sizeof(data) });
}

TEST(a_user_that_answers_congestion_by_sending_is_not_called_for_ever)
{
	static const struct mtp3_user_ops ops = { .status = send_on_congestion };
	struct bench bench = bench_linkset(1);
	static struct mtp3_user user;
	struct error error;

	assert_true(mtp3_bind(bench.a->network, &user, MTP3_SI_TUP, &ops, &error));
	while (send_numbered(bench.a, B, 0) == MTP3_SENT)
		;
	clock_advance(&sim.clock, sim.clock.now);
	assert_int_equal(node_count(bench.a, MTP3_DROPPED_OVERFLOW), 2);
}

TEST(a_message_for_a_user_part_that_was_never_here_is_answered_by_upu_unequipped)
{
	struct bench bench = bench_two_stps(2);

	say(bench.c, "03" D_TO_A(5) "09");
	expect(bench.b[0], SNM A_TO_D(0) UPU ABOUT_A "13");
	assert_int_equal(node_count(bench.a, MTP3_DROPPED_NO_USER), 1);
}

TEST(a_message_for_a_user_part_that_has_gone_is_answered_by_upu_inaccessible)
{
	struct bench bench = bench_linkset(1);

	mtp3_unbind(&bench.a->isup);
	say(bench.b[0], ISUP B_TO_A(5) "09");
	expect(bench.b[0], SNM A_TO_B(0) UPU ABOUT_A "25");
	/* There is no route for an answer to this one. */
	say(bench.b[0], ISUP D_TO_A(5) "09");
	expect_nothing(SECONDS(1), bench.b[0]);
}

TEST(a_upu_is_reported_with_its_cause_to_the_user_part_that_it_names)
{
	struct bench bench = bench_two_stps(2);

	say(bench.b[0], SNM D_TO_A(0) UPU ABOUT_D "05");
	say(bench.b[0], SNM D_TO_A(0) UPU ABOUT_D "15");
	say(bench.b[0], SNM D_TO_A(0) UPU ABOUT_D "25");
	say(bench.b[0], SNM D_TO_A(0) UPU ABOUT_D "f5");
	say(bench.b[0], SNM D_TO_A(0) UPU ABOUT_D "14");
	assert_told(bench.a,
		    "user-unknown D; user-unequipped D; user-inaccessible D; user-unknown D; ");
	assert_true(mtp3_available(bench.a->network, D));
}

int main(void)
{
	return RUN_TESTS();
}
