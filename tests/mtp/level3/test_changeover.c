// SPDX-License-Identifier: GPL-2.0-or-later
/* Changeover (Q.704 5): normal, emergency and time-controlled, and overlapping ones. */
#include "script.h"
#include "tests/lib/test.h"

static struct bench busy_linkset(size_t links)
{
	struct bench bench = bench_linkset(links);

	start_traffic(bench.a, B, ALL_SLS, BRISK);
	run(SECONDS(1));
	return bench;
}

/* Some of what had been sent is gone, but everything else arrives. */
static void assert_lost_only_what_was_sent(void)
{
	stop_traffic();
	run(SECONDS(1));
	assert_int_not_equal(ledger_totals().lost_in_link, 0);
	assert_int_equal(ledger_totals().lost_in_link + delivered(), ledger_totals().sent);
}

TEST(an_order_carries_our_bsnt_and_the_answer_brings_back_exactly_what_did_not_arrive)
{
	struct bench bench = busy_linkset(2);
	uint16_t own_share = sls_now_on(bench.b[0]);

	say(bench.b[1], ISUP B_TO_A(0) "01");
	strand_and_cut(bench.b[1]);
	expect(bench.b[0], SNM A_TO_B(1) COO "%02x", last_fsn(bench.b[1]));
	assert_int_equal(sls_now_on(bench.b[0]), own_share);
	say(bench.b[0], SNM B_TO_A(1) COA "%02x", bench.b[1]->script->bsnt);
	assert_int_equal(sls_now_on(bench.b[0]), ALL_SLS);
	assert_nothing_lost();
	assert_int_not_equal(link_count(bench.b[1]->other, MTP3_LINK_RETRIEVED), 0);
	assert_int_equal(link_count(bench.b[1]->other, MTP3_LINK_CHANGEOVERS), 1);
	assert_told(bench.a, "from B sls 0 01; ");
}

TEST(when_all_that_we_send_is_lost_t7_fails_the_link_and_iam_and_rel_are_both_retrieved)
{
	static const uint8_t iam[] = { 0x01, 0x00, 0x01 }, rel[] = { 0x01, 0x00, 0x0c };
	struct bench bench = bench_linkset(2);
	struct end *lossy = bench.b[link_status(bench.b[1]->other).sls_mask >> 1 & 1];
	struct end *good = bench.b[!lossy->slc];

	set_line(lossy, LINE_DEAF);
	mtp3_send(&bench.a->isup, &(struct mtp3_transfer){ A, B, 1, iam, sizeof(iam) });
	mtp3_send(&bench.a->isup, &(struct mtp3_transfer){ A, B, 1, rel, sizeof(rel) });
	expect_after(MILLISECONDS(mtp2_timers[MTP2_T7].default_ms), good,
		     SNM "02 40 00 %x0" COO "..", lossy->slc);
	assert_int_equal(link_status(lossy->other).level2.last_failure, MTP2_REASON_T7);
	assert_int_equal(link_status(lossy->other).level2.counters[MTP2_MSUS_RETRANSMITTED], 0);
	cut(lossy);
	run(TICK);
	say(good, SNM "01 80 00 %x0" COA "%02x", lossy->slc, lossy->script->bsnt);
	expect(good, ISUP A_TO_B(1) "01 00 01");
	expect(good, ISUP A_TO_B(1) "01 00 0c");
}

TEST(orders_that_cross_are_answered_and_nothing_is_lost)
{
	struct bench bench = busy_linkset(2);

	strand_and_cut(bench.b[1]);
	expect(bench.b[0], SNM A_TO_B(1) COO "..");
	say(bench.b[0], SNM B_TO_A(1) COO "%02x", bench.b[1]->script->bsnt);
	run_until(has_mail(bench.b[0]), BRISK);
	expect(bench.b[0], SNM A_TO_B(1) COA "%02x", last_fsn(bench.b[1]));
	say(bench.b[0], SNM B_TO_A(1) COA "%02x", bench.b[1]->script->bsnt);
	assert_nothing_lost();
	assert_int_equal(link_count(bench.b[1]->other, MTP3_LINK_CHANGEOVERS), 1);
	assert_int_equal(logged("dropped"), 0);
}

