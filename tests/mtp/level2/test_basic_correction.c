// SPDX-License-Identifier: GPL-2.0-or-later
/* Transmission and reception control with the basic method of error correction (Q.703 5). */
#include "tester.h"

#define T7_MS 1500

static void send_unacknowledged(unsigned int count)
{
	bring_into_service(NULL);
	send_msus(0, count, USUAL_LENGTH);
	for (unsigned int id = 0; id < count; id++)
		expect_msu(id, id, 1);
}

TEST(msus_of_every_length_cross_in_both_directions_as_the_numbers_wrap)
{
	unsigned int octets = 0;

	bring_into_service(NULL);
	far.acknowledges = true;
	for (unsigned int length = MTP2_MSU_MIN; length <= MTP2_MSU_MAX; length++) {
		const unsigned int fsn = (length - MTP2_MSU_MIN) % 128;

		send_msus(length, 1, length);
		far_queues_msu(length, length);
		expect_msu(length, fsn, 1);
		expect_msus_up(MTP2_MSU, length, 1);
		expect_backward(fsn, 1);
		assert_int_equal(last_sent.fsn, fsn);
		octets += length;
	}
	assert_int_equal(counter(MTP2_MSUS_SENT), 271);
	assert_int_equal(counter(MTP2_MSUS_RECEIVED), 271);
	assert_int_equal(counter(MTP2_OCTETS_SENT), octets);
	assert_int_equal(counter(MTP2_OCTETS_RECEIVED), octets);
	assert_int_equal(status().unacknowledged, 0);
}

TEST(an_msu_that_is_too_short_or_too_long_is_refused)
{
	const uint8_t msu[MTP2_MSU_MAX + 1] = { 0 };

	bring_into_service(NULL);
	assert_false(mtp2_send(engine, msu, MTP2_MSU_MIN - 1));
	assert_false(mtp2_send(engine, msu, MTP2_MSU_MAX + 1));
	assert_int_equal(status().unsent, 0);
}

TEST(an_msu_goes_out_straight_after_the_fisu_in_progress)
{
	bring_into_service(NULL);
	far.acknowledges = true;
	for (unsigned int id = 0; id < 200; id++) {
		unsigned int fisus;

		run_ms(5 + id % 7);
		fisus = sent_count[FISU];
		send_msus(id, 1, USUAL_LENGTH);
		next_msu();
		/* Another can follow the MSU within the same millisecond. */
		assert_in_range(sent_count[FISU] - fisus - (last_sent.signal == FISU), 0, 1);
	}
}

TEST(a_negative_acknowledgement_repeats_what_follows_its_bsn_before_anything_new)
{
	send_unacknowledged(3);
	far.bib = 0;
	far_acknowledges(0);
	send_msus(3, 1, USUAL_LENGTH);
	expect_msu(1, 1, 0);
	expect_msu(2, 2, 0);
	expect_msu(3, 3, 0);
	far.bib = 1;
	far_acknowledges(2);
	expect_msu(3, 3, 1);
	expect_sending(FISU);
	assert_int_equal(counter(MTP2_NACKS_RECEIVED), 2);
	assert_int_equal(counter(MTP2_MSUS_RETRANSMITTED), 3);
	assert_int_equal(counter(MTP2_OCTETS_RETRANSMITTED), 3 * USUAL_LENGTH);
}

TEST(a_negative_acknowledgement_with_nothing_to_repeat_inverts_the_fib)
{
	bring_into_service(NULL);
	far.bib = 0;
	expect_sending(FISU);
	assert_int_equal(last_sent.fib, 0);
}

TEST(msus_acknowledged_during_a_retransmission_are_left_out_of_it)
{
	send_unacknowledged(50);
	far.bib = 0;
	expect_msu(0, 0, 0);
	far.bsn = 48;
	expect_msu(1, 1, 0);
	expect_msu(49, 49, 0);
}

TEST(no_more_than_127_msus_go_unacknowledged_and_all_can_be_repeated)
{
	send_unacknowledged(127);
	send_msus(127, 2, USUAL_LENGTH);
	far.bib = 0;
	for (unsigned int id = 0; id < 127; id++)
		expect_msu(id, id, 0);
	expect_sending(FISU);
	assert_int_equal(status().unsent, 2);
	far_acknowledges(0);
	expect_msu(127, 127, 0);
	expect_sending(FISU);
	far_acknowledges(127);
	expect_msu(128, 0, 0);
}

TEST(t7_runs_from_the_oldest_msu_whatever_is_sent_or_asked_for_after_it)
{
	send_unacknowledged(1);
	run_ms(1000);
	send_msus(1, 1, USUAL_LENGTH);
	far.bib = 0;
	assert_about(ms_until_state_changes(), T7_MS - 1000);
	expect_out_of_service(MTP2_REASON_T7);
	assert_int_equal(counter(MTP2_FAILURES_ACK_DELAY), 1);
}

TEST(each_acknowledgement_restarts_t7_and_the_last_stops_it)
{
	send_unacknowledged(2);
	run_ms(1000);
	far.bsn = 0;
	assert_about(ms_until_state_changes(), T7_MS);

	send_unacknowledged(2);
	far_acknowledges(1);
	run_ms(2 * T7_MS);
	expect_state(MTP2_STATE_IN_SERVICE);
}

