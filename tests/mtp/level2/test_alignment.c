// SPDX-License-Identifier: GPL-2.0-or-later
/* Initial alignment as it should go, its timers, and the alignment error rate monitor. */
#include "tester.h"

#define T4N_MS 8200
#define T4E_MS 500

static void expect_proving_for(unsigned int ms)
{
	expect_state(MTP2_STATE_PROVING);
	assert_about(ms_until_state_changes(), ms);
	expect_state(MTP2_STATE_ALIGNED_READY);
}

static void far_leads_to_proving(enum signal signal)
{
	far_repeats(signal);
	while (status().state != MTP2_STATE_PROVING)
		ms_until_state_changes();
}

TEST(a_new_link_sends_sios_with_numbers_127_and_indicator_bits_1)
{
	power_on(NULL);
	expect_sending(SIOS);
	expect_backward(127, 1);
	assert_int_equal(last_sent.fsn, 127);
	assert_int_equal(last_sent.fib, 1);
	expect_no_indication();
}

static void align_normally(void)
{
	command(MTP2_COMMAND_START);
	expect_sending(SIO);
	far_repeats(SIO);
	expect_sending(SIN);
	far_leads_to_proving(SIN);
	expect_proving_for(T4N_MS);
	expect_sending(FISU);
	expect_no_indication();
	far_repeats(FISU);
	expect_indication(MTP2_IN_SERVICE);
	expect_state(MTP2_STATE_IN_SERVICE);
}

TEST(normal_alignment_goes_by_sio_and_sin_and_proves_for_t4n)
{
	power_on(NULL);
	align_normally();
	run_ms(51000);
	expect_state(MTP2_STATE_IN_SERVICE);
	assert_int_equal(counter(MTP2_ALIGNMENTS), 1);
}

TEST(two_octet_lssus_align_a_link_and_take_it_down)
{
	power_on(NULL);
	far.long_status = true;
	align_normally();
	far_queues(SIOS);
	expect_out_of_service(MTP2_REASON_RECEIVED_SIOS);
}

TEST(the_spare_bits_of_the_status_and_of_the_li_are_ignored)
{
	bring_to(MTP2_STATE_NOT_ALIGNED);
	far_queues_unit((const uint8_t[]){ 0xff, 0xff, 0xc1, 0xf8 | SIO }, 4);
	far_repeats(FLAGS);
	expect_sending(SIN);
}

TEST(an_msu_ends_alignment_as_a_fisu_does_and_is_delivered)
{
	bring_to(MTP2_STATE_ALIGNED_READY);
	far_queues_msu(1, USUAL_LENGTH);
	far_repeats(FISU);
	expect_indication(MTP2_IN_SERVICE);
	expect_msus_up(MTP2_MSU, 1, 1);
	expect_backward(0, 1);
}

TEST(msus_given_during_alignment_wait_for_service)
{
	bring_to(MTP2_STATE_ALIGNED_READY);
	send_msus(1, 1, USUAL_LENGTH);
	run_ms(100);
	assert_int_equal(sent_count[MSU], 0);
	far_repeats(FISU);
	expect_msu(1, 0, 1);
}

TEST(a_far_end_that_is_already_sending_sin_is_aligned_with)
{
	power_on(NULL);
	far_repeats(SIN);
	run_ms(100);
	command(MTP2_COMMAND_START);
	settle();
	expect_proving_for(T4N_MS);
}

TEST(sio_during_proving_goes_back_to_aligned_and_then_proves_in_full)
{
	bring_to(MTP2_STATE_PROVING);
	run_ms(8000);
	far_repeats(SIO);
	run_ms(900);
	expect_state(MTP2_STATE_ALIGNED);
	far_leads_to_proving(SIN);
	expect_proving_for(T4N_MS);
}

TEST(an_emergency_in_any_state_sends_sie_and_proves_for_t4e)
{
	for (enum mtp2_state state = 0; state <= MTP2_STATE_PROVING; state++) {
		bring_to(state);
		run_ms(300);
		command(MTP2_COMMAND_EMERGENCY);
		mtp2_command(engine, MTP2_COMMAND_START, 0);
		far_leads_to_proving(SIN);
		expect_sending(SIE);
		expect_proving_for(T4E_MS - TRANSIT_MS);
	}
}

TEST(the_far_ends_emergency_in_any_state_shortens_proving_but_we_send_sin)
{
	for (enum mtp2_state state = MTP2_STATE_NOT_ALIGNED; state <= MTP2_STATE_PROVING; state++) {
		bring_to(state);
		run_ms(300);
		far_leads_to_proving(SIE);
		expect_sending(SIN);
		expect_proving_for(T4E_MS - TRANSIT_MS);
	}
}

