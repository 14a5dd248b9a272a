// SPDX-License-Identifier: GPL-2.0-or-later
/* The basic call, its timers and its release (Q.767 D.2.1 to D.2.5). */
#include "bench.h"

TEST(D_2_1_an_outgoing_call_is_set_up_answered_and_released)
{
	START();
	OK(PLACE());
	EXPECT("IAM/1");
	SENT(IAM);
	RX(1, ACM, "address-complete/1");
	RX(1, CPG, "progress/1");
	RX(1, ANM, "answered/1");
	assert_true(bench.event.tag == TAG && bench.event.call == bench.call);
	assert_true(circuit(1).outgoing && circuit(1).call == bench.call);
	QUIET();
	RELEASE(ISUP_CAUSE_NORMAL_CLEARING);
	EXPECT("REL/1(16)");
	assert_int_equal(tx(REL), ISUP_ERR_UNKNOWN_CALL);
	assert_false(circuit(1).available);
	RX(1, RLC, "");
	assert_true(circuit(1).available);
	assert_true(isup_next_deadline(bench.relation) == ISUP_NEVER);
	assert_int_equal(counted(ISUP_COUNT_ANSWERED_OUT), 1);
}

TEST(D_2_1_an_incoming_call_is_alerted_answered_and_released)
{
	START();
	RX(7, IAM, "incoming/7");
	GOT(IAM);
	accept_as(ISUP_ROLE_LOCAL);
	OK(isup_call_alert(bench.relation, bench.call, bench.now));
	OK(isup_call_answer(bench.relation, bench.call, bench.now));
	EXPECT("ACM/7 ANM/7");
	SENT(ACM);
	SENT(ANM);
	QUIET();
	RX(7, REL, "released/7(far-end 16) RLC/7");
	SENT(RLC);
	assert_true(bench.event.tag == TAG && circuit(7).available);
}

TEST(D_2_1_7_4_an_answer_is_CON_before_ACM_and_ANM_after_it)
{
	START();
	RX(1, IAM, "incoming/1");
	OK(tx(ANM));
	EXPECT("CON/1");
	SENT(CON);
	assert_int_equal(tx(ANM), ISUP_ERR_STATE);
	RX(2, IAM, "incoming/2");
	OK(tx(ACM));
	OK(tx(CON));
	EXPECT("ACM/2 ANM/2");
	SENT("09 01 11 02 0604 00");
}

TEST(messages_of_the_wrong_direction_or_of_supervision_are_refused)
{
	START();
	OK(PLACE());
	assert_int_equal(tx(ACM), ISUP_ERR_STATE);
	assert_int_equal(tx(ANM), ISUP_ERR_STATE);
	assert_int_equal(tx(COT_PASSED), ISUP_ERR_STATE);
	assert_int_equal(tx(BLO), ISUP_ERR_INVALID);
	RX(2, IAM, "IAM/1 incoming/2");
	assert_int_equal(tx(SAM_56), ISUP_ERR_STATE);
	EXPECT("");
}

TEST(D_2_1_2_1_T7_restarts_on_each_address_message_and_releases_with_31)
{
	START();
	OK(PLACE());
	pass_time(SECONDS(20));
	OK(tx(SAM_56));
	EXPECT("IAM/1 SAM/1");
	SENT(SAM_56);
	AFTER(SECONDS(25), "REL/1(31) released/1(t7 31)");
}

TEST(D_2_2_5_too_few_digits_give_28_after_T35_or_at_once_on_ST)
{
	START();
	RX(1, IAM, "incoming/1");
	OK(isup_call_await(bench.relation, bench.call, ISUP_T35, bench.now));
	pass_time(SECONDS(10));
	RX(1, SAM_56, "digits/1");
	OK(isup_call_await(bench.relation, bench.call, ISUP_T35, bench.now));
	AFTER(SECONDS(17), "REL/1(28) released/1(t35 28)");
	RX(1, RLC, "");

	RX(2, IAM, "incoming/2");
	OK(isup_call_await(bench.relation, bench.call, ISUP_T35, bench.now));
	RX(2, "02 0200 02 80 0f", "digits/2");
	QUIET();
	OK(isup_call_await(bench.relation, bench.call, ISUP_T35, bench.now));
	EXPECT("REL/2(28) released/2(t35 28)");
}

TEST(D_2_1_5_CPG_follows_only_ACM_and_does_not_stop_T9_which_gives_19)
{
	START();
	RX(2, IAM, "incoming/2");
	assert_int_equal(tx(CPG), ISUP_ERR_STATE);
	OK(PLACE());
	RX(1, ACM, "IAM/1 address-complete/1");
	pass_time(MINUTES(1));
	RX(1, CPG, "progress/1");
	AFTER(MINUTES(1), "REL/1(19) released/1(t9 19)");
}

TEST(D_2_10_8_3_T9_runs_at_the_outgoing_gateway_and_not_in_transit)
{
	START();
	OK(PLACE(.role = ISUP_ROLE_TRANSIT));
	RX(1, ACM, "IAM/1 address-complete/1");
	QUIET();
	OK(PLACE(.role = ISUP_ROLE_OUTGOING_GATEWAY));
	RX(2, ACM, "IAM/2 address-complete/2");
	AFTER(MINUTES(2), "REL/2(19) released/2(t9 19)");
}

