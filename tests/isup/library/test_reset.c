// SPDX-License-Identifier: GPL-2.0-or-later
/* Reset of circuits and groups (Q.767 D.2.10.3). */
#include "bench.h"

#define GRS_OF_4 "17 01 01 03"
#define GRA_OF_4(status) "29 01 02 03 " status

TEST(D_2_10_3_2_start_up_resets_each_unbroken_run_32_at_a_time_once_MTP_resumes)
{
	start_empty((struct isup_relation_config){ 0 }, (struct isup_trunk_config){ 0 });
	add_circuits(bench.trunk, 1, 4);
	add_circuits(bench.trunk, 6, 6);
	add_circuits(bench.trunk, 100, 165);
	QUIET();
	RX(1, IAM, "");
	isup_resume(bench.relation, bench.now);
	EXPECT("GRS/1(3) RSC/6 GRS/100(31) GRS/132(31) GRS/164(1)");
	SENT("17 01 01 01");
	assert_int_equal(PLACE(), ISUP_ERR_NO_CIRCUIT);
	RX(1, GRA_OF_4("01"), "!remote-maintenance-block/1");
	OK(PLACE());
	isup_resume(bench.relation, bench.now);
	EXPECT("IAM/2");
}

TEST(blocks_made_before_start_up_are_sent_after_the_reset)
{
	start_empty((struct isup_relation_config){ 0 }, (struct isup_trunk_config){ 0 });
	add_circuits(bench.trunk, 1, 4);
	BLOCK(ISUP_MAINTENANCE, 2);
	BLOCK(ISUP_HARDWARE, 3, 4);
	EXPECT("");
	isup_resume(bench.relation, bench.now);
	RX(1, GRA_OF_4("00"), "GRS/1(3) BLO/2 CGB/3(hardware 11)");
}

TEST(D_2_10_3_1_RSC_acts_as_REL_and_clears_a_remote_block)
{
	START();
	incoming_answered(ISUP_ROLE_LOCAL);
	RX(1, BLO, "!remote-maintenance-block/1 BLA/1");
	RX(1, RSC, "~remote-maintenance-block/1 RLC/1 released/1(reset 31) !reset-by-far-end/1");
	assert_true(circuit(1).available);
}

TEST(D_2_10_3_1_RSC_is_answered_with_BLO_if_the_circuit_is_blocked_or_cannot_be_freed)
{
	START();
	BLOCK(ISUP_MAINTENANCE, 1);
	RX(1, BLA, "BLO/1");
	RX(1, RSC, "BLO/1 RLC/1 !reset-by-far-end/1");
	AFTER(SECONDS(10), "BLO/1");
	OK(isup_circuit_set_stuck(bench.relation, 2, true));
	RX(2, RSC, "!cannot-release/2 BLO/2 RLC/2 !reset-by-far-end/2");
}

TEST(D_2_10_3_1_when_resets_cross_the_circuit_waits_for_its_own_acknowledgement)
{
	START();
	RESET(1);
	RX(1, RSC, "RSC/1 RLC/1 !reset-by-far-end/1");
	assert_false(circuit(1).available);
	RX(1, RLC, "");
	assert_true(circuit(1).available);
	RESET(1, 2, 3, 4);
	RX(1, GRS_OF_4, "GRS/1(3) GRA/1(0000) !reset-by-far-end/1-4");
	RX(1, RLC, "");
	assert_false(circuit(1).available);
	RX(1, GRA_OF_4("00"), "");
	assert_true(circuit(1).available);
}

TEST(D_2_10_3_1_our_reset_ends_the_call_forgets_remote_blocks_and_restates_ours)
{
	START();
	outgoing_answered(ISUP_ROLE_LOCAL);
	rx(1, BLO);
	BLOCK(ISUP_MAINTENANCE, 1);
	rx(1, BLA);
	forget();
	RESET(1);
	EXPECT("~remote-maintenance-block/1 released/1(reset 31) RSC/1");
	RX(1, RLC, "BLO/1");
}

TEST(D_2_10_3_T16_T17_T22_and_T23_repeat_a_reset_then_alert_each_minute)
{
	START();
	RESET(1, 5, 6, 7, 8);
	EXPECT("RSC/1 GRS/5(3)");
	for (int i = 0; i < 5; i++)
		AFTER(SECONDS(10), "RSC/1 GRS/5(3)");
	AFTER(SECONDS(10), "!no-reset-ack/1 RSC/1 !no-gra/5-8 GRS/5(3)");
	AFTER(MINUTES(1), "!no-reset-ack/1 RSC/1 !no-gra/5-8 GRS/5(3)");
	RX(1, RLC, "~no-reset-ack/1");
	RX(5, GRA_OF_4("00"), "~no-gra/5-8");
	QUIET();
}

TEST(D_2_10_3_2_GRA_shows_maintenance_blocks_CGB_restates_hardware_ones_and_remote_ones_go)
{
	START();
	outgoing_answered(ISUP_ROLE_LOCAL);
	BLOCK(ISUP_MAINTENANCE, 2);
	BLOCK(ISUP_HARDWARE, 3);
	rx(4, BLO);
	forget();
	RX(1, GRS_OF_4,
	   "~remote-maintenance-block/4 CGB/3(hardware 10) GRA/1(0100) released/1(reset 31)"
	   " !reset-by-far-end/1-4");
	SENT(GRA_OF_4("02"));
	assert_true(circuit(1).available && circuit(4).available);
}

TEST(D_2_10_3_3_a_GRS_with_range_0_or_over_31_or_a_foreign_CIC_is_dropped_whole)
{
	START();
	add_circuits(bench.trunk, 32, 63);
	bring_up();
	rx(17, IAM);
	RX(17, "17 01 01 00", "incoming/17");
	RX(17, "17 01 01 20", "");
	RX(14, GRS_OF_4, "!unknown-circuit/16");
	assert_int_equal(circuit(17).state, ISUP_CIRCUIT_SETUP);
	rx(17, "17 01 01 1f");
	SENT("29 01 05 1f 00000000");
}

TEST(D_2_10_3_3_a_GRA_that_differs_in_CIC_or_range_is_dropped)
{
	START();
	RESET(2, 3, 4, 5);
	RX(1, GRA_OF_4("0f"), "GRS/2(3)");
	RX(2, "29 01 02 02 07", "");
	AFTER(SECONDS(10), "GRS/2(3)");
}

TEST(a_repeated_GRS_leaves_out_a_circuit_that_has_since_been_reset_and_taken)
{
	START();
	RESET(1, 2, 3, 4);
	RESET(2);
	rx(2, RLC);
	RX(2, IAM, "GRS/1(3) RSC/2 incoming/2");
	AFTER(SECONDS(10), "RSC/1 GRS/3(1)");
}

TEST(a_remote_block_is_not_lifted_on_an_RLC_that_may_answer_a_REL_and_not_our_RSC)
{
	START();
	outgoing_answered(ISUP_ROLE_LOCAL);
	RX(1, BLO, "!remote-maintenance-block/1 BLA/1");
	RELEASE(ISUP_CAUSE_NORMAL_CLEARING);
	RESET(1);
	EXPECT("REL/1(16) RSC/1");
	RX(1, RLC, "~remote-maintenance-block/1 RSC/1");
	assert_false(circuit(1).available);
	RX(1, RLC, "");
	assert_true(circuit(1).available);
}

int main(void)
{
	return RUN_TESTS();
}
