// SPDX-License-Identifier: GPL-2.0-or-later
/* Choosing circuits, dual seizure, repeat attempts, and holding traffic back. */
#include "bench.h"

static void place_and_release(void)
{
	OK(PLACE());
	RELEASE(ISUP_CAUSE_NORMAL_CLEARING);
}

static int placed_of(int attempts, const char *iam)
{
	int placed = 0;

	for (int i = 0; i < attempts; i++) {
		const enum isup_result result = place_with(iam, (struct isup_call_options){ 0 });

		assert_true(result == ISUP_OK || result == ISUP_ERR_CONGESTED);
		placed += !result;
		rx(1, REL);
	}
	forget();
	return placed;
}

TEST(D_2_10_1_3_method_1_hunts_in_opposite_orders_at_the_two_ends)
{
	START();
	OK(PLACE());
	OK(PLACE());
	EXPECT("IAM/1 IAM/2");
	start_empty((struct isup_relation_config){ .own_point_code = 101 },
		    (struct isup_trunk_config){ 0 });
	add_circuits(bench.trunk, 63, 65);
	add_circuits(bench.trunk, 4095, 4095);
	bring_up();
	for (int i = 0; i < 4; i++)
		OK(PLACE());
	EXPECT("IAM/4095 IAM/65 IAM/64 IAM/63");
	assert_true(circuit(64).controlling && !circuit(65).controlling);
}

TEST(D_2_10_1_3_method_2_takes_our_longest_idle_and_then_the_far_ends_last_freed)
{
	static const uint16_t freed[] = { 4, 5, 2, 1, 6, 3 };

	start_empty((struct isup_relation_config){ 0 },
		    (struct isup_trunk_config){ .hunting = ISUP_HUNT_LONGEST_IDLE });
	add_circuits(bench.trunk, 1, 6);
	bring_up();
	for (size_t i = 0; i < COUNT(freed); i++) {
		rx(freed[i], IAM);
		rx(freed[i], REL);
	}
	forget();
	for (size_t i = 0; i < COUNT(freed); i++)
		OK(PLACE());
	EXPECT("IAM/5 IAM/1 IAM/3 IAM/6 IAM/2 IAM/4");
	assert_int_equal(PLACE(), ISUP_ERR_NO_CIRCUIT);
}

TEST(D_2_10_1_4_the_controlling_end_ignores_the_IAM_and_what_followed_it)
{
	START();
	OK(PLACE());
	RX(1, IAM, "IAM/1");
	RX(1, SAM_56, "");
	RX(1, COT_PASSED, "");
	RX(1, ACM, "address-complete/1");
	assert_int_equal(counted(ISUP_COUNT_DUAL_SEIZURES), 1);
}

TEST(D_2_10_1_4_the_other_end_withdraws_without_REL_and_repeats_with_all_its_digits)
{
	isup_call_id ours;

	START();
	rx(1, IAM);
	OK(PLACE());
	OK(tx(SAM_56));
	ours = bench.call;
	RX(2, IAM, "incoming/1 IAM/2 SAM/2 IAM/3 repeated/3 incoming/2");
	SENT("01 00 2000 0a 00 0200 05 0310 214365");
	assert_true(bench.call != ours && bench.event.tag == 0);
	OK(tx(ACM));
	RX(3, CON, "ACM/2 answered/3");
	assert_true(bench.event.call == ours && bench.event.tag == TAG);
	bench.call = ours;
	RELEASE(ISUP_CAUSE_NORMAL_CLEARING);
	EXPECT("REL/3(16)");
}

TEST(D_2_9_1_BLO_before_a_backward_message_is_acknowledged_then_the_call_moves)
{
	START();
	OK(PLACE());
	RX(1, BLO, "IAM/1 !remote-maintenance-block/1 BLA/1 REL/1(31) IAM/2 repeated/2");
	RX(2, ACM, "address-complete/2");
	RX(2, BLO, "!remote-maintenance-block/2 BLA/2");
	RX(2, ANM, "answered/2");
}

TEST(D_2_9_1_a_group_block_moves_the_call_clear_of_the_whole_group)
{
	START();
	OK(PLACE());
	RX(1, "18 00 01 02 03 0f",
	   "IAM/1 !remote-maintenance-block/1-4 CGBA/1(1111) REL/1(31) IAM/5 repeated/5");
}

TEST(D_2_9_1_a_reset_before_a_backward_message_repeats_the_call_and_after_one_ends_it)
{
	START();
	OK(PLACE());
	RX(1, RSC, "IAM/1 RLC/1 IAM/2 repeated/2 !reset-by-far-end/1");
	RX(1, "17 01 01 03", "GRA/1(0000) IAM/1 repeated/1 !reset-by-far-end/1-4");
	RX(1, ACM, "address-complete/1");
	RX(1, RSC, "RLC/1 released/1(reset 31) !reset-by-far-end/1");
}

TEST(D_2_9_1_a_repeat_attempt_that_finds_no_circuit_gives_34)
{
	start_empty((struct isup_relation_config){ 0 }, (struct isup_trunk_config){ 0 });
	add_circuits(bench.trunk, 2, 2);
	bring_up();
	OK(PLACE());
	RX(2, IAM, "IAM/2 released/2(no-circuit 34) incoming/2");
}

