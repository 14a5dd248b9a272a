// SPDX-License-Identifier: GPL-2.0-or-later
/* What an STP tells its neighbours (Q.704 13). */
#include "script.h"
#include "tests/lib/test.h"

#define B_TO_E(sls) " 05 80 00 " #sls "0 "
#define C_TO_D(sls) " 04 c0 00 " #sls "0 "

TEST(a_failed_linkset_is_broadcast_as_tfp_and_its_return_as_tfa)
{
	struct bench bench = bench_as_stp();

	cut(bench.c);
	expect(bench.b[0], SNM A_TO_B(0) TFP ABOUT_C);
	expect(bench.b[0], SNM A_TO_B(0) TFP ABOUT_D);
	mend(bench.c);
	run_until(has_mail(bench.b[0]), SECONDS(3));
	expect(bench.b[0], SNM A_TO_B(0) TFA ABOUT_C);
	expect(bench.b[0], SNM A_TO_B(0) TFA ABOUT_D);
	expect_nothing(SECONDS(1), bench.b[0]);
}

TEST(a_tfp_and_a_tfa_from_further_on_are_passed_to_the_other_neighbours)
{
	struct bench bench = bench_as_stp();

	say(bench.c, SNM C_TO_A(0) TFP ABOUT_D);
	expect(bench.b[0], SNM A_TO_B(0) TFP ABOUT_D);
	run(SECONDS(2));
	say(bench.c, SNM C_TO_A(0) TFA ABOUT_D);
	expect(bench.b[0], SNM A_TO_B(0) TFA ABOUT_D);
	expect_nothing(SECONDS(1), bench.c);
}

TEST(a_tfp_stands_for_t8_and_messages_that_crossed_it_are_not_passed_on)
{
	struct bench bench = bench_as_stp();

	post(bench.c, SNM C_TO_A(0) TFP ABOUT_D);
	post(bench.c, SNM C_TO_A(0) TFA ABOUT_D);
	expect(bench.b[0], SNM A_TO_B(0) TFP ABOUT_D);
	say(bench.b[0], ISUP B_TO_D(0) "01");
	expect_after(standard(MTP3_T8), bench.b[0], SNM A_TO_B(0) TFA ABOUT_D);
	expect_nothing(0, bench.c);
}

TEST(a_message_for_an_inaccessible_destination_is_answered_by_tfp_but_not_within_t8)
{
	struct bench bench = bench_as_stp();

	say(bench.c, SNM C_TO_A(0) TFP ABOUT_D);
	expect(bench.b[0], SNM A_TO_B(0) TFP ABOUT_D);
	say(bench.b[0], ISUP B_TO_D(0) "01");
	expect_nothing(standard(MTP3_T8), bench.b[0]);
	say(bench.b[0], ISUP B_TO_D(0) "01");
	expect(bench.b[0], SNM A_TO_B(0) TFP ABOUT_D);
	say(bench.b[0], ISUP B_TO_D(0) "01");
	expect_nothing(SECONDS(1), bench.b[0]);
	assert_int_equal(node_count(bench.a, MTP3_DROPPED_NO_ROUTE), 3);
}

TEST(a_message_for_an_unknown_destination_is_answered_by_tfp)
{
	struct bench bench = bench_as_stp();

	say(bench.b[0], ISUP B_TO_E(0) "01");
	say(bench.b[0], ISUP B_TO_E(0) "01");
	expect(bench.b[0], SNM A_TO_B(0) TFP ABOUT_E);
	expect_nothing(SECONDS(1), bench.b[0]);
}

TEST(a_message_is_never_sent_back_where_it_came_from)
{
	struct bench bench = bench_as_stp();

	run(standard(MTP3_T8));
	say(bench.c, ISUP C_TO_D(0) "01");
	expect(bench.c, SNM A_TO_C(0) TFP ABOUT_D);
	expect_nothing(SECONDS(1), bench.c);
}

TEST(the_point_that_takes_diverted_traffic_gets_a_tfp_first_and_a_tfa_once_it_has_left)
{
	struct bench bench = bench_as_stp();

	add_route(bench.a, D, B, 2);
	start_traffic(bench.a, D, ALL_SLS, BRISK);
	post(bench.c, SNM C_TO_A(0) TFP ABOUT_D);
	expect(bench.b[0], SNM A_TO_B(0) TFP ABOUT_D);
	assert_int_equal(bench.b[0]->traffic_seen, 0);
	expect(bench.c, SNM A_TO_C(0) TFA ABOUT_D);
	run(SECONDS(1));

	post(bench.c, SNM C_TO_A(0) TFA ABOUT_D);
	expect(bench.c, SNM A_TO_C(0) TFP ABOUT_D);
	expect_after(standard(MTP3_T6), bench.b[0], SNM A_TO_B(0) TFA ABOUT_D);
	assert_nothing_lost();
}

