// SPDX-License-Identifier: GPL-2.0-or-later
/* Forced and controlled rerouting (Q.704 7, 8), and the route set test that we send. */
#include "script.h"
#include "tests/lib/test.h"

static struct bench traffic_to_d(uint8_t priority_of_c)
{
	struct bench bench = bench_two_stps(priority_of_c);

	start_traffic(bench.a, D, ALL_SLS, BRISK);
	run(SECONDS(1));
	return bench;
}

TEST(a_tfp_forces_the_traffic_to_the_alternative_route_at_once)
{
	struct bench bench = traffic_to_d(2);

	say(bench.b[0], SNM B_TO_A(0) TFP ABOUT_D);
	run_until(bench.c->traffic_seen, SLACK);
	assert_int_equal(sls_now_on(bench.b[0]), 0);
	assert_nothing_lost();
	assert_told(bench.a, "");
	assert_int_equal(node_count(bench.a, MTP3_FORCED_REROUTINGS), 1);
	assert_string_equal(destination_status(bench.a, D).routes[0].reason,
			    "prohibited by the adjacent point (TFP)");
}

TEST(a_tfp_moves_only_the_destination_that_it_names)
{
	struct bench bench = bench_two_stps(2);

	start_traffic(bench.a, B, ALL_SLS, BRISK);
	say(bench.b[0], SNM B_TO_A(0) TFP ABOUT_D);
	say(bench.b[0], SNM B_TO_A(0) TFP ABOUT_E);
	assert_int_equal(sls_now_on(bench.b[0]), ALL_SLS);
	assert_int_equal(bench.c->traffic_seen, 0);
}

TEST(a_tfa_brings_the_traffic_back_after_t6)
{
	struct bench bench = traffic_to_d(2);

	say(bench.b[0], SNM B_TO_A(0) TFP ABOUT_D);
	run(SECONDS(1));
	post(bench.b[0], SNM B_TO_A(0) TFA ABOUT_D);
	assert_held_for(standard(MTP3_T6), bench.b[0]);
	assert_int_equal(sls_now_on(bench.c), 0);
	assert_nothing_lost();
	assert_int_equal(node_count(bench.a, MTP3_CONTROLLED_REROUTINGS), 1);
}

TEST(t6_runs_from_when_a_congested_link_has_sent_the_last_message)
{
	struct bench bench = bench_two_stps(2);

	say(bench.b[0], SNM B_TO_A(0) TFP ABOUT_D);
	for (int i = 0; i < 2000; i++)
		send_numbered(bench.a, D, 0);
	say(bench.b[0], SNM B_TO_A(0) TFA ABOUT_D);
	send_numbered(bench.a, D, 0);
	run_until(bench.c->traffic_seen == 2000, SECONDS(10));
	run(standard(MTP3_T6) - 2 * SLACK);
	assert_int_equal(bench.b[0]->traffic_seen, 0);
	assert_nothing_lost();
}

TEST(in_a_combined_linkset_only_the_share_of_the_route_concerned_moves_or_waits)
{
	struct bench bench = traffic_to_d(1);
	uint16_t share;

	say(bench.c, SNM C_TO_A(0) TFP ABOUT_D);
	assert_int_equal(sls_now_on(bench.b[0]), ALL_SLS);
	say(bench.c, SNM C_TO_A(0) TFA ABOUT_D);
	share = sls_now_on(bench.b[0]);
	assert_int_equal(__builtin_popcount(share), 8);
	run(standard(MTP3_T6));
	assert_int_equal(sls_now_on(bench.c), ALL_SLS & ~share);
	assert_nothing_lost();
}

TEST(a_tfp_during_t6_lets_the_traffic_go_on_where_it_was)
{
	struct bench bench = traffic_to_d(2);

	say(bench.b[0], SNM B_TO_A(0) TFP ABOUT_D);
	run(SECONDS(1));
	say(bench.b[0], SNM B_TO_A(0) TFA ABOUT_D);
	run(BRISK);
	say(bench.b[0], SNM B_TO_A(0) TFP ABOUT_D);
	assert_int_equal(sls_now_on(bench.c), ALL_SLS);
	assert_nothing_lost();
}

