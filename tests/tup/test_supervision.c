// SPDX-License-Identifier: GPL-2.0-or-later
/* What TUP's blocking and reset do that the sheets of Q.783 leave untested. */
#include "tests/tup/bench.h"

TEST(a_group_message_counts_only_when_the_same_comes_again_within_5_s)
{
	START();
	bench_receive("1:180103");
	bench_wait(SECONDS(5) + 1);
	bench_receive("1:180103 1:180101 1:380101 1:9801");
	DID("");
	assert_true(bench_circuit(1).available);
	bench_receive("1:180102 1:580101 1:180102");
	DID("1:280102");
	assert_true(bench_circuit(1).available && !bench_circuit(2).available);
	bench_receive("1:180102");
	DID("");
}

TEST(a_range_of_0_or_a_reset_of_more_than_32_is_discarded)
{
	START();
	bench_receive("1:1800 1:1800 1:9800 1:9800 1:9820 1:9820");
	DID("");
}

TEST(circuits_that_we_do_not_have_are_left_out_of_the_acknowledgement)
{
	START();
	bench_receive("3:18030f 3:18030f");
	DID("3:280303");
}

TEST(a_group_is_asked_again_for_the_circuits_that_were_left_out)
{
	START();
	OK(tup_block(bench.relation, ISUP_MAINTENANCE, CICS(1, 2, 4)));
	DID("1:18030b 1:18030b");
	bench_receive("1:280301");
	bench_wait(SECONDS(10));
	DID("2:180205 2:180205");
}

TEST(one_circuit_is_blocked_for_hardware_as_a_range_of_two)
{
	START();
	OK(tup_block(bench.relation, ISUP_HARDWARE, CICS(4)));
	DID("4:580101 4:580101");
}

TEST(blo_is_repeated_every_10_s_and_after_the_alert_every_minute)
{
	START();
	OK(tup_block(bench.relation, ISUP_MAINTENANCE, CICS(1)));
	bench_wait(SECONDS(59));
	DID("1:27 1:27 1:27 1:27 1:27 1:27");
	assert_false(RAISED(NO_BLA));
	bench_wait(SECONDS(121));
	DID("1:27 1:27 1:27");
	assert_true(RAISED(NO_BLA));
	bench_receive("1:37");
	assert_false(RAISED(NO_BLA));
}

TEST(grs_is_repeated_in_pairs_until_its_own_gra_comes)
{
	START();
	OK(tup_reset(bench.relation, CICS(1, 2, 4)));
	DID("1:9801 1:9801 4:77");
	bench_receive("4:17 1:a80200");
	bench_wait(SECONDS(10));
	DID("1:9801 1:9801");
	bench_receive("1:a80102");
	assert_true(bench_circuit(1).available);
	assert_true(bench_circuit(2).remotely_blocked[ISUP_MAINTENANCE]);
}

TEST(hardware_and_software_blocks_end_calls_without_a_signal_and_are_lifted_separately)
{
	START();
	bench_receive("1:" IAM_1234 " 2:" IAM_1234);
	bench_transcript();
	bench_receive("1:580101 1:580101 1:b80103 1:b80103");
	DID("1:680101 1:released/127 1:c80103 2:released/127");
	bench_receive("1:d80103 1:d80103 1:47");
	DID("1:e80103 1:57");
	assert_true(!bench_circuit(1).available && bench_circuit(2).available);
}

TEST(a_group_reset_ends_calls_with_cause_31_tells_our_blocks_and_repeats_attempts_after_gra)
{
	START();
	OK(tup_block(bench.relation, ISUP_MAINTENANCE, CICS(3)));
	OK(tup_block(bench.relation, ISUP_HARDWARE, CICS(4)));
	OK(PLACE(iam_to("1234F")));
	bench_receive("3:37 4:680101 2:" IAM_1234);
	bench_transcript();
	bench_receive("1:9803 1:9803");
	DID("4:580101 4:580101 1:a80304 2:released/31 1:released/34");
	OK(PLACE(iam_to("1234F")));
	bench_receive("1:9801 1:9801");
	DID("1:" IAM_1234 " 1:a80100 2:" IAM_1234 " 2:repeated");
}

