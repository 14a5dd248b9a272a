// SPDX-License-Identifier: GPL-2.0-or-later
/* Retrieval for changeover, and the promises of the queue to level 3. */
#include "tester.h"

static void retrieve(uint8_t fsnc)
{
	assert_true(mtp2_command(engine, MTP2_COMMAND_RETRIEVE, fsnc));
}

static void expect_retrieved(unsigned int first_id, unsigned int count)
{
	expect_msus_up(MTP2_RETRIEVED, first_id, count);
	expect_indication(MTP2_RETRIEVAL_COMPLETE);
}

/* MSUs 0 to 125 were acknowledged, 126 to 129 sent under FSNs 126 to 1, and 130 and 131 not. */
static void fail_with_msus_outstanding(void)
{
	bring_into_service(NULL);
	send_msus(0, 130, 5);
	run_ms(200);
	far_acknowledges(125);
	run_ms(20);
	send_msus(130, 1, 5);
	mtp2_line_down(engine, MTP2_REASON_ALARM);
	mtp2_line_up(engine);
	send_msus(131, 1, 5);
	assert_int_equal(status().unacknowledged, 4);
	assert_int_equal(status().unsent, 2);
}

/* Returns how many it took. */
static unsigned int fill_transmit_buffers(unsigned int first_id)
{
	uint8_t msu[MTP2_MSU_MAX];
	unsigned int id = first_id;

	do
		make_msu(msu, id++, sizeof(msu));
	while (mtp2_send(engine, msu, sizeof(msu)));
	return id - 1 - first_id;
}

TEST(when_all_that_we_send_is_lost_t7_fails_the_link_and_both_msus_come_back)
{
	bring_into_service(NULL);
	send_msus(1, 1, 35);
	run_ms(500);
	send_msus(2, 1, 13);
	assert_about(ms_until_state_changes(), 1000);
	assert_int_equal(sent_count[MSU], 2);
	expect_out_of_service(MTP2_REASON_T7);
	retrieve(127);
	expect_retrieved(1, 2);
	assert_int_equal(counter(MTP2_MSUS_RETRIEVED), 2);
}

TEST(retrieval_gives_what_follows_the_fsn_and_then_the_unsent_and_only_once)
{
	for (unsigned int last = 125; last <= 129; last++) {
		fail_with_msus_outstanding();
		expect_out_of_service(MTP2_REASON_ALARM);
		retrieve(last % 128);
		expect_retrieved(last + 1, 131 - last);
		retrieve(last % 128);
		retrieve(1);
		expect_retrieved(0, 0);
		expect_retrieved(0, 0);
		assert_int_equal(status().unacknowledged + status().unsent, 0);
	}
}

TEST(an_unreasonable_fsn_retrieves_only_the_unsent)
{
	static const uint8_t fsns[] = { 124, 2, 64, 128 };

	for (size_t i = 0; i < COUNT_OF(fsns); i++) {
		fail_with_msus_outstanding();
		expect_out_of_service(MTP2_REASON_ALARM);
		retrieve(fsns[i]);
		expect_retrieved(130, 2);
	}
}

TEST(an_msu_given_after_a_retrieval_comes_back_with_the_next)
{
	fail_with_msus_outstanding();
	retrieve(127);
	send_msus(132, 1, 5);
	retrieve(127);
	expect_out_of_service(MTP2_REASON_ALARM);
	expect_retrieved(128, 4);
	expect_retrieved(132, 1);
}

TEST(retrieving_the_unsent_in_service_leaves_the_rest_to_be_retransmitted)
{
	bring_into_service(NULL);
	send_msus(0, 2, USUAL_LENGTH);
	run_ms(20);
	send_msus(2, 3, USUAL_LENGTH);
	command(MTP2_COMMAND_RETRIEVE_UNSENT);
	expect_retrieved(2, 3);
	forget_msus();
	far.bib = 0;
	expect_msu(0, 0, 0);
	send_msus(5, 1, USUAL_LENGTH);
	expect_msu(1, 1, 0);
	expect_msu(5, 2, 0);
}

TEST(the_failure_follows_the_msus_received_and_carries_the_fsn_of_the_last)
{
	bring_into_service(NULL);
	for (unsigned int id = 0; id < 5; id++)
		far_queues_msu(id, USUAL_LENGTH);
	far.fsn++;
	far_queues_msu(6, USUAL_LENGTH);
	far_repeats(SIOS);
	settle();
	send_msus(100, 1, USUAL_LENGTH);
	retrieve(127);
	realign();

	expect_msus_up(MTP2_MSU, 0, 5);
	assert_int_equal(next_indication().bsnt, 4);
	expect_retrieved(100, 1);
	expect_indication(MTP2_IN_SERVICE);
}