TEST(an_emergency_that_ceases_before_alignment_has_no_effect)
{
	power_on(NULL);
	command(MTP2_COMMAND_EMERGENCY);
	command(MTP2_COMMAND_EMERGENCY_CEASES);
	align_normally();
}

TEST(an_emergency_does_not_outlast_the_alignment_that_it_was_for)
{
	bring_to(MTP2_STATE_PROVING);
	command(MTP2_COMMAND_EMERGENCY);
	far_repeats(SIOS);
	expect_out_of_service(MTP2_REASON_RECEIVED_SIOS);
	align_normally();
}

static void expect_timeout(enum mtp2_state state, unsigned int ms, enum mtp2_reason reason)
{
	bring_to(state);
	assert_about(ms_until_state_changes(), ms);
	expect_out_of_service(reason);
	expect_sending(SIOS);
	assert_int_equal(counter(MTP2_ALIGNMENT_FAILURES), 1);
	assert_int_equal(counter(MTP2_FAILURES), 0);
}

TEST(t1_ends_the_wait_for_a_far_end_that_proves_for_ever)
{
	expect_timeout(MTP2_STATE_ALIGNED_READY, 45000, MTP2_REASON_T1);
	expect_timeout(MTP2_STATE_ALIGNED_NOT_READY, 45000, MTP2_REASON_T1);
}

TEST(t2_ends_the_wait_for_a_far_end_that_sends_sios)
{
	expect_timeout(MTP2_STATE_NOT_ALIGNED, 30000, MTP2_REASON_T2);
}

TEST(t3_ends_the_wait_for_a_far_end_that_sends_sio)
{
	expect_timeout(MTP2_STATE_ALIGNED, 1500, MTP2_REASON_T3);
}

TEST(a_configured_timer_is_used)
{
	struct mtp2_config config;

	mtp2_config_defaults(&config);
	config.timer_ms[MTP2_T2] = 5003;
	power_on(&config);
	command(MTP2_COMMAND_START);
	assert_int_equal(ms_until_state_changes(), 5003);
}

TEST(three_errors_do_not_disturb_normal_proving)
{
	bring_to(MTP2_STATE_PROVING);
	far_queues_many(BAD_FCS, 3);
	expect_proving_for(T4N_MS);
}

TEST(the_fourth_error_starts_normal_proving_again)
{
	bring_to(MTP2_STATE_PROVING);
	for (int i = 0; i < 4; i++) {
		run_ms(1000);
		far_queues(BAD_FCS);
	}
	expect_proving_for(T4N_MS);
	assert_int_equal(counter(MTP2_PROVINGS_ABORTED), 1);
}

static void abort_proving(unsigned int times, unsigned int errors)
{
	while (times--) {
		run_ms(300);
		far_queues_many(BAD_FCS, errors);
	}
}

TEST(the_fifth_proving_period_can_succeed)
{
	bring_to(MTP2_STATE_PROVING);
	abort_proving(4, 4);
	expect_proving_for(T4N_MS);
}

TEST(five_aborted_proving_periods_end_alignment)
{
	bring_to(MTP2_STATE_PROVING);
	abort_proving(5, 4);
	expect_out_of_service(MTP2_REASON_PROVING_FAILED);

	far_repeats(SIN);
	command(MTP2_COMMAND_START);
	abort_proving(4, 4);
	expect_state(MTP2_STATE_PROVING);
	abort_proving(1, 4);
	expect_out_of_service(MTP2_REASON_PROVING_FAILED);
}

TEST(one_error_aborts_emergency_proving)
{
	bring_to(MTP2_STATE_ALIGNED);
	far_leads_to_proving(SIE);
	abort_proving(4, 1);
	expect_proving_for(T4E_MS);

	bring_to(MTP2_STATE_ALIGNED);
	far_leads_to_proving(SIE);
	abort_proving(5, 1);
	expect_out_of_service(MTP2_REASON_PROVING_FAILED);
}

TEST(without_a_good_unit_each_aborted_period_runs_to_its_end)
{
	bring_to(MTP2_STATE_ALIGNED);
	far_leads_to_proving(SIE);
	far_repeats(ONES);
	assert_about(ms_until_state_changes(), 4 * T4E_MS);
	expect_out_of_service(MTP2_REASON_PROVING_FAILED);
}

int main(void)
{
	return RUN_TESTS();
}
