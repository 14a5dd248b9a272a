// SPDX-License-Identifier: GPL-2.0-or-later
/* Processor outage at either end, and what continuing and flushing do afterwards (Q.703 8). */
#include "tester.h"

#define LONG_OUTAGE_MS 7000 /* beyond T6 and T7 */

/* MSUs 1 to 3 have gone out under FSNs 0 to 2, and the far end has acknowledged the first. */
static void leave_two_unacknowledged(const struct mtp2_config *config)
{
	bring_into_service(config);
	send_msus(1, 3, USUAL_LENGTH);
	run_ms(20);
	far_acknowledges(0);
}

static void begin_remote_outage(void)
{
	far_repeats(SIPO);
	expect_indication(MTP2_REMOTE_OUTAGE);
	expect_state(MTP2_STATE_PROCESSOR_OUTAGE);
	settle();
	forget_msus();
}

static void end_remote_outage(void)
{
	far_repeats(FISU);
	expect_indication(MTP2_REMOTE_RECOVERED);
	expect_no_indication();
}

static void expect_no_msu_for(unsigned int ms)
{
	const unsigned int before = sent_count[MSU];

	run_ms(ms);
	assert_int_equal(sent_count[MSU], before);
}

TEST(a_local_outage_sends_sipo_and_neither_sends_nor_accepts_msus)
{
	bring_to(MTP2_STATE_PROCESSOR_OUTAGE);
	send_msus(1, 1, USUAL_LENGTH);
	far_queues_msu(1, USUAL_LENGTH);
	expect_no_msu_for(LONG_OUTAGE_MS);
	expect_sending(SIPO);
	expect_backward(127, 1);
	expect_no_indication();
	assert_true(status().local_outage);
	assert_int_equal(counter(MTP2_LOCAL_OUTAGES), 1);
	assert_int_equal(counter(MTP2_MSUS_DISCARDED), 1);
}

TEST(after_a_local_outage_fisus_go_out_until_level_3_says_to_continue)
{
	bring_to(MTP2_STATE_PROCESSOR_OUTAGE);
	send_msus(1, 1, USUAL_LENGTH);
	command(MTP2_COMMAND_LOCAL_RECOVERED);
	expect_no_msu_for(1000);
	expect_sending(FISU);
	command(MTP2_COMMAND_CONTINUE);
	expect_msu(1, 0, 1);
	expect_state(MTP2_STATE_IN_SERVICE);
}

TEST(msus_discarded_in_a_local_outage_are_asked_for_again)
{
	bring_to(MTP2_STATE_PROCESSOR_OUTAGE);
	far_queues_msu(1, USUAL_LENGTH);
	run_ms(100);
	command(MTP2_COMMAND_LOCAL_RECOVERED);
	command(MTP2_COMMAND_CONTINUE);
	expect_backward(127, 0);
	far.fsn = 127;
	far.fib = 0;
	far_queues_msu(1, USUAL_LENGTH);
	expect_msus_up(MTP2_MSU, 1, 1);
}

TEST(a_remote_outage_is_told_once_and_holds_msus_with_t6_and_t7_stopped)
{
	leave_two_unacknowledged(NULL);
	far_queues(SIB);
	begin_remote_outage();
	send_msus(4, 1, USUAL_LENGTH);
	expect_no_msu_for(LONG_OUTAGE_MS);
	expect_sending(FISU);
	expect_no_indication();
	assert_true(status().remote_outage);
	assert_int_equal(counter(MTP2_REMOTE_OUTAGES), 1);
}

TEST(continuing_keeps_the_buffers_and_the_numbers)
{
	leave_two_unacknowledged(NULL);
	begin_remote_outage();
	send_msus(4, 1, USUAL_LENGTH);
	end_remote_outage();
	far.bib = 0;
	expect_no_msu_for(LONG_OUTAGE_MS);
	command(MTP2_COMMAND_CONTINUE);
	expect_msu(2, 1, 0);
	expect_msu(3, 2, 0);
	expect_msu(4, 3, 0);
}

TEST(t7_runs_again_from_when_traffic_continues)
{
	leave_two_unacknowledged(NULL);
	begin_remote_outage();
	end_remote_outage();
	far_acknowledges(1);
	run_ms(LONG_OUTAGE_MS);
	command(MTP2_COMMAND_CONTINUE);
	assert_about(ms_until_state_changes(), 1500);
	expect_out_of_service(MTP2_REASON_T7);
}

TEST(flushing_drops_old_msus_and_numbers_on_from_the_far_ends_bsn)
{
	struct mtp2_config config;

	mtp2_config_defaults(&config);
	for (; config.correction < MTP2_CORRECTION_COUNT; config.correction++) {
		leave_two_unacknowledged(&config);
		begin_remote_outage();
		send_msus(4, 1, USUAL_LENGTH);
		run_ms(LONG_OUTAGE_MS);
		end_remote_outage();
		command(MTP2_COMMAND_FLUSH);
		expect_sending(FISU);
		assert_int_equal(last_sent.fsn, 0);
		send_msus(5, 1, USUAL_LENGTH);
		expect_msu(5, 1, 1);
		assert_int_equal(counter(MTP2_MSUS_FLUSHED), 3);
	}
}

TEST(flushing_before_the_far_end_is_back_waits_to_learn_what_it_accepted)
{
	leave_two_unacknowledged(NULL);
	begin_remote_outage();
	run_ms(LONG_OUTAGE_MS);
	command(MTP2_COMMAND_FLUSH);
	send_msus(5, 1, USUAL_LENGTH);
	expect_no_msu_for(100);
	far.bsn = 1;
	end_remote_outage();
	expect_msu(5, 2, 1);
}

