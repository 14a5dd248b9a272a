// SPDX-License-Identifier: GPL-2.0-or-later
/* Blocking and unblocking (Q.767 D.2.9.2 and D.2.10.4). */
#include "bench.h"

#define MAINTENANCE "00 01 "
#define HARDWARE "01 01 "
#define CGB "18 "
#define CGU "19 "
#define CGBA "1a "
#define CGUA "1b "
#define BOTH_OF_TWO "02 01 03"

TEST(D_2_9_2_a_circuit_is_out_of_service_from_BLO_until_UBA)
{
	START();
	BLOCK(ISUP_MAINTENANCE, 1);
	assert_true(circuit(1).awaiting_ack[ISUP_MAINTENANCE] && !circuit(1).available);
	RX(1, BLA, "BLO/1");
	QUIET();
	UNBLOCK(ISUP_MAINTENANCE, 1);
	assert_false(circuit(1).available);
	RX(1, UBA, "UBL/1");
	assert_true(circuit(1).available);
	QUIET();
}

TEST(D_2_9_2_a_release_does_not_lift_a_block)
{
	START();
	incoming_answered(ISUP_ROLE_LOCAL);
	RX(1, BLO, "!remote-maintenance-block/1 BLA/1");
	RX(1, REL, "released/1(far-end 16) RLC/1");
	assert_false(circuit(1).available);
	RX(1, UBL, "~remote-maintenance-block/1 UBA/1");
	assert_true(circuit(1).available);
}

static void goes_unanswered(const char *sent, const char *overdue)
{
	EXPECT(sent);
	for (int i = 0; i < 5; i++)
		AFTER(SECONDS(10), sent);
	AFTER(SECONDS(10), overdue);
	AFTER(MINUTES(1), overdue);
}

TEST(D_2_10_4_T12_to_T15_repeat_BLO_and_UBL_then_alert_each_minute)
{
	START();
	BLOCK(ISUP_MAINTENANCE, 1);
	goes_unanswered("BLO/1", "!no-bla/1 BLO/1");
	RX(1, BLA, "~no-bla/1");
	UNBLOCK(ISUP_MAINTENANCE, 1);
	goes_unanswered("UBL/1", "!no-uba/1 UBL/1");
	RX(1, UBA, "~no-uba/1");
	QUIET();
}

TEST(D_2_10_4_T18_to_T21_repeat_CGB_and_CGU_then_alert_each_minute)
{
	START();
	BLOCK(ISUP_MAINTENANCE, 1, 2);
	SENT(CGB MAINTENANCE BOTH_OF_TWO);
	goes_unanswered("CGB/1(11)", "!no-cgba/1-2 CGB/1(11)");
	RX(1, CGBA MAINTENANCE BOTH_OF_TWO, "~no-cgba/1-2");
	UNBLOCK(ISUP_MAINTENANCE, 1, 2);
	goes_unanswered("CGU/1(11)", "!no-cgua/1-2 CGU/1(11)");
	RX(1, CGUA MAINTENANCE BOTH_OF_TWO, "~no-cgua/1-2");
	QUIET();
}

TEST(each_request_is_timed_by_its_own_timers)
{
	static const enum isup_timer timers[] = { ISUP_T12, ISUP_T14, ISUP_T16,
						  ISUP_T18, ISUP_T20, ISUP_T22 };
	static const char *const repeats[] = { "BLO/1",	    "UBL/2",	 "RSC/3",
					       "CGB/4(11)", "CGU/6(11)", "GRS/8(1)" };
	static const char *const alerts[] = {
		"!no-bla/1 BLO/1",	  "!no-uba/2 UBL/2",	    "!no-reset-ack/3 RSC/3",
		"!no-cgba/4-5 CGB/4(11)", "!no-cgua/6-7 CGU/6(11)", "!no-gra/8-9 GRS/8(1)",
	};

	for (size_t i = 0; i < COUNT(timers); i++) {
		START();
		OK(isup_trunk_set_timer(bench.trunk, timers[i], SECONDS(2)));
		OK(isup_trunk_set_timer(bench.trunk, timers[i] + 1, SECONDS(3)));
		BLOCK(ISUP_MAINTENANCE, 1);
		UNBLOCK(ISUP_MAINTENANCE, 2);
		RESET(3);
		BLOCK(ISUP_MAINTENANCE, 4, 5);
		UNBLOCK(ISUP_MAINTENANCE, 6, 7);
		RESET(8, 9);
		forget();
		AFTER(SECONDS(2), repeats[i]);
		AFTER(SECONDS(1), alerts[i]);
	}
}