TEST(an_order_for_a_link_that_we_think_good_stops_it_and_is_answered)
{
	struct bench bench = busy_linkset(2);

	set_line(bench.b[1]->other, LINE_DEAF);
	run(BRISK);
	script_command(bench.b[1], MTP2_COMMAND_STOP);
	run(BRISK);
	assert_true(in_service(bench.b[1]->other));
	say(bench.b[0], SNM B_TO_A(1) COO "%02x", bench.b[1]->script->bsnt);
	expect(bench.b[0], SNM A_TO_B(1) COA "%02x", last_fsn(bench.b[1]));
	assert_false(in_service(bench.b[1]->other));
	assert_nothing_lost();
	expect_nothing(0, bench.b[0]);
}

TEST(the_answer_to_an_order_waits_for_messages_that_level_2_has_yet_to_hand_up)
{
	struct bench bench = bench_linkset(2);

	soft_link_stall(bench.b[1]->other->soft, true);
	say(bench.b[1], ISUP B_TO_A(1) "01");
	say(bench.b[0], SNM B_TO_A(1) COO "00");
	expect_nothing(BRISK, bench.b[0]);
	soft_link_stall(bench.b[1]->other->soft, false);
	expect(bench.b[0], SNM A_TO_B(1) COA "%02x", last_fsn(bench.b[1]));
	assert_told(bench.a, "from B sls 1 01; ");
}

TEST(without_an_answer_traffic_moves_at_t2_and_nothing_is_sent_twice)
{
	struct bench bench = busy_linkset(2);
	uint16_t own_share = sls_now_on(bench.b[0]);

	strand_and_cut(bench.b[1]);
	expect(bench.b[0], SNM A_TO_B(1) COO "..");
	assert_takes(standard(MTP3_T2), bench.b[0]->sls_seen != own_share);
	assert_int_equal(logged("did not answer the changeover order"), 1);
	say(bench.b[0], SNM B_TO_A(1) COA "%02x", bench.b[1]->script->bsnt);
	assert_lost_only_what_was_sent();
}

TEST(t2_does_not_run_out_while_our_order_is_still_in_the_queue)
{
	struct bench bench = busy_linkset(2);
	uint8_t sls = __builtin_ctz(link_status(bench.b[0]->other).sls_mask);

	for (int i = 0; i < 1000; i++)
		send_numbered(bench.a, B, sls);
	strand_and_cut(bench.b[1]);
	expect_nothing(standard(MTP3_T2), bench.b[0]);
	run_until(has_mail(bench.b[0]), SECONDS(5));
	expect(bench.b[0], SNM A_TO_B(1) COO "..");
	say(bench.b[0], SNM B_TO_A(1) COA "%02x", bench.b[1]->script->bsnt);
	assert_nothing_lost();
}

TEST(an_emergency_acknowledgement_moves_traffic_at_once_without_retrieving_what_was_sent)
{
	struct bench bench = busy_linkset(2);

	strand_and_cut(bench.b[1]);
	expect(bench.b[0], SNM A_TO_B(1) COO "..");
	say(bench.b[0], SNM B_TO_A(1) ECA);
	assert_int_equal(sls_now_on(bench.b[0]), ALL_SLS);
	assert_int_equal(link_count(bench.b[1]->other, MTP3_LINK_CHANGEOVERS_EMERGENCY), 1);
	assert_lost_only_what_was_sent();
}