TEST(D_2_2_4_a_failure_tone_is_announced_by_ACM_with_a_cause_or_later_by_CPG)
{
	START();
	RX(1, IAM, "incoming/1");
	OK(isup_call_in_band(bench.relation, bench.call, ISUP_CAUSE_USER_BUSY, bench.now));
	SENT("06 0204 01 29 01 01 12 02 8791 00");
	OK(isup_call_in_band(bench.relation, bench.call, ISUP_CAUSE_USER_BUSY, bench.now));
	SENT("2c 03 01 11 02 0204 29 01 01 00");
}

TEST(D_2_1_4_8_T10_and_T11_send_ACM_and_a_later_ACM_goes_as_CPG)
{
	START();
	RX(1, IAM, "incoming/1");
	OK(isup_call_await(bench.relation, bench.call, ISUP_T10, bench.now));
	AFTER(SECONDS(5), "ACM/1 address-timeout/1");
	SENT("06 0204 00");
	RX(2, IAM, "incoming/2");
	OK(isup_call_await(bench.relation, bench.call, ISUP_T11, bench.now));
	AFTER(SECONDS(17), "ACM/2 address-timeout/2");
	OK(tx(ACM));
	SENT("2c 01 01 11 02 0604 00");
	RX(3, IAM, "CPG/2 incoming/3");
	OK(isup_call_await(bench.relation, bench.call, ISUP_T11, bench.now));
	OK(tx(ACM));
	EXPECT("ACM/3");
	QUIET();
}

TEST(D_2_1_12_FOT_goes_forward_once_the_address_is_complete)
{
	START();
	outgoing_answered(ISUP_ROLE_LOCAL);
	OK(tx("08 00"));
	EXPECT("FOT/1");
	RX(1, "08 00", "");
	START();
	incoming_answered(ISUP_ROLE_LOCAL);
	RX(1, "08 00", "forward-transfer/1");
	assert_int_equal(tx("08 00"), ISUP_ERR_STATE);
}

TEST(D_2_3_1_e_crossing_RELs_are_each_acknowledged)
{
	START();
	outgoing_answered(ISUP_ROLE_LOCAL);
	RELEASE(ISUP_CAUSE_NORMAL_CLEARING);
	RX(1, REL, "REL/1(16) RLC/1");
	assert_false(circuit(1).available);
	RX(1, RLC, "");
	assert_true(circuit(1).available);
	QUIET();
}

TEST(D_2_10_6_T1_repeats_REL_with_its_cause_and_T5_resets_alerts_and_repeats_each_minute)
{
	START();
	incoming_answered(ISUP_ROLE_TRANSIT);
	OK(tx("0c 0200 02 8491"));
	EXPECT("REL/1(17)");
	for (int i = 0; i < 5; i++)
		AFTER(SECONDS(10), "REL/1(17)");
	SENT("0c 0200 02 8491");
	AFTER(SECONDS(10), "RSC/1 !no-rlc/1");
	assert_true(circuit(1).out_of_service && !circuit(1).available);
	AFTER(MINUTES(1), "!no-reset-ack/1 RSC/1");
	AFTER(MINUTES(1), "!no-reset-ack/1 RSC/1");
	RX(1, RLC, "~no-reset-ack/1 ~no-rlc/1");
	assert_true(!circuit(1).out_of_service && circuit(1).available);
	QUIET();
}

TEST(after_a_stall_beyond_T5_the_REL_is_not_repeated_first)
{
	START();
	outgoing_answered(ISUP_ROLE_LOCAL);
	RELEASE(ISUP_CAUSE_NORMAL_CLEARING);
	isup_expire(bench.relation, bench.now + MINUTES(5));
	EXPECT("REL/1(16) RSC/1 !no-rlc/1");
}

TEST(D_2_10_8_1_a_circuit_that_cannot_be_released_sends_BLO_and_RLC_only_after_BLA)
{
	START();
	incoming_answered(ISUP_ROLE_LOCAL);
	OK(isup_circuit_set_stuck(bench.relation, 1, true));
	RX(1, REL, "!cannot-release/1 released/1(far-end 16) BLO/1");
	RX(1, REL, "");
	RX(1, BLA, "RLC/1");
	assert_true(circuit(1).state == ISUP_CIRCUIT_IDLE && !circuit(1).available);
	QUIET();
}

TEST(D_2_5_1_SUS_is_accepted_only_after_answer_and_RES_only_after_SUS)
{
	START();
	OK(PLACE());
	RX(1, ACM, "IAM/1 address-complete/1");
	RX(1, NETWORK_SUS, "");
	assert_int_equal(tx(USER_SUS), ISUP_ERR_STATE);
	RX(1, ANM, "answered/1");
	RX(1, NETWORK_RES, "");
	assert_int_equal(tx(NETWORK_SUS), ISUP_ERR_STATE);
	RX(1, NETWORK_SUS, "suspended/1");
	assert_true(circuit(1).suspended);
	RX(1, USER_RES, "");
	RX(1, NETWORK_RES, "resumed/1");
	QUIET();
}

