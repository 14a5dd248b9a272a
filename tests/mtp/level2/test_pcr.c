// SPDX-License-Identifier: GPL-2.0-or-later
/* Transmission and reception control with preventive cyclic retransmission (Q.703 6). */
#include "tester.h"

#define NO_N1 127
#define NO_N2 30000

static void bring_up_pcr(uint32_t n1, uint32_t n2)
{
	struct mtp2_config config;

	mtp2_config_defaults(&config);
	config.correction = MTP2_CORRECTION_PCR;
	config.n1 = n1;
	config.n2 = n2;
	bring_into_service(&config);
}

/* The MSUs that go out next, each a digit that is both its id and its FSN. */
static void expect_msus(const char *ids)
{
	for (; *ids; ids++)
		expect_msu(*ids - '0', *ids - '0', 1);
}

TEST(unacknowledged_msus_go_round_with_no_fisu_until_they_are_acknowledged)
{
	unsigned int fisus;

	bring_up_pcr(NO_N1, NO_N2);
	send_msus(0, 3, USUAL_LENGTH);
	expect_msus("0");
	fisus = sent_count[FISU];
	expect_msus("12012012");
	far.bsn = 0;
	expect_msus("0121212");
	assert_int_equal(sent_count[FISU], fisus);
	far_acknowledges(2);
	expect_sending(FISU);
	assert_int_equal(last_sent.fsn, 2);
	assert_int_equal(counter(MTP2_MSUS_SENT), 3);
}

TEST(a_new_msu_interrupts_the_cycle_which_then_goes_on_where_it_was)
{
	bring_up_pcr(NO_N1, NO_N2);
	send_msus(0, 4, USUAL_LENGTH);
	expect_msus("01230");
	send_msus(4, 1, USUAL_LENGTH);
	expect_msus("1423401");
}

static void expect_forced_after_three(void)
{
	send_msus(0, 5, USUAL_LENGTH);
	expect_msus("012012012");
	assert_int_equal(status().unsent, 2);
	/* The cycle in progress is finished first. */
	far.bsn = 0;
	expect_msus("0123123123");
	far.bsn = 3;
	expect_msus("1444");
	assert_true(counter(MTP2_FORCED_RETRANSMISSIONS) > 0);
}

TEST(n1_unacknowledged_msus_force_whole_cycles_before_anything_new)
{
	bring_up_pcr(3, NO_N2);
	expect_forced_after_three();
}

TEST(n2_unacknowledged_octets_force_whole_cycles_before_anything_new)
{
	bring_up_pcr(NO_N1, 3 * USUAL_LENGTH);
	expect_forced_after_three();
}

TEST(forced_retransmission_starts_from_the_oldest_msu)
{
	bring_up_pcr(5, NO_N2);
	send_msus(0, 4, USUAL_LENGTH);
	expect_msus("01230");
	send_msus(4, 2, USUAL_LENGTH);
	expect_msus("14012340");
}

TEST(all_127_numbers_can_be_outstanding)
{
	bring_up_pcr(NO_N1, NO_N2);
	send_msus(0, 128, 10);
	for (unsigned int i = 0; i < 2 * 127; i++)
		expect_msu(i % 127, i % 127, 1);
	far_acknowledges(126);
	forget_msus();
	expect_msu(127, 127, 1);
}

TEST(only_the_next_msu_in_sequence_is_accepted_and_nothing_is_asked_for)
{
	static const uint8_t arrivals[] = { 1, 2, 0, 0, 2, 1, 0, 2, 1 };

	bring_up_pcr(NO_N1, NO_N2);
	for (size_t i = 0; i < COUNT_OF(arrivals); i++) {
		far.fsn = arrivals[i] + 127;
		far_queues_msu(arrivals[i], USUAL_LENGTH);
	}
	far.fsn = 5;
	expect_backward(2, 1);
	expect_msus_up(MTP2_MSU, 0, 3);
	expect_no_indication();
}

TEST(the_far_ends_indicator_bits_are_ignored)
{
	bring_up_pcr(NO_N1, NO_N2);
	far.bib = far.fib = 0;
	far_queues_msu(1, USUAL_LENGTH);
	expect_backward(0, 1);
	assert_int_equal(last_sent.fib, 1);
	expect_state(MTP2_STATE_IN_SERVICE);
}

TEST(abnormal_bsns_fail_the_link)
{
	bring_up_pcr(NO_N1, NO_N2);
	far_acknowledges(0);
	expect_out_of_service(MTP2_REASON_ABNORMAL_BSN);
}

TEST(retransmission_does_not_hold_off_t7)
{
	bring_up_pcr(NO_N1, NO_N2);
	send_msus(0, 1, USUAL_LENGTH);
	assert_about(ms_until_state_changes(), 1500);
	expect_out_of_service(MTP2_REASON_T7);
}

TEST(a_remote_outage_stops_the_cycle_and_continuing_resumes_it)
{
	bring_up_pcr(NO_N1, NO_N2);
	send_msus(0, 2, USUAL_LENGTH);
	expect_msus("01");
	far_repeats(SIPO);
	run_ms(3000);
	expect_sending(FISU);
	far_repeats(FISU);
	far_acknowledges(0);
	forget_msus();
	command(MTP2_COMMAND_CONTINUE);
	expect_msus("111");
}

TEST(a_link_that_fails_in_a_forced_cycle_gives_each_msu_back_once)
{
	bring_up_pcr(3, NO_N2);
	send_msus(0, 5, USUAL_LENGTH);
	expect_msus("0120120");
	far_repeats(SIOS);
	expect_out_of_service(MTP2_REASON_RECEIVED_SIOS);
	assert_true(mtp2_command(engine, MTP2_COMMAND_RETRIEVE, 0));
	expect_msus_up(MTP2_RETRIEVED, 1, 4);
	expect_indication(MTP2_RETRIEVAL_COMPLETE);

	realign();
	forget_msus();
	send_msus(0, 2, USUAL_LENGTH);
	expect_msus("0101");
}

int main(void)
{
	return RUN_TESTS();
}
