// SPDX-License-Identifier: GPL-2.0-or-later
/* The continuity check (Q.767 4.1.6 and D.2.1.8; Table 6, T8, T24 to T27 and T36). */
#include "bench.h"

#define CHECK_THIS IAM_WITH("04")
#define CHECK_PREVIOUS IAM_WITH("08")

static void tone_returns(uint16_t cic)
{
	isup_tone_returned(bench.relation, cic, bench.now);
}

TEST(Q767_4_1_6_a_request_in_the_IAM_loops_the_circuit_and_bars_ACM_until_COT)
{
	START();
	RX(1, CHECK_THIS, "loop/1 incoming/1");
	assert_true(bench.event.checking);
	assert_int_equal(tx(ACM), ISUP_ERR_CONTINUITY);
	assert_int_equal(tx(ANM), ISUP_ERR_CONTINUITY);
	RX(1, COT_PASSED, "normal/1 continuity/1");
	assert_false(bench.event.checking);
	OK(tx(ACM));
	EXPECT("ACM/1");
	QUIET();
}

TEST(field_case_10_a_check_on_a_previous_circuit_has_no_loop_keeps_digits_and_holds_the_call)
{
	START();
	RX(1, CHECK_PREVIOUS, "incoming/1");
	RX(1, SAM_56, "digits/1");
	GOT(SAM_56);
	assert_int_equal(tx(CON), ISUP_ERR_CONTINUITY);
	RX(1, COT_PASSED, "continuity/1");
	OK(tx(CON));
	RX(2, CHECK_PREVIOUS, "CON/1 incoming/2");
	RX(2, SAM_56, "digits/2");
	AFTER(SECONDS(12), "REL/2(31) released/2(t8 31)");
}

TEST(D_2_1_8_T8_releases_and_removes_the_loop)
{
	START();
	RX(1, CHECK_THIS, "loop/1 incoming/1");
	AFTER(SECONDS(12), "REL/1(31) normal/1 released/1(t8 31)");
}

TEST(D_2_1_4_8_the_ACM_of_T10_waits_for_COT)
{
	START();
	RX(1, CHECK_PREVIOUS, "incoming/1");
	OK(isup_call_await(bench.relation, bench.call, ISUP_T10, bench.now));
	AFTER(SECONDS(5), "address-timeout/1");
	RX(1, COT_PASSED, "ACM/1 continuity/1");
}

TEST(D_2_1_8_a_failed_COT_ends_the_call_and_T27_resets_the_circuit)
{
	START();
	RX(1, CHECK_THIS, "loop/1 incoming/1");
	RX(1, COT_FAILED, "normal/1 !far-check-failed/1 released/1(continuity 31)");
	assert_false(circuit(1).available);
	AFTER(MINUTES(4), "RSC/1 !no-recheck/1");
	AFTER(SECONDS(10), "RSC/1");
	RX(1, RLC, "");
	assert_true(circuit(1).available);
}

TEST(D_2_1_8_CCR_stops_T27_and_loops_until_COT_or_REL_or_T36_resets)
{
	START();
	RX(1, CCR, "loop/1");
	RX(1, COT_FAILED, "normal/1 !far-check-failed/1");
	pass_time(MINUTES(3));
	RX(1, CCR, "loop/1");
	RX(1, REL, "normal/1 RLC/1");
	assert_true(circuit(1).available);
	QUIET();
	RX(1, CCR, "loop/1");
	AFTER(SECONDS(12), "normal/1 RSC/1 !no-recheck/1");
}

TEST(D_2_1_8_a_checked_call_sends_the_tone_and_COT_when_it_returns)
{
	START(.continuity_percent = 100, .echo = ISUP_ECHO_REQUIRED);
	OK(PLACE());
	EXPECT("IAM/1 tone/1");
	SENT(IAM_WITH("14"));
	tone_returns(1);
	EXPECT("normal/1 echo-out/1 COT/1(successful) checked/1");
	tone_returns(1);
	RX(1, CON, "answered/1");
	QUIET();
}

TEST(D_2_1_8_a_share_of_calls_is_checked)
{
	START(.continuity_percent = 25);
	for (int i = 0; i < 28; i++)
		OK(PLACE());
	assert_int_equal(counted(ISUP_COUNT_CONTINUITY_CHECKS), 7);
}

TEST(D_2_1_8_a_transit_sends_one_COT_when_every_check_has_passed)
{
	START();
	OK(PLACE(.previous_check = true));
	SENT(CHECK_PREVIOUS);
	OK(tx(COT_PASSED));
	EXPECT("IAM/1 COT/1(successful)");

	OK(PLACE(.previous_check = true, .check = true));
	SENT(CHECK_THIS);
	tone_returns(2);
	EXPECT("IAM/2 tone/2 normal/2 checked/2");
	OK(tx(COT_PASSED));
	EXPECT("COT/2(successful)");

	OK(PLACE(.previous_check = true, .check = true));
	OK(tx(COT_PASSED));
	EXPECT("IAM/3 tone/3");
	tone_returns(3);
	EXPECT("normal/3 COT/3(successful) checked/3");
}

TEST(table_D_1_T24_fails_the_check_and_repeats_the_call_then_T25_and_T26_recheck)
{
	START(.continuity_percent = 100);
	OK(PLACE());
	EXPECT("IAM/1 tone/1");
	AFTER(MS(1800), "normal/1 COT/1(failed) !continuity-failed/1 IAM/2 tone/2 repeated/2");
	assert_true(bench.event.checking && bench.event.call == bench.call);
	tone_returns(2);
	RX(2, CON, "normal/2 COT/2(successful) checked/2 answered/2");
	AFTER(SECONDS(5), "CCR/1 tone/1");
	AFTER(MS(1800), "normal/1 COT/1(failed) !recheck-failed/1");
	assert_false(circuit(1).available);
	AFTER(MINUTES(2), "CCR/1 tone/1");
	tone_returns(1);
	EXPECT("REL/1(16) normal/1 ~recheck-failed/1 !continuity-passed/1");
	RX(1, RLC, "");
	assert_true(circuit(1).available);
	QUIET();
}

TEST(a_test_call_needs_an_idle_circuit_and_may_use_a_blocked_one)
{
	START();
	outgoing_answered(ISUP_ROLE_LOCAL);
	assert_int_equal(isup_check(bench.relation, 1, bench.now), ISUP_ERR_STATE);
	BLOCK(ISUP_MAINTENANCE, 2);
	OK(isup_check(bench.relation, 2, bench.now));
	RX(2, BLA, "BLO/2 CCR/2 tone/2");
	AFTER(MS(1800), "normal/2 COT/2(failed) !recheck-failed/2");
	RX(2, RSC, "BLO/2 RLC/2 ~recheck-failed/2 !reset-by-far-end/2");
}

TEST(a_call_wins_when_it_crosses_a_test_call)
{
	START();
	OK(isup_check(bench.relation, 3, bench.now));
	RX(3, IAM, "CCR/3 tone/3 normal/3 incoming/3");
	OK(PLACE(.on_circuit = true, .cic = 2));
	RX(2, CCR, "IAM/2");
	RX(2, CON, "answered/2");
	QUIET();
}

TEST(a_check_that_fails_after_the_far_end_has_gone_on_with_the_call_releases_it)
{
	START();
	OK(PLACE(.check = true));
	rx(1, CON);
	forget();
	pass_time(SECONDS(2));
	EXPECT("REL/1(31) normal/1 released/1(continuity 31) !continuity-failed/1");
	RX(1, RLC, "");
	assert_true(circuit(1).available);
}

int main(void)
{
	return RUN_TESTS();
}