TEST(the_user_is_paused_when_the_last_route_is_prohibited_and_resumed_by_the_first_tfa)
{
	struct bench bench = traffic_to_d(2);

	say(bench.b[0], SNM B_TO_A(0) TFP ABOUT_D);
	say(bench.c, SNM C_TO_A(0) TFP ABOUT_D);
	say(bench.c, SNM C_TO_A(0) TFP ABOUT_D);
	assert_told(bench.a, "pause D; ");
	assert_int_equal(send_numbered(bench.a, D, 0), MTP3_NO_ROUTE);
	say(bench.b[0], SNM B_TO_A(0) TFA ABOUT_D);
	say(bench.b[0], SNM B_TO_A(0) TFA ABOUT_D);
	assert_told(bench.a, "resume D; ");
	assert_int_equal(sls_now_on(bench.b[0]), ALL_SLS);
	assert_string_equal(bench.a->observed, "D unavailable; D available; ");
}

TEST(a_restricted_route_gives_way_to_any_allowed_one_but_serves_if_it_is_the_last)
{
	struct bench bench = traffic_to_d(2);

	post(bench.b[0], SNM B_TO_A(0) TFR ABOUT_D);
	assert_held_for(standard(MTP3_T6), bench.c);
	run(SECONDS(1));
	say(bench.c, SNM C_TO_A(0) TFP ABOUT_D);
	assert_int_equal(sls_now_on(bench.b[0]), ALL_SLS);
	assert_int_equal(destination_status(bench.a, D).state, MTP3_RESTRICTED);
	assert_told(bench.a, "");
	assert_nothing_lost();
}

TEST(a_prohibited_or_restricted_route_is_tested_every_t10_until_it_is_allowed)
{
	struct bench bench = bench_two_stps(2);

	say(bench.b[0], SNM B_TO_A(0) TFP ABOUT_D);
	expect_after(standard(MTP3_T10), bench.b[0], SNM A_TO_B(0) RST ABOUT_D);
	expect_after(standard(MTP3_T10), bench.b[0], SNM A_TO_B(0) RST ABOUT_D);
	say(bench.b[0], SNM B_TO_A(0) TFR ABOUT_D);
	expect_after(standard(MTP3_T10), bench.b[0], SNM A_TO_B(0) RSR ABOUT_D);
	say(bench.b[0], SNM B_TO_A(0) TFA ABOUT_D);
	expect_nothing(2 * standard(MTP3_T10), bench.b[0]);
}

TEST(a_prohibited_route_is_tested_as_soon_as_its_linkset_is_back)
{
	struct bench bench = bench_two_stps(2);

	say(bench.b[0], SNM B_TO_A(0) TFP ABOUT_D);
	cut_and_change_over(bench.b[0], bench.c);
	mend(bench.b[0]);
	run_until(in_service(bench.b[0]->other), SECONDS(3));
	expect(bench.b[0], SNM A_TO_B(0) RST ABOUT_D);
	assert_int_equal(destination_status(bench.a, D).routes[0].state, MTP3_UNAVAILABLE);
}

TEST(messages_from_before_a_pause_are_not_retrieved_after_the_resume)
{
	struct bench bench = traffic_to_d(2);

	say(bench.c, SNM C_TO_A(0) TFP ABOUT_D);
	strand_and_cut(bench.b[0]);
	stop_traffic();
	expect(bench.c, SNM A_TO_B(0) COO "..");
	say(bench.c, SNM C_TO_A(0) TFA ABOUT_D);
	assert_told(bench.a, "pause D; resume D; ");
	say(bench.c, SNM B_TO_A(0) COA "%02x", bench.b[0]->script->bsnt);
	run(SECONDS(2));
	assert_int_equal(bench.c->traffic_seen, 0);
	assert_int_not_equal(node_count(bench.a, MTP3_DROPPED_OVERTAKEN), 0);
}

int main(void)
{
	return RUN_TESTS();
}