TEST(Q767_4_1_7_network_suspension_is_timed_by_T6_where_received_and_T38_where_sent)
{
	START();
	outgoing_answered(ISUP_ROLE_OUTGOING_GATEWAY);
	RX(1, NETWORK_SUS, "suspended/1");
	AFTER(SECONDS(90), "REL/1(102) released/1(t6 102)");
	START();
	incoming_answered(ISUP_ROLE_INCOMING_GATEWAY);
	OK(tx(NETWORK_SUS));
	EXPECT("SUS/1");
	AFTER(SECONDS(150), "REL/1(102) released/1(t38 102)");
	START();
	outgoing_answered(ISUP_ROLE_TRANSIT);
	RX(1, NETWORK_SUS, "suspended/1");
	QUIET();
}

TEST(Q767_4_1_8_user_suspension_is_timed_by_T2_in_that_users_network_alone)
{
	START();
	outgoing_answered(ISUP_ROLE_LOCAL);
	RX(1, USER_SUS, "suspended/1");
	QUIET();
	OK(tx(USER_SUS));
	OK(tx(USER_RES));
	EXPECT("SUS/1 RES/1");
	QUIET();
	OK(tx(USER_SUS));
	RX(1, USER_RES, "SUS/1 resumed/1");
	AFTER(MINUTES(3), "REL/1(102) released/1(t2 102)");
}

TEST(D_2_10_5_1_on_an_idle_circuit_REL_gets_RLC_RLC_is_ignored_and_the_rest_get_RSC)
{
	START();
	RX(1, REL, "RLC/1");
	RX(1, RLC, "");
	RX(1, ANM, "RSC/1");
	RX(2, SAM_56, "RSC/2");
	RX(3, COT_PASSED, "RSC/3");
	RX(3, ACM, "");
}

TEST(D_2_10_5_1_RLC_on_a_busy_circuit_releases_it_with_REL)
{
	START();
	outgoing_answered(ISUP_ROLE_LOCAL);
	RX(1, RLC, "REL/1(31) released/1(protocol 31)");
}

TEST(D_2_10_5_1_an_unexpected_message_resets_before_the_first_backward_one_and_not_after)
{
	START();
	RX(5, IAM, "incoming/5");
	RX(5, ACM, "RSC/5 released/5(protocol 31)");
	OK(PLACE());
	RX(1, ANM, "IAM/1 RSC/1 IAM/2 repeated/2");
	RX(2, ACM, "address-complete/2");
	RX(2, ACM, "");
	RX(2, CON, "");
	RX(2, IAM, "");
	RX(2, ANM, "answered/2");
	assert_int_equal(counted(ISUP_COUNT_UNEXPECTED_MESSAGES), 5);
}

TEST(D_2_8_2_1_the_origin_includes_an_outgoing_half_device_for_speech_only)
{
	START(.echo = ISUP_ECHO_REQUIRED);
	OK(PLACE());
	EXPECT("IAM/1 echo-out/1");
	SENT(IAM_WITH("10"));
	RX(1, ACM, "address-complete/1");
	RX(1, REL, "echo-off/1 released/1(far-end 16) RLC/1");
	OK(place_with("01 00 2000 0a 02 0200 04 0310 2143", (struct isup_call_options){ 0 }));
	EXPECT("IAM/1");
	SENT("01 00 2000 0a 02 0200 04 0310 2143");
}

TEST(D_2_8_3_2_a_transit_enables_its_reserved_half_device_only_if_ACM_or_CON_shows_none)
{
	const struct isup_call_options transit = { .role = ISUP_ROLE_TRANSIT };

	START(.echo = ISUP_ECHO_REQUIRED);
	OK(place_with(IAM_WITH("10"), transit));
	RX(1, ACM, "IAM/1 echo-in/1 address-complete/1");
	GOT("06 0624 00");
	OK(place_with(IAM_WITH("10"), transit));
	RX(2, "06 0624 00", "IAM/2 address-complete/2");
	RX(2, "2c 01 01 11 02 0604 00", "progress/2");
	GOT("2c 01 01 11 02 0604 00");
}

TEST(D_2_8_3_1_the_destination_includes_an_incoming_half_device_if_it_has_one)
{
	START(.echo = ISUP_ECHO_ON_REQUEST);
	rx(1, IAM_WITH("10"));
	OK(tx(CON));
	EXPECT("incoming/1 CON/1 echo-in/1");
	SENT("07 0624 00");
	rx(2, IAM);
	OK(tx(CON));
	SENT(CON);
	START(.echo = ISUP_ECHO_NO_DEVICES);
	rx(1, IAM_WITH("10"));
	OK(tx(ACM));
	SENT(ACM);
}

TEST(C_3_23_a_satellite_trunk_counts_itself_up_to_two)
{
	START(.satellite = true);
	OK(PLACE());
	SENT(IAM_WITH("01"));
	OK(place_with(IAM_WITH("02"), (struct isup_call_options){ 0 }));
	SENT(IAM_WITH("02"));
}

int main(void)
{
	return RUN_TESTS();
}