TEST(D_2_9_2_1_an_IAM_on_a_locally_blocked_circuit_gets_BLO_unless_it_is_a_test_call)
{
	START();
	BLOCK(ISUP_MAINTENANCE, 1);
	RX(1, BLA, "BLO/1");
	RX(1, IAM, "BLO/1");
	RX(1, BLA, "");
	RX(1, TEST_IAM, "incoming/1");
	BLOCK(ISUP_HARDWARE, 2, 3);
	RX(2, TEST_IAM, "CGB/2(hardware 11) CGB/2(hardware 11)");
}

TEST(D_2_9_2_3_xiv_an_IAM_lifts_remote_blocks_unless_it_is_a_test_or_we_block_too)
{
	START();
	rx(1, CGB HARDWARE "02 02 07");
	rx(1, CGB MAINTENANCE "02 02 07");
	BLOCK(ISUP_MAINTENANCE, 3);
	forget();
	RX(1, IAM, "~remote-maintenance-block/1 ~remote-hardware-block/1 incoming/1");
	RX(2, TEST_IAM, "incoming/2");
	assert_true(circuit(2).remotely_blocked[ISUP_MAINTENANCE]);
	RX(3, IAM, "BLO/3");
	assert_true(circuit(3).remotely_blocked[ISUP_HARDWARE]);
}

TEST(D_2_9_2_only_a_test_call_may_take_a_remotely_blocked_circuit)
{
	const struct isup_call_options on_1 = { .on_circuit = true, .cic = 1 };

	START();
	RX(1, BLO, "!remote-maintenance-block/1 BLA/1");
	assert_int_equal(place_with(IAM, on_1), ISUP_ERR_NO_CIRCUIT);
	OK(place_with(TEST_IAM, on_1));
	RX(1, BLO, "IAM/1 BLA/1");
}

TEST(D_2_9_2_3_redundant_blocking_and_unblocking_are_still_acknowledged)
{
	START();
	RX(1, UBL, "UBA/1");
	RX(1, CGU HARDWARE BOTH_OF_TWO, "CGUA/1(hardware 11)");
	RX(1, BLO, "!remote-maintenance-block/1 BLA/1");
	RX(1, BLO, "BLA/1");
	RX(1, CGB MAINTENANCE BOTH_OF_TWO, "!remote-maintenance-block/2 CGBA/1(11)");
}

TEST(D_2_9_2_3_an_unexpected_acknowledgement_only_alerts_and_only_if_it_disagrees)
{
	START();
	BLOCK(ISUP_MAINTENANCE, 1);
	RX(1, BLA, "BLO/1");
	RX(1, BLA, "");
	RX(2, UBA, "");
	RX(2, BLA, "!unexpected-block-ack/2");
	RX(1, UBA, "!unexpected-unblock-ack/1");
	RX(1, CGBA MAINTENANCE BOTH_OF_TWO, "!unexpected-block-ack/2");
	RX(1, CGUA MAINTENANCE BOTH_OF_TWO, "!unexpected-unblock-ack/1");
	assert_true(circuit(1).locally_blocked[ISUP_MAINTENANCE] && circuit(2).available);
	QUIET();
}

TEST(D_2_9_2_3_iv_to_vi_an_acknowledgement_with_the_wrong_bits_only_alerts)
{
	START();
	BLOCK(ISUP_MAINTENANCE, 1, 3);
	RX(1, CGBA MAINTENANCE "02 02 03",
	   "CGB/1(101) !unexpected-block-ack/2 !not-acknowledged/3");
	QUIET();
	UNBLOCK(ISUP_MAINTENANCE, 2, 4);
	RX(2, CGUA MAINTENANCE "02 02 03",
	   "CGU/2(101) !unexpected-unblock-ack/3 !not-acknowledged/4");
	QUIET();
}