TEST(a_call_is_not_repeated_for_ever_nor_off_a_circuit_that_was_named)
{
	START();
	OK(PLACE());
	for (int i = 0; i < 5; i++)
		rx(1 + i % 2, RSC);
	forget();
	RX(2, RSC, "RLC/2 released/2(no-circuit 34) !reset-by-far-end/2");
	OK(PLACE(.on_circuit = true, .cic = 9));
	RX(9, RSC, "IAM/9 RLC/9 released/9(reset 31) !reset-by-far-end/9");
	assert_int_equal(PLACE(.on_circuit = true, .cic = 16), ISUP_ERR_UNKNOWN_CIRCUIT);
}

TEST(calls_beyond_the_pool_go_ahead_but_cannot_be_repeated)
{
	start_empty((struct isup_relation_config){ .kept_messages = 1 },
		    (struct isup_trunk_config){ 0 });
	add_circuits(bench.trunk, 1, 9);
	bring_up();
	OK(PLACE());
	OK(PLACE());
	RX(2, IAM, "IAM/1 IAM/2 released/2(no-circuit 34) incoming/2");
	RX(1, ACM, "address-complete/1");
	OK(PLACE());
	RX(3, RSC, "IAM/3 RLC/3 IAM/4 repeated/4 !reset-by-far-end/3");
	assert_int_equal(counted(ISUP_COUNT_MESSAGES_NOT_KEPT), 1);
}

TEST(Q767_4_1_10_MTP_pause_bars_only_new_calls_and_resume_needs_no_reset)
{
	START();
	outgoing_answered(ISUP_ROLE_LOCAL);
	isup_pause(bench.relation);
	RELEASE(ISUP_CAUSE_NORMAL_CLEARING);
	assert_int_equal(isup_result_cause(PLACE()), 34);
	BLOCK(ISUP_MAINTENANCE, 5);
	EXPECT("REL/1(16) BLO/5");
	AFTER(SECONDS(10), "REL/1(16) BLO/5");
	isup_resume(bench.relation, bench.now);
	OK(PLACE());
	EXPECT("IAM/2");
}

TEST(field_case_13_failed_calls_leave_every_circuit_good_for_exactly_one_call)
{
	START();
	isup_pause(bench.relation);
	for (int i = 0; i < 100; i++)
		assert_int_equal(PLACE(), ISUP_ERR_UNREACHABLE);
	isup_resume(bench.relation, bench.now);
	EXPECT("");
	for (int i = 0; i < 30; i++)
		OK(PLACE());
	pass_time(SECONDS(25));
	assert_int_equal(counted(ISUP_COUNT_TIMEOUTS), 30);
	for (uint16_t cic = 1; cic <= 31; cic++)
		rx(cic, RLC);
	for (uint16_t cic = 1; cic <= 31; cic += cic == 15 ? 2 : 1) {
		OK(PLACE());
		assert_true(circuit(cic).call == bench.call);
	}
	assert_int_equal(PLACE(), ISUP_ERR_NO_CIRCUIT);
}

TEST(D_2_11_2_congestion_cuts_a_step_ignores_more_during_T29_and_T30_restores_a_step)
{
	START();
	isup_congested(bench.relation, bench.now);
	EXPECT("!signalling-congestion/0");
	pass_time(MS(499));
	isup_congested(bench.relation, bench.now);
	EXPECT("");
	assert_int_equal(placed_of(100, IAM), 90);
	pass_time(MS(1));
	isup_congested(bench.relation, bench.now);
	assert_int_equal(bench.alert.value, 2);
	assert_int_equal(placed_of(100, IAM), 80);
	assert_int_equal(placed_of(100, "01 00 2000 0b 00 0200 04 0310 2143"), 100);
	AFTER(SECONDS(5), "!signalling-congestion/0");
	assert_int_equal(placed_of(100, IAM), 90);
	AFTER(SECONDS(5), "~signalling-congestion/0");
	assert_int_equal(placed_of(100, IAM), 100);
	QUIET();
}

TEST(D_2_12_2_an_overloaded_exchange_puts_its_level_in_every_REL)
{
	START();
	OK(isup_set_overload(bench.relation, 2));
	place_and_release();
	SENT("0c 0204 02 8790 27 01 02 00");
	OK(isup_set_overload(bench.relation, 0));
	pass_time(SECONDS(10));
	SENT("0c 0200 02 8790");
	assert_int_equal(isup_set_overload(bench.relation, 3), ISUP_ERR_INVALID);
}

TEST(D_2_12_1_a_received_level_cuts_traffic_for_a_time_and_is_never_passed_on)
{
	START();
	outgoing_answered(ISUP_ROLE_TRANSIT);
	RX(1, "0c 0204 02 8090 27 01 02 00", "!far-end-overload/0 released/1(far-end 16) RLC/1");
	GOT(REL);
	assert_int_equal(placed_of(100, IAM), 40);
	AFTER(SECONDS(5), "~far-end-overload/0");
	assert_int_equal(placed_of(100, IAM), 100);
	outgoing_answered(ISUP_ROLE_TRANSIT);
	OK(tx("0c 0204 02 8090 27 01 01 00"));
	SENT(REL);
}

int main(void)
{
	return RUN_TESTS();
}
