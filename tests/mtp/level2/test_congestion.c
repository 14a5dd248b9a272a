// SPDX-License-Identifier: GPL-2.0-or-later
/* Flow control at either end (Q.703 9), transmit congestion, and a level 3 that does not read. */
#include "tester.h"

#define T5_MS 100
#define T6_MS 5000
#define T7_MS 1500
#define LONG_MSU 244 /* 250 octets on the line */

/* The far end fills the line with MSUs, from an id on, and returns the next id. */
static unsigned int flood(unsigned int id, size_t length, unsigned int ms)
{
	for (const unsigned int end = now_ms + ms; now_ms < end && !status().receive_congested;) {
		while (plain_octets_ready(&far.line) < 8)
			far_queues_msu(id++, length);
		run_ms(1);
	}
	return id;
}

/* Returns the number of MSUs sent, all of which have been accepted. */
static unsigned int congest_receiver(size_t length)
{
	unsigned int count;

	bring_into_service(NULL);
	count = flood(0, length, 20000);
	assert_true(status().receive_congested);
	settle();
	return count;
}

static void far_is_busy_for(unsigned int ms)
{
	for (; ms && status().state == MTP2_STATE_IN_SERVICE; ms -= T5_MS) {
		far_queues(SIB);
		run_ms(T5_MS);
	}
}

TEST(level_3_can_stall_for_50_200_3000_or_6000_ms_on_a_full_line_unnoticed)
{
	static const unsigned int stalls[] = { 50, 200, 3000, 6000 };
	static const size_t lengths[] = { MTP2_MSU_MIN, MTP2_MSU_MAX };
	unsigned int id = 0;

	bring_into_service(NULL);
	for (size_t i = 0; i < COUNT_OF(stalls) * COUNT_OF(lengths); i++) {
		const unsigned int first = id;

		id = flood(id, lengths[i % COUNT_OF(lengths)], stalls[i / COUNT_OF(lengths)]);
		expect_backward(far.fsn, 1);
		expect_msus_up(MTP2_MSU, first, id - first);
		expect_no_indication();
	}
	assert_int_equal(sent_count[SIB], 0);
}

TEST(a_congested_receiver_sends_sib_at_once_and_then_every_t5)
{
	congest_receiver(LONG_MSU);
	assert_int_equal(sent_count[SIB], 1);
	run_ms(50 * T5_MS + T5_MS / 2);
	assert_int_equal(sent_count[SIB], 51);
	assert_int_equal(counter(MTP2_SIBS_SENT), 51);
	assert_int_equal(counter(MTP2_RECEIVE_CONGESTIONS), 1);
}

TEST(a_congested_receiver_still_sends_msus_and_takes_acknowledgements)
{
	congest_receiver(LONG_MSU);
	far.acknowledges = true;
	send_msus(0, 100, USUAL_LENGTH);
	run_ms(4 * T5_MS);
	assert_int_equal(sent_count[MSU], 100);
	assert_int_equal(status().unacknowledged, 0);
	assert_int_equal(sent_count[SIB], 5);
}

TEST(acknowledgements_are_withheld_until_the_queue_is_well_below_the_onset)
{
	const unsigned int count = congest_receiver(LONG_MSU);
	const uint8_t withheld = last_sent.bsn;
	unsigned int sibs;

	far_queues_msu(count, LONG_MSU);
	expect_msus_up(MTP2_MSU, 0, count / 4);
	expect_backward(withheld, 1);
	expect_msus_up(MTP2_MSU, count / 4, count / 4);
	expect_backward(far.fsn, 1);
	sibs = sent_count[SIB];
	run_ms(3 * T5_MS);
	assert_int_equal(sent_count[SIB], sibs);
}

TEST(msus_that_find_the_queue_full_are_asked_for_when_congestion_ends)
{
	unsigned int sent = congest_receiver(LONG_MSU);
	const uint8_t withheld = last_sent.bsn;
	unsigned int accepted;

	while (far.fsn != (withheld + 127) % 128)
		far_queues_msu(sent++, LONG_MSU);
	expect_backward(withheld, 1);
	accepted = counter(MTP2_MSUS_RECEIVED);
	assert_true(accepted < sent);
	expect_msus_up(MTP2_MSU, 0, accepted);
	expect_no_indication();
	expect_backward((accepted - 1) % 128, 0);

	far.fsn = last_sent.bsn;
	far.fib = 0;
	for (unsigned int id = accepted; id < sent; id++)
		far_queues_msu(id, LONG_MSU);
	expect_msus_up(MTP2_MSU, accepted, sent - accepted);
}

TEST(bsnt_is_the_last_msu_queued_even_if_it_was_never_acknowledged)
{
	unsigned int sent = congest_receiver(LONG_MSU);
	unsigned int accepted;

	for (int i = 0; i < 100; i++)
		far_queues_msu(sent++, LONG_MSU);
	far_repeats(SIOS);
	settle();
	assert_false(status().receive_congested);
	accepted = counter(MTP2_MSUS_RECEIVED);
	expect_msus_up(MTP2_MSU, 0, accepted);
	assert_int_equal(next_indication().bsnt, (accepted - 1) % 128);
}