TEST(D_2_9_2_2_an_acknowledgement_must_match_in_CIC_type_and_range)
{
	START();
	BLOCK(ISUP_MAINTENANCE, 2, 3);
	RX(1, CGBA MAINTENANCE "02 02 06", "CGB/2(11)");
	RX(2, CGBA MAINTENANCE "02 02 03", "");
	RX(2, CGBA HARDWARE BOTH_OF_TWO, "!unexpected-block-ack/2-3");
	AFTER(SECONDS(10), "CGB/2(11)");
	RX(2, CGBA MAINTENANCE BOTH_OF_TWO, "");
	QUIET();
}

TEST(C_3_27_a_range_may_reach_255_but_not_be_0_or_have_more_than_32_bits_set)
{
	START();
	RX(1, CGB MAINTENANCE "02 00 01", "");
	RX(1, CGB MAINTENANCE "06 20 ffffffff01", "");
	RX(1, CGB MAINTENANCE "02 08 ff", "");
	RX(1, CGB MAINTENANCE "00", "");
	assert_true(circuit(1).available);
	rx(1, CGB MAINTENANCE "21 ff 01800000 00000000 00000000 00000000"
			      "00000000 00000000 00000000 00000080");
	/* D.2.9.2.3 iii: CICs 16 and 256 are not ours. */
	SENT(CGBA MAINTENANCE "21 ff 01000000 00000000 00000000 00000000"
			      "00000000 00000000 00000000 00000000");
}

TEST(D_2_9_2_2_each_kind_of_block_is_lifted_only_by_its_own_kind)
{
	START();
	RX(1, CGB HARDWARE BOTH_OF_TWO, "!remote-hardware-block/1-2 CGBA/1(hardware 11)");
	RX(1, CGB MAINTENANCE BOTH_OF_TWO, "!remote-maintenance-block/1-2 CGBA/1(11)");
	RX(1, UBL, "~remote-maintenance-block/1 UBA/1");
	assert_false(circuit(1).available);
	RX(1, CGU HARDWARE BOTH_OF_TWO, "~remote-hardware-block/1-2 CGUA/1(hardware 11)");
	assert_true(circuit(1).available && !circuit(2).available);
	RX(1, CGU MAINTENANCE BOTH_OF_TWO, "~remote-maintenance-block/2 CGUA/1(11)");
	assert_true(circuit(2).available);
}

TEST(D_2_9_2_2_a_hardware_block_ends_calls_without_REL_but_tells_the_other_leg)
{
	START();
	outgoing_answered(ISUP_ROLE_TRANSIT);
	RX(1, CGB HARDWARE BOTH_OF_TWO,
	   "!remote-hardware-block/1-2 CGBA/1(hardware 11) released/1(blocked 31)");
	START();
	outgoing_answered(ISUP_ROLE_TRANSIT);
	BLOCK(ISUP_HARDWARE, 1, 2);
	RX(1, CGBA HARDWARE BOTH_OF_TWO, "CGB/1(hardware 11) released/1(blocked 31)");
	RX(1, USER_SUS, "");
	assert_int_equal(circuit(1).state, ISUP_CIRCUIT_IDLE);
	QUIET();
}

TEST(field_case_9_two_kinds_of_CGB_are_acknowledged_in_reverse_order_and_clear_separately)
{
	START();
	BLOCK(ISUP_MAINTENANCE, 1, 2);
	BLOCK(ISUP_HARDWARE, 1, 2);
	RX(1, CGBA HARDWARE BOTH_OF_TWO, "CGB/1(11) CGB/1(hardware 11)");
	AFTER(SECONDS(10), "CGB/1(11)");
	RX(1, CGBA MAINTENANCE BOTH_OF_TWO, "");
	UNBLOCK(ISUP_MAINTENANCE, 1, 2);
	RX(1, CGUA MAINTENANCE BOTH_OF_TWO, "CGU/1(11)");
	assert_false(circuit(1).available);
	UNBLOCK(ISUP_HARDWARE, 1, 2);
	RX(1, CGUA HARDWARE BOTH_OF_TWO, "CGU/1(hardware 11)");
	assert_true(circuit(1).available);
	QUIET();
}