TEST(an_emergency_order_is_answered_with_our_bsnt)
{
	struct bench bench = busy_linkset(2);

	set_line(bench.b[1], LINE_DEAF);
	run(BRISK);
	say(bench.b[0], SNM B_TO_A(1) ECO);
	expect(bench.b[0], SNM A_TO_B(1) COA "%02x", last_fsn(bench.b[1]));
	assert_int_equal(sls_now_on(bench.b[0]), ALL_SLS);
	assert_lost_only_what_was_sent();
}

TEST(an_unreasonable_fsn_moves_traffic_at_once_and_nothing_is_sent_twice)
{
	struct bench bench = busy_linkset(2);

	strand_and_cut(bench.b[1]);
	expect(bench.b[0], SNM A_TO_B(1) COO "..");
	say(bench.b[0], SNM B_TO_A(1) COA "%02x", bench.b[1]->script->bsnt ^ 0x40);
	assert_int_equal(sls_now_on(bench.b[0]), ALL_SLS);
	stop_traffic();
	run(SECONDS(1));
	assert_true(delivered() < ledger_totals().sent);
}

TEST(an_order_that_comes_after_the_link_has_been_restarted_gets_an_emergency_acknowledgement)
{
	struct bench bench = busy_linkset(2);

	cut_and_change_over(bench.b[1], bench.b[0]);
	run(SECONDS(2));
	say(bench.b[0], SNM B_TO_A(1) COO "00");
	expect(bench.b[0], SNM A_TO_B(1) ECA);
	assert_nothing_lost();
}

TEST(a_link_that_is_taken_down_changes_over_without_loss)
{
	struct bench bench = busy_linkset(2);

	mtp3_link_down(bench.b[0]->other->link);
	expect(bench.b[1], SNM A_TO_B(0) COO "..");
	run(SLACK);
	say(bench.b[1], SNM B_TO_A(0) COA "%02x", bench.b[0]->script->bsnt);
	assert_nothing_lost();
}

TEST(an_order_is_sent_again_when_the_link_that_it_took_fails_too)
{
	struct bench bench = busy_linkset(3);

	set_line(bench.b[0], LINE_DEAF);
	strand_and_cut(bench.b[1]);
	run(BRISK);
	cut(bench.b[0]);
	expect(bench.b[2], SNM A_TO_B(0) COO "..");
	expect(bench.b[2], SNM A_TO_B(1) COO "..");
	say(bench.b[2], SNM B_TO_A(1) COA "%02x", bench.b[1]->script->bsnt);
	run(BRISK);
	say(bench.b[2], SNM B_TO_A(0) COA "%02x", bench.b[0]->script->bsnt);
	assert_nothing_lost();
	expect_nothing(0, bench.b[2]);
}

TEST(the_last_link_of_a_linkset_changes_over_through_an_stp)
{
	struct bench bench = bench_two_stps(2);

	start_traffic(bench.a, B, ALL_SLS, BRISK);
	cut_and_change_over(bench.b[0], bench.c);
	assert_int_equal(sls_now_on(bench.c), ALL_SLS);
	assert_nothing_lost();
	assert_told(bench.a, "");
}

TEST(traffic_that_went_beyond_the_adjacent_point_waits_t1_before_it_takes_another_path)
{
	struct bench bench = bench_two_stps(2);

	start_traffic(bench.a, D, ALL_SLS, BRISK);
	cut_and_change_over(bench.b[0], bench.c);
	assert_held_for(standard(MTP3_T1) - SLACK, bench.c);
	assert_nothing_lost();
}

TEST(with_no_way_to_the_far_end_the_changeover_is_controlled_by_t1)
{
	struct bench bench = bench_two_stps(2);

	say(bench.c, SNM C_TO_A(0) TFP ABOUT_B);
	start_traffic(bench.a, D, ALL_SLS, BRISK);
	strand_and_cut(bench.b[0]);
	assert_held_for(standard(MTP3_T1), bench.c);
	expect_nothing(0, bench.c);
	assert_told(bench.a, "pause B; ");
	assert_int_equal(link_count(bench.b[0]->other, MTP3_LINK_CHANGEOVERS_TIMED), 1);
	assert_lost_only_what_was_sent();
}