TEST(a_restart_and_a_flush_leave_a_retrieval_and_a_peeked_msu_intact)
{
	struct mtp2_indication peeked;

	fail_with_msus_outstanding();
	expect_out_of_service(MTP2_REASON_ALARM);
	retrieve(125);
	assert_true(mtp2_peek(engine, &peeked));
	realign();
	fill_transmit_buffers(1000);
	command(MTP2_COMMAND_LOCAL_OUTAGE);
	command(MTP2_COMMAND_FLUSH);
	assert_int_equal(id_of_msu(peeked.msu, peeked.length), 126);
	expect_retrieved(126, 6);
}

TEST(full_transmit_buffers_can_be_retrieved_behind_a_full_receive_queue)
{
	unsigned int queued;

	bring_into_service(NULL);
	for (unsigned int id = 0; id < 300; id++)
		far_queues_msu(id, MTP2_MSU_MAX);
	settle();
	assert_true(counter(MTP2_MSUS_DISCARDED) > 0);
	command(MTP2_COMMAND_STOP);
	queued = fill_transmit_buffers(0);
	assert_true(queued > 2 * 127 + 64);
	assert_int_equal(counter(MTP2_MSUS_REFUSED), 1);
	retrieve(127);

	/* A second does not fit until the first has been read, and loses nothing by waiting. */
	assert_int_equal(fill_transmit_buffers(queued), queued);
	assert_false(mtp2_command(engine, MTP2_COMMAND_RETRIEVE, 127));
	assert_false(mtp2_command(engine, MTP2_COMMAND_RETRIEVE_UNSENT, 0));
	expect_msus_up(MTP2_MSU, 0, counter(MTP2_MSUS_RECEIVED));
	expect_out_of_service(MTP2_REASON_STOPPED);
	expect_retrieved(0, queued);
	retrieve(127);
	expect_retrieved(queued, queued);
}

TEST(every_stop_is_answered_however_long_level_3_gives_commands_without_reading)
{
	unsigned int stops = 0;

	power_on(NULL);
	for (; mtp2_command(engine, MTP2_COMMAND_START, 0); stops++)
		command(MTP2_COMMAND_STOP);
	assert_true(stops > 10000);
	while (stops--)
		expect_out_of_service(MTP2_REASON_STOPPED);
	expect_no_indication();
	command(MTP2_COMMAND_START);
}

/* Returns the number of MTP2_RETRIEVAL_COMPLETE indications that it took. */
static unsigned int fill_queue_with_events(void)
{
	unsigned int count = 0;

	bring_into_service(NULL);
	while (mtp2_command(engine, MTP2_COMMAND_RETRIEVE_UNSENT, 0))
		count++;
	return count;
}

static void far_has_outages(unsigned int count)
{
	while (count--) {
		far_queues(SIPO);
		far_queues(FISU);
	}
	settle();
}

TEST(outages_that_find_the_queue_full_are_told_as_one_before_any_later_msu)
{
	unsigned int events = fill_queue_with_events();

	far_has_outages(100);
	far_queues_msu(1, USUAL_LENGTH);
	expect_backward(127, 1);
	assert_true(status().receive_congested);
	while (events--)
		expect_indication(MTP2_RETRIEVAL_COMPLETE);
	expect_indication(MTP2_REMOTE_OUTAGE);
	expect_indication(MTP2_REMOTE_RECOVERED);
	expect_no_indication();
	expect_backward(127, 0);
}

TEST(a_failure_finds_room_in_a_full_queue_for_all_that_is_owed)
{
	unsigned int events = fill_queue_with_events();

	/* The least room that a start and then a retrieval are allowed in. */
	command(MTP2_COMMAND_STOP);
	while (!mtp2_command(engine, MTP2_COMMAND_START, 0)) {
		expect_indication(MTP2_RETRIEVAL_COMPLETE);
		events--;
	}
	command(MTP2_COMMAND_RETRIEVE_UNSENT);
	far_repeats(SIE);
	run_ms(600);
	far_repeats(FISU);
	far_has_outages(3);
	fill_transmit_buffers(0);
	far_repeats(SIOS);
	settle();
	while (events--)
		expect_indication(MTP2_RETRIEVAL_COMPLETE);
	expect_out_of_service(MTP2_REASON_STOPPED);
	expect_indication(MTP2_RETRIEVAL_COMPLETE);
	expect_indication(MTP2_IN_SERVICE);
	expect_indication(MTP2_REMOTE_OUTAGE);
	expect_indication(MTP2_REMOTE_RECOVERED);
	expect_indication(MTP2_CONGESTION_ONSET);
	expect_indication(MTP2_CONGESTION_ABATED);
	expect_out_of_service(MTP2_REASON_RECEIVED_SIOS);
	mtp2_consume(engine);
	expect_no_indication();
}

int main(void)
{
	return RUN_TESTS();
}