/* An outage shorter than the way there and back. */
static void flush_with_msus_on_their_way(void)
{
	leave_two_unacknowledged(NULL);
	command(MTP2_COMMAND_LOCAL_OUTAGE);
	command(MTP2_COMMAND_LOCAL_RECOVERED);
	command(MTP2_COMMAND_FLUSH);
	forget_msus();
	send_msus(5, 1, USUAL_LENGTH);
	expect_no_msu_for(500);
	far_acknowledges(1);
	expect_no_msu_for(100);
}

TEST(flushed_msus_that_still_arrive_keep_their_numbers)
{
	flush_with_msus_on_their_way();
	far_acknowledges(2);
	assert_int_equal(status().unsent, 0);
	expect_msu(5, 3, 1);
	assert_int_equal(counter(MTP2_ABNORMAL_BSNS), 0);
}

TEST(a_request_for_flushed_msus_is_answered_with_new_ones)
{
	flush_with_msus_on_their_way();
	far.bib = 0;
	settle();
	assert_int_equal(status().unsent, 0);
	expect_msu(5, 2, 0);
}

TEST(flushed_msus_that_get_no_answer_within_t7_give_up_their_numbers)
{
	flush_with_msus_on_their_way();
	expect_no_msu_for(800);
	run_ms(100);
	assert_int_equal(status().unsent, 0);
	expect_msu(5, 2, 1);
}

TEST(flushed_msus_keep_their_numbers_while_a_busy_far_end_withholds_its_answer)
{
	flush_with_msus_on_their_way();
	for (int i = 0; i < 30; i++) {
		far_queues(SIB);
		expect_no_msu_for(100);
	}
	far_acknowledges(2);
	expect_msu(5, 3, 1);
}

TEST(a_blue_book_far_end_that_resumes_at_once_is_acknowledged)
{
	bring_into_service(NULL);
	begin_remote_outage();
	far_queues_msu(1, USUAL_LENGTH);
	far_repeats(FISU);
	expect_indication(MTP2_REMOTE_RECOVERED);
	expect_msus_up(MTP2_MSU, 1, 1);
	expect_backward(0, 1);
	expect_state(MTP2_STATE_PROCESSOR_OUTAGE);
}

TEST(with_an_outage_at_both_ends_traffic_waits_for_the_later_recovery)
{
	bring_to(MTP2_STATE_PROCESSOR_OUTAGE);
	begin_remote_outage();
	command(MTP2_COMMAND_CONTINUE);
	end_remote_outage();
	expect_sending(SIPO);
	command(MTP2_COMMAND_LOCAL_RECOVERED);
	expect_state(MTP2_STATE_IN_SERVICE);

	command(MTP2_COMMAND_LOCAL_OUTAGE);
	begin_remote_outage();
	command(MTP2_COMMAND_LOCAL_RECOVERED);
	command(MTP2_COMMAND_CONTINUE);
	expect_sending(FISU);
	expect_state(MTP2_STATE_PROCESSOR_OUTAGE);
	end_remote_outage();
	expect_state(MTP2_STATE_IN_SERVICE);
}

TEST(each_outage_needs_its_own_word_from_level_3)
{
	bring_into_service(NULL);
	for (int i = 0; i < 2; i++) {
		begin_remote_outage();
		end_remote_outage();
		expect_state(MTP2_STATE_PROCESSOR_OUTAGE);
		command(MTP2_COMMAND_CONTINUE);
	}
}

TEST(a_local_outage_during_alignment_sends_sipo_once_proving_ends)
{
	bring_to(MTP2_STATE_PROVING);
	command(MTP2_COMMAND_LOCAL_OUTAGE);
	far_repeats(SIE);
	expect_sending(SIN);
	ms_until_state_changes();
	expect_state(MTP2_STATE_ALIGNED_NOT_READY);
	expect_sending(SIPO);
	far_repeats(FISU);
	expect_indication(MTP2_IN_SERVICE);
	run_ms(51000);
	expect_state(MTP2_STATE_PROCESSOR_OUTAGE);
}

TEST(a_local_outage_that_ends_before_the_far_end_is_ready_leaves_no_trace)
{
	bring_to(MTP2_STATE_ALIGNED_NOT_READY);
	command(MTP2_COMMAND_LOCAL_RECOVERED);
	expect_state(MTP2_STATE_ALIGNED_READY);
	expect_sending(FISU);
	far_repeats(FISU);
	expect_indication(MTP2_IN_SERVICE);
	expect_state(MTP2_STATE_IN_SERVICE);
}

TEST(sipo_at_the_end_of_alignment_is_service_and_then_a_remote_outage)
{
	for (enum mtp2_state state = MTP2_STATE_ALIGNED_READY; state < MTP2_STATE_IN_SERVICE;
	     state++) {
		bring_to(state);
		far_repeats(SIPO);
		expect_indication(MTP2_IN_SERVICE);
		begin_remote_outage();
		end_remote_outage();
	}
}

TEST(a_failure_ends_a_remote_outage_without_a_recovery)
{
	bring_into_service(NULL);
	begin_remote_outage();
	far_repeats(SIOS);
	expect_out_of_service(MTP2_REASON_RECEIVED_SIOS);
	assert_false(status().remote_outage);
	realign();
	expect_indication(MTP2_IN_SERVICE);
	begin_remote_outage();
}

int main(void)
{
	return RUN_TESTS();
}