TEST(field_case_9_a_superseded_CGB_is_not_repeated)
{
	START();
	BLOCK(ISUP_MAINTENANCE, 1, 2);
	UNBLOCK(ISUP_MAINTENANCE, 1, 2);
	RX(1, CGBA MAINTENANCE BOTH_OF_TWO, "CGB/1(11) CGU/1(11)");
	AFTER(SECONDS(10), "CGU/1(11)");
	RX(1, CGUA MAINTENANCE BOTH_OF_TWO, "");
	QUIET();
	BLOCK(ISUP_MAINTENANCE, 1, 2, 3);
	UNBLOCK(ISUP_MAINTENANCE, 1);
	RX(1, UBA, "CGB/1(111) UBL/1");
	AFTER(SECONDS(10), "CGB/1(011)");
}

TEST(field_case_9_blocking_only_the_highest_CIC_uses_no_range_0)
{
	START();
	BLOCK(ISUP_MAINTENANCE, 31);
	BLOCK(ISUP_HARDWARE, 31);
	BLOCK(ISUP_HARDWARE, 1);
	EXPECT("BLO/31 CGB/30(hardware 01) CGB/1(hardware 10)");
}

TEST(an_acknowledgement_of_an_earlier_message_does_not_pass_for_that_of_a_lost_one)
{
	START();
	BLOCK(ISUP_MAINTENANCE, 1);
	UNBLOCK(ISUP_MAINTENANCE, 1);
	BLOCK(ISUP_MAINTENANCE, 1);
	rx(1, BLA);
	RX(1, UBA, "BLO/1 UBL/1 BLO/1");
	AFTER(SECONDS(10), "BLO/1");
	RX(1, BLA, "");

	BLOCK(ISUP_HARDWARE, 30);
	BLOCK(ISUP_HARDWARE, 31);
	RX(30, CGBA HARDWARE "02 01 01", "CGB/30(hardware 10) CGB/30(hardware 11)");
	RX(30, CGBA HARDWARE BOTH_OF_TWO, "");
	QUIET();
}

TEST(an_unblocking_that_is_asked_for_again_after_a_lost_one_takes_the_first_acknowledgement)
{
	START();
	BLOCK(ISUP_HARDWARE, 30, 31);
	rx(30, CGBA HARDWARE BOTH_OF_TWO);
	UNBLOCK(ISUP_HARDWARE, 30, 31);
	UNBLOCK(ISUP_HARDWARE, 30, 31);
	rx(30, CGUA HARDWARE BOTH_OF_TWO);
	assert_true(circuit(30).available && circuit(31).available);

	/* If it was not lost after all, its acknowledgement does not pass for a later one. */
	BLOCK(ISUP_HARDWARE, 30, 31);
	UNBLOCK(ISUP_HARDWARE, 30, 31);
	rx(30, CGUA HARDWARE BOTH_OF_TWO);
	rx(30, CGBA HARDWARE BOTH_OF_TWO);
	assert_false(circuit(30).available);
	rx(30, CGUA HARDWARE BOTH_OF_TWO);
	assert_true(circuit(30).available);
}

TEST(a_large_set_is_blocked_32_at_a_time_across_gaps_and_not_at_all_if_a_CIC_is_unknown)
{
	START();
	add_circuits(bench.trunk, 33, 63);
	bring_up();
	assert_int_equal(isup_block(bench.relation, ISUP_MAINTENANCE, CICS(1, 16), bench.now),
			 ISUP_ERR_UNKNOWN_CIRCUIT);
	BLOCK(ISUP_MAINTENANCE, 47, 15, 17, 46, 48);
	EXPECT("CGB/15(10100000000000000000000000000001) CGB/47(11)");
}

int main(void)
{
	return RUN_TESTS();
}