TEST(a_route_set_test_is_answered_only_if_its_sender_is_wrong)
{
	struct bench bench = bench_as_stp();

	say(bench.b[0], SNM B_TO_A(0) RST ABOUT_D);
	expect(bench.b[0], SNM A_TO_B(0) TFA ABOUT_D);
	say(bench.b[0], SNM B_TO_A(0) RSR ABOUT_D);
	expect(bench.b[0], SNM A_TO_B(0) TFA ABOUT_D);
	say(bench.b[0], SNM B_TO_A(0) RSR ABOUT_E);
	expect(bench.b[0], SNM A_TO_B(0) TFP ABOUT_E);
	say(bench.b[0], SNM B_TO_A(0) RST ABOUT_E);
	say(bench.c, SNM C_TO_A(0) RST ABOUT_D);
	expect_nothing(SECONDS(1), bench.b[0]);
	expect_nothing(0, bench.c);
}

/* D is reached through C, or failing that through E. */
static struct bench stp_with_detour(bool send_tfr)
{
	struct bench bench = { NULL };

	sim_begin();
	bench.a = node_with(&(struct mtp3_network_config){
		.point_code = A, .transfer = true, .send_tfr = send_tfr });
	bench.b[0] = script_new(bench.a, B, 0);
	bench.c = script_new(bench.a, C, 0);
	script_new(bench.a, E, 0);
	add_route(bench.a, D, C, 1);
	add_route(bench.a, D, E, 2);
	run_until_all_up();
	bench.b[0]->script->waiting = 0;
	return bench;
}

TEST(with_the_national_option_a_detour_that_outlasts_t11_is_broadcast_as_tfr)
{
	struct bench bench = stp_with_detour(true);

	say(bench.c, SNM C_TO_A(0) TFP ABOUT_D);
	expect_after(standard(MTP3_T11), bench.b[0], SNM A_TO_B(0) TFR ABOUT_D);
	say(bench.b[0], SNM B_TO_A(0) RSR ABOUT_D);
	say(bench.b[0], SNM B_TO_A(0) RST ABOUT_D);
	expect(bench.b[0], SNM A_TO_B(0) TFR ABOUT_D);
	say(bench.c, SNM C_TO_A(0) TFA ABOUT_D);
	expect(bench.b[0], SNM A_TO_B(0) TFA ABOUT_D);
}

TEST(without_the_national_option_no_tfr_is_sent)
{
	struct bench bench = stp_with_detour(false);

	say(bench.c, SNM C_TO_A(0) TFP ABOUT_D);
	expect_nothing(2 * standard(MTP3_T11), bench.b[0]);
}

TEST(an_announcement_lost_with_its_link_is_made_again_as_things_stand_by_then)
{
	struct bench bench = bench_as_stp();
	struct end *second = script_new(bench.a, B, 1);

	run_until_all_up();
	set_line(bench.b[0], LINE_DEAF);
	say(bench.c, SNM C_TO_A(0) TFP ABOUT_D);
	run(standard(MTP3_T8));
	cut(bench.b[0]);
	expect(second, SNM A_TO_B(0) COO "..");
	say(bench.c, SNM C_TO_A(0) TFA ABOUT_D);
	expect(second, SNM A_TO_B(1) TFA ABOUT_D);
	say(second, SNM B_TO_A(0) COA "%02x", bench.b[0]->script->bsnt);
	expect(second, SNM A_TO_B(1) TFA ABOUT_D);
	expect_nothing(SECONDS(1), second);
}

TEST(a_neighbour_that_was_cut_off_by_a_processor_outage_is_brought_up_to_date)
{
	struct bench bench = bench_as_stp();

	script_command(bench.b[0], MTP2_COMMAND_LOCAL_OUTAGE);
	run(SLACK);
	say(bench.c, SNM C_TO_A(0) TFP ABOUT_D);
	script_command(bench.b[0], MTP2_COMMAND_LOCAL_RECOVERED);
	script_command(bench.b[0], MTP2_COMMAND_CONTINUE);
	expect(bench.b[0], SNM A_TO_B(0) TFA ABOUT_C);
	expect(bench.b[0], SNM A_TO_B(0) TFP ABOUT_D);
}

static size_t tfps_read;

static void count_tfp(const uint8_t *msu, UNUSED size_t length)
{
	tfps_read += msu[MTP3_HEADER_LENGTH] == 0x14;
}

TEST(a_broadcast_larger_than_the_buffer_of_level_2_arrives_whole_though_its_link_fails)
{
	const size_t destinations = 12000;
	struct bench bench = bench_as_stp();
	struct end *second = script_new(bench.a, B, 1);

	run_until_all_up();
	sim.log.level = LEVEL_ERROR;
	mtp3_observe(bench.a->network, NULL);
	bench.b[0]->script->reader = second->script->reader = count_tfp;
	for (size_t i = 0; i < destinations; i++, run(2 * TICK))
		add_route(bench.a, F + i, C, 1);
	bench.c->script->waiting = 0;
	cut(bench.c);
	run(SECONDS(1));
	cut(bench.b[0]);
	run(TICK);
	post(second, SNM B_TO_A(0) COO "%02x", bench.b[0]->script->bsnt);
	run_until(tfps_read == destinations + 2, MINUTES(1));
	assert_int_not_equal(link_status(bench.b[0]->other).level2.counters[MTP2_MSUS_REFUSED], 0);
}

int main(void)
{
	return RUN_TESTS();
}