TEST(a_queue_that_is_still_full_after_a_restart_is_congestion_again)
{
	congest_receiver(LONG_MSU);
	command(MTP2_COMMAND_STOP);
	realign();
	far_queues_msu(0, LONG_MSU);
	expect_backward(127, 1);
	assert_int_equal(counter(MTP2_RECEIVE_CONGESTIONS), 2);
}

TEST(sipo_takes_the_place_of_sib_and_none_is_left_over_when_both_are_past)
{
	const unsigned int count = congest_receiver(LONG_MSU);

	command(MTP2_COMMAND_LOCAL_OUTAGE);
	run_ms(3 * T5_MS);
	expect_msus_up(MTP2_MSU, 0, count);
	command(MTP2_COMMAND_LOCAL_RECOVERED);
	expect_sending(FISU);
	assert_int_equal(sent_count[SIB], 1);
}

TEST(sibs_hold_off_t7_until_t6_fails_the_link)
{
	bring_into_service(NULL);
	send_msus(0, 1, USUAL_LENGTH);
	next_msu();
	far_is_busy_for(T6_MS);
	assert_in_range(ms_until_state_changes(), 1, TRANSIT_MS);
	expect_out_of_service(MTP2_REASON_T6);
	assert_int_equal(counter(MTP2_SIBS_RECEIVED), T6_MS / T5_MS);
	assert_int_equal(counter(MTP2_FAILURES_CONGESTION), 1);
}

TEST(sibs_back_to_back_hold_off_t7_too)
{
	bring_into_service(NULL);
	send_msus(0, 1, USUAL_LENGTH);
	far_repeats(SIB);
	run_ms(2000);
	far_repeats(FISU);
	assert_about(ms_until_state_changes(), T7_MS);
	expect_out_of_service(MTP2_REASON_T7);
}

TEST(a_positive_or_a_negative_acknowledgement_stops_t6)
{
	bring_into_service(NULL);
	send_msus(0, 2, USUAL_LENGTH);
	far_is_busy_for(T6_MS - 500);
	far_acknowledges(0);
	far_is_busy_for(T6_MS - 500);
	far.bib = 0;
	settle();
	far_is_busy_for(T6_MS - 500);
	expect_state(MTP2_STATE_IN_SERVICE);
}

TEST(sibs_with_nothing_to_acknowledge_start_no_timer)
{
	bring_into_service(NULL);
	far_is_busy_for(T5_MS);
	run_ms(T6_MS + 500);
	expect_state(MTP2_STATE_IN_SERVICE);
}

static void congest_transmitter(void)
{
	bring_into_service(NULL);
	send_msus(0, 15, LONG_MSU);
	expect_no_indication();
	send_msus(15, 1, LONG_MSU);
	assert_true(status().transmit_congested);
	expect_indication(MTP2_CONGESTION_ONSET);
}

TEST(half_a_second_of_unsent_msus_is_congestion_until_a_quarter_is_left)
{
	congest_transmitter();
	while (status().unsent > 8) {
		expect_no_indication();
		run_ms(1);
	}
	assert_false(status().transmit_congested);
	expect_indication(MTP2_CONGESTION_ABATED);
	assert_int_equal(counter(MTP2_TRANSMIT_CONGESTIONS), 1);
}

TEST(msus_that_only_wait_for_acknowledgement_are_no_congestion)
{
	bring_into_service(NULL);
	for (unsigned int id = 0; id < 40; id++) {
		send_msus(id, 1, LONG_MSU);
		next_msu();
	}
	assert_int_equal(status().unacknowledged, 40);
	expect_no_indication();
}

TEST(congestion_abates_before_a_failure_and_does_not_return_while_the_link_is_down)
{
	congest_transmitter();
	far_repeats(SIOS);
	expect_indication(MTP2_CONGESTION_ABATED);
	expect_out_of_service(MTP2_REASON_RECEIVED_SIOS);
	send_msus(16, 20, LONG_MSU);
	realign();
	expect_indication(MTP2_IN_SERVICE);
	expect_no_indication();
}

TEST(flushing_or_retrieving_ends_congestion)
{
	congest_transmitter();
	command(MTP2_COMMAND_LOCAL_OUTAGE);
	command(MTP2_COMMAND_FLUSH);
	expect_indication(MTP2_CONGESTION_ABATED);

	congest_transmitter();
	command(MTP2_COMMAND_RETRIEVE_UNSENT);
	expect_msus_up(MTP2_RETRIEVED, 0, 16);
	expect_indication(MTP2_RETRIEVAL_COMPLETE);
	expect_indication(MTP2_CONGESTION_ABATED);
}

TEST(a_backlog_from_before_service_is_congestion_once_in_service)
{
	bring_to(MTP2_STATE_ALIGNED_READY);
	send_msus(0, 20, LONG_MSU);
	far_repeats(FISU);
	expect_indication(MTP2_IN_SERVICE);
	expect_indication(MTP2_CONGESTION_ONSET);
}

int main(void)
{
	return RUN_TESTS();
}