TEST(a_reset_lifts_the_far_ends_block_and_ours_is_told_again)
{
	START();
	OK(tup_block(bench.relation, ISUP_MAINTENANCE, CICS(1)));
	bench_receive("1:37 1:27 1:77");
	DID("1:27 1:37 1:27 1:17");
	assert_false(bench_circuit(1).remotely_blocked[ISUP_MAINTENANCE]);
	bench_receive("1:37");
	OK(tup_reset(bench.relation, CICS(1)));
	bench_receive("1:46");
	DID("1:77 1:17 1:27");
}

TEST(the_acknowledgement_of_an_earlier_ubl_does_not_end_the_latest)
{
	START();
	OK(tup_unblock(bench.relation, ISUP_MAINTENANCE, CICS(1)));
	OK(tup_block(bench.relation, ISUP_MAINTENANCE, CICS(1)));
	OK(tup_unblock(bench.relation, ISUP_MAINTENANCE, CICS(1)));
	bench_receive("1:57");
	bench_wait(SECONDS(10));
	DID("1:47 1:27 1:47 1:47");
}

TEST(our_reset_is_made_twice_before_a_block_of_the_far_ends_is_given_up)
{
	START();
	bench_receive("1:27");
	OK(tup_reset(bench.relation, CICS(1)));
	bench_receive("1:17 1:17");
	DID("1:37 1:77 1:77");
	assert_true(bench_circuit(1).available);
}

TEST(an_acknowledgement_of_what_is_not_so_is_corrected)
{
	START();
	OK(tup_block(bench.relation, ISUP_MAINTENANCE, CICS(2)));
	bench_receive("2:37 2:37 3:57 1:37 2:57");
	DID("2:27 1:47 2:27");
}

TEST(hunting_avoids_our_own_blocks_and_only_a_test_call_passes_the_far_ends)
{
	struct isup_message *iam = iam_to("1234F");

	START();
	OK(tup_block(bench.relation, ISUP_MAINTENANCE, CICS(1)));
	bench_receive("1:37 2:27");
	OK(PLACE(iam));
	DID("1:27 2:37 3:" IAM_1234);
	isup_set(iam, ISUP_F_CATEGORY, ISUP_CATEGORY_TEST);
	OK(PLACE(iam, .on_circuit = true, .cic = 2));
	bench_receive("1:110d022421");
	DID("2:110d025421430f 1:incoming");
}

TEST(a_short_loss_of_the_pilot_only_keeps_calls_off_and_a_long_one_spares_the_call_in_progress)
{
	START();
	tup_trunk_set_pilot(bench.trunk, true);
	bench_receive("2:" IAM_1234);
	OK(tup_block(bench.relation, ISUP_HARDWARE, CICS(1, 2)));
	bench_wait(SECONDS(3));
	assert_false(bench_circuit(1).available);
	OK(tup_unblock(bench.relation, ISUP_HARDWARE, CICS(1)));
	assert_true(bench_circuit(1).available);
	bench_wait(SECONDS(12));
	DID("2:incoming 2:27");
}

TEST(the_pilots_return_leaves_the_operators_block_standing)
{
	START();
	tup_trunk_set_pilot(bench.trunk, true);
	OK(tup_block(bench.relation, ISUP_HARDWARE, CICS(1)));
	OK(tup_block(bench.relation, ISUP_MAINTENANCE, CICS(1)));
	bench_receive("1:37");
	bench_wait(SECONDS(15));
	OK(tup_unblock(bench.relation, ISUP_HARDWARE, CICS(1)));
	bench_wait(SECONDS(15));
	DID("1:27");
}

TEST(a_recheck_that_never_comes_ends_in_a_reset)
{
	START();
	bench_receive("1:67 1:42");
	assert_false(RAISED(RECHECK_FAILED));
	bench_wait(MINUTES(3));
	DID("");
	bench_wait(MINUTES(1));
	DID("1:77");
}

int main(void)
{
	return RUN_TESTS();
}