TEST(a_long_remote_outage_diverts_traffic_at_t1_and_nothing_old_follows_the_recovery)
{
	struct bench bench = busy_linkset(2);
	uint16_t own_share = sls_now_on(bench.b[0]);
	uint8_t code;

	script_command(bench.b[1], MTP2_COMMAND_LOCAL_OUTAGE);
	set_line(bench.b[1]->other, LINE_DEAF);
	run(BRISK);
	set_line(bench.b[1]->other, LINE_GOOD);
	assert_takes(standard(MTP3_T1), bench.b[0]->sls_seen != own_share);
	assert_string_equal(link_status(bench.b[1]->other).reason,
			    "processor outage at the far end");
	expect_nothing(SECONDS(1), bench.b[0]);

	script_command(bench.b[1], MTP2_COMMAND_LOCAL_RECOVERED);
	script_command(bench.b[1], MTP2_COMMAND_FLUSH);
	code = last_octet(expect(bench.b[0], SNM A_TO_B(1) CBD ".."));
	say(bench.b[0], SNM B_TO_A(1) CBA "%02x", code);
	assert_int_equal(sls_now_on(bench.b[1]), ALL_SLS & ~sls_now_on(bench.b[0]));
	assert_lost_only_what_was_sent();
	assert_int_equal(link_count(bench.b[1]->other, MTP3_LINK_FAILURES), 0);
}

static void survive_short_outage(size_t which)
{
	struct node *a, *b;
	struct end *end;
	uint16_t share;

	sim_begin();
	a = node_new(A);
	b = node_new(B);
	for (uint8_t slc = 0; slc < 3; slc++)
		wire_nodes(a, b, slc);
	end = &sim.ends[2 * which];
	run_until_all_up();
	start_traffic(a, B, ALL_SLS, BRISK);
	start_traffic(b, A, ALL_SLS, BRISK);
	share = sls_now_on(end);
	mtp3_link_set_outage(end->link, true);
	run(standard(MTP3_T1) / 2);
	assert_int_equal(link_status(end->other).state, MTP3_LINK_BLOCKED);
	mtp3_link_set_outage(end->link, false);
	assert_int_equal(sls_now_on(end), share);
	assert_nothing_lost();
	assert_int_equal(link_count(end, MTP3_LINK_CHANGEOVERS_TIMED), 0);
}

TEST(an_outage_shorter_than_t1_moves_nothing_and_loses_nothing)
{
	for (size_t which = 0; which < 3; which++)
		survive_short_outage(which);
}

TEST(an_stp_that_has_sent_tfp_during_an_outage_sends_nothing_old_when_it_ends)
{
	struct bench bench = bench_as_stp();

	script_command(bench.c, MTP2_COMMAND_LOCAL_OUTAGE);
	set_line(bench.c->other, LINE_DEAF);
	send_numbered(bench.a, D, 0);
	run(SLACK);
	set_line(bench.c->other, LINE_GOOD);
	expect(bench.b[0], SNM A_TO_B(0) TFP ABOUT_C);
	script_command(bench.c, MTP2_COMMAND_LOCAL_RECOVERED);
	script_command(bench.c, MTP2_COMMAND_CONTINUE);
	run(SECONDS(1));
	send_numbered(bench.a, D, 0);
	run(SECONDS(1));
	assert_int_equal(bench.c->traffic_seen, 1);
}

TEST(a_link_that_fails_during_an_outage_still_changes_over_with_a_handshake)
{
	struct bench bench = busy_linkset(2);

	mtp3_link_set_outage(bench.b[1]->other->link, true);
	cut_and_change_over(bench.b[1], bench.b[0]);
	assert_nothing_lost();
}

int main(void)
{
	return RUN_TESTS();
}