static void transmit_until_t7_has_expired(uint8_t *line, size_t size, size_t chunk,
					  unsigned int idle_ms)
{
	bring_into_service(NULL);
	run_ms(idle_ms);
	send_msus(0, 1, USUAL_LENGTH);
	for (size_t at = 0; at < size; at += chunk)
		mtp2_transmit(engine, line + at, chunk);
	expect_state(MTP2_STATE_OUT_OF_SERVICE);
}

TEST(t7_expires_at_the_same_octet_in_one_long_transmission_as_in_many)
{
	static uint8_t at_once[16000], singly[sizeof(at_once)];

	for (unsigned int idle_ms = 0; idle_ms < 20; idle_ms++) {
		transmit_until_t7_has_expired(at_once, sizeof(at_once), sizeof(at_once), idle_ms);
		transmit_until_t7_has_expired(singly, sizeof(singly), 1, idle_ms);
		assert_memory_equal(at_once, singly, sizeof(at_once));
	}
}

TEST(a_duplicate_is_discarded_without_a_negative_acknowledgement)
{
	bring_into_service(NULL);
	far_queues_msu(1, USUAL_LENGTH);
	far.fsn = 127;
	far_queues_msu(1, USUAL_LENGTH);
	expect_backward(0, 1);
	expect_msus_up(MTP2_MSU, 1, 1);
	expect_no_indication();
	assert_int_equal(counter(MTP2_MSUS_DISCARDED), 1);
}

TEST(a_gap_is_answered_once_and_nothing_is_accepted_until_the_fib_follows)
{
	bring_into_service(NULL);
	far.fsn = 0;
	far_queues_msu(1, USUAL_LENGTH);
	far_queues_msu(2, USUAL_LENGTH);
	far.fsn = 127;
	far_queues_msu(0, USUAL_LENGTH);
	run_ms(1000);
	expect_backward(127, 0);
	expect_no_indication();

	far.fsn = 127;
	far.fib = 0;
	for (unsigned int id = 0; id < 3; id++)
		far_queues_msu(id, USUAL_LENGTH);
	expect_backward(2, 0);
	expect_msus_up(MTP2_MSU, 0, 3);
	assert_int_equal(counter(MTP2_NACKS_SENT), 1);
}

TEST(a_fisu_shows_that_the_last_msu_was_lost_and_that_its_repeat_was_too)
{
	bring_into_service(NULL);
	far.fsn = 0;
	expect_backward(127, 0);
	far.fib = 0;
	expect_backward(127, 1);
}

TEST(acknowledgements_count_while_a_retransmission_is_awaited)
{
	send_unacknowledged(1);
	far.fsn = 0;
	expect_backward(127, 0);
	far_acknowledges(0);
	assert_int_equal(status().unacknowledged, 0);
}

/* A FISU for each character: 'b' has an abnormal BSN, 'f' an abnormal FIB, and '.' neither. */
static void far_sends_fisus(const char *pattern)
{
	bring_into_service(NULL);
	for (; *pattern; pattern++) {
		far.bsn = *pattern == 'b' ? 0 : 127;
		far.fib = *pattern != 'f';
		far_queues(FISU);
	}
	far.bsn = 127;
	far.fib = 1;
}

TEST(two_abnormal_bsns_or_fibs_in_three_units_fail_the_link)
{
	static const char *const patterns[] = { "bb", "b.b", "b..b.b", "ff", "f.f", "f..f.f" };

	for (size_t i = 0; i < COUNT_OF(patterns); i++) {
		far_sends_fisus(patterns[i]);
		expect_out_of_service(patterns[i][0] == 'b' ? MTP2_REASON_ABNORMAL_BSN :
							      MTP2_REASON_ABNORMAL_FIB);
		assert_int_equal(counter(MTP2_FAILURES_ABNORMAL), 1);
	}
}

TEST(one_abnormal_bsn_or_fib_in_every_three_units_is_borne)
{
	far_sends_fisus("b..b..b..f..f");
	expect_backward(127, 1);
	expect_no_indication();
	assert_int_equal(counter(MTP2_ABNORMAL_BSNS), 3);
	assert_int_equal(counter(MTP2_ABNORMAL_FIBS), 2);
}

TEST(the_msu_after_an_abnormal_unit_is_discarded_and_asked_for_again)
{
	static const char *const patterns[] = { "b", "f", "fb" };

	for (size_t i = 0; i < COUNT_OF(patterns); i++) {
		far_sends_fisus(patterns[i]);
		far_queues_msu(1, USUAL_LENGTH);
		expect_backward(127, 0);
		expect_no_indication();
	}
}

TEST(a_repeated_fisu_is_acted_on_once_all_doubt_has_cleared)
{
	far_sends_fisus("fb");
	far.fsn = 0;
	far_queues(FISU);
	expect_backward(127, 0);
}

TEST(a_bsn_that_goes_backwards_is_abnormal)
{
	send_unacknowledged(3);
	far_acknowledges(1);
	far_acknowledges(0);
	expect_out_of_service(MTP2_REASON_ABNORMAL_BSN);
}

TEST(the_numbers_in_an_lssu_are_not_looked_at)
{
	send_unacknowledged(1);
	for (int i = 0; i < 3; i++)
		far_queues_unit((const uint8_t[]){ 0x00, 0x33, 1, SIB }, 4);
	expect_backward(127, 1);
	assert_int_equal(status().unacknowledged, 1);
	assert_int_equal(sent_count[MSU], 1);
}

int main(void)
{
	return RUN_TESTS();
}
