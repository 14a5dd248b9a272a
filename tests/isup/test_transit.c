// SPDX-License-Identifier: GPL-2.0-or-later
/* An international transit exchange, seen from the wire. */
#include "tests/isup/rig.h"

static void set_up(struct rig rig)
{
	put(rig.west, "0200" IAM "02 00" PARIS);
	expect(rig.east, "0100" IAM "02 00" PARIS);
}

static void answer(struct rig rig)
{
	put(rig.east, "0100" ACM);
	expect(rig.west, "0200" ACM);
	put(rig.east, "0100" ANM);
	expect(rig.west, "0200" ANM);
}

TEST(a_call_passes_through_with_speech_both_ways_and_silence_after)
{
	const struct rig rig = RIG();

	set_up(rig);
	answer(rig);
	play(rig.west, 2, "check-tone");
	play(rig.east, 1, "ringing-tone");
	assert_int_equal(heard(rig.west, 2), RINGING_HERTZ);
	assert_int_equal(heard(rig.east, 1), CHECK_HERTZ);
	assert_int_equal(heard(rig.east, 2), SILENCE);
	put(rig.west, "0200" REL(80, 90));
	expect(rig.west, "0200" RLC);
	expect(rig.east, "0100" REL(80, 90));
	assert_int_equal(heard(rig.east, 1), SILENCE);
	put(rig.east, "0100" RLC);
	await_circuits(rig.exchange, 6);
}

TEST(progress_forward_transfer_suspend_and_resume_pass_through)
{
	const struct rig rig = RIG();

	set_up(rig);
	put(rig.east, "0100 06 0204 00");
	expect(rig.west, "0200 06 0204 00");
	put(rig.east, "0100 2c 01 00");
	expect(rig.west, "0200 2c 01 00");
	put(rig.west, "0200 08 00");
	expect(rig.east, "0100 08 00");
	put(rig.east, "0100" ANM);
	expect(rig.west, "0200" ANM);
	put(rig.east, "0100 0d 01 00");
	expect(rig.west, "0200 0d 01 00");
	put(rig.east, "0100 0e 01 00");
	expect(rig.west, "0200 0e 01 00");
}

/* Table 8: satellite 11 becomes 10, while category 0x77 and cause 69 pass. */
TEST(unknown_parameters_are_dropped_and_only_table_8s_values_replaced)
{
	const struct rig rig = RIG();

	put(rig.west, "0100 01 03 2000 77 00 02 08" PARIS "f4 01 64 00");
	expect(rig.east, "0100 01 02 2000 77 00 02 00" PARIS);
	put(rig.east, "0100" REL(80, c5));
	expect(rig.west, "0100" REL(80, c5));
}

TEST(the_country_code_comes_off_before_the_last_international_exchange)
{
	const struct rig rig = RIG(.east_trunk = "far-country-code = 33\nsatellite = yes");

	put(rig.west, "0100" IAM "02 00" PARIS);
	expect(rig.east, "0100 01 01 2000 0a 00 02 00 05 0310 2143f5");
}

TEST(a_reset_of_one_circuit_releases_the_other_with_cause_31)
{
	const struct rig rig = RIG();

	set_up(rig);
	answer(rig);
	put(rig.east, "0100 12");
	expect(rig.east, "0100" RLC);
	expect(rig.west, "0200" REL(87, 9f));
}

TEST(a_hardware_block_ends_the_call_without_rel_and_releases_the_other_circuit)
{
	const struct rig rig = RIG();

	set_up(rig);
	answer(rig);
	put(rig.east, "0100 18 01 01 02 01 03");
	expect(rig.east, "0100 1a 01 01 02 01 03");
	expect(rig.west, "0200" REL(87, 9f));
	expect_nothing(rig.east);
}

TEST(t7_releases_both_circuits_with_cause_31)
{
	const struct rig rig = RIG(.east_trunk = "t7 = 2s");

	set_up(rig);
	expect_after(rig.east, SECONDS(2), "0100" REL(87, 9f));
	expect(rig.west, "0200" REL(87, 9f));
}

TEST(a_transit_leaves_t9_to_the_outgoing_gateway)
{
	const struct rig rig = RIG(.east_trunk = "t9 = 1s");

	set_up(rig);
	put(rig.east, "0100" ACM);
	sim_run(rig.sim, SECONDS(2));
	expect_nothing(rig.east);
}

TEST(a_congestion_level_is_not_passed_on_and_raises_an_alarm)
{
	const struct rig rig = RIG();

	set_up(rig);
	put(rig.east, "0100 0c 02 04 02 8090 27 01 02 00");
	expect(rig.west, "0200" REL(80, 90));
	assert_string_equal(text_at(result_of(rig.exchange, "alarm.list", NULL), "0.alarm"),
			    "far-end-overload");
}

TEST(an_incoming_half_echo_device_is_flagged_and_its_absence_on_the_span_logged)
{
	const struct rig rig = RIG(.east_trunk = "echo-control = on-request");

	put(rig.west, "0100 01 10 2000 0a 00 02 00" PARIS);
	expect(rig.east, "0100 01 10 2000 0a 00 02 00" PARIS);
	put(rig.east, "0100" ACM);
	expect(rig.west, "0100 06 0624 00");
	assert_int_equal(sim_logged(rig.exchange->node, "span east has no echo canceller"), 1);
}

TEST(an_outgoing_half_goes_on_the_calling_timeslot_and_never_on_a_data_call)
{
	const struct rig rig = RIG(.east_trunk = "echo-control = required");

	put(rig.west, "0100 01 00 2000 0a 02 02 00" PARIS);
	expect(rig.east, "0100 01 00 2000 0a 02 02 00" PARIS);
	assert_int_equal(sim_logged(rig.exchange->node, "echo canceller"), 0);
	put(rig.west, "0200" IAM "02 00" PARIS);
	expect(rig.east, "0200 01 10 2000 0a 00 02 00" PARIS);
	assert_int_equal(sim_logged(rig.exchange->node, "span west has no echo canceller"), 1);
}

TEST(a_check_loops_the_incoming_timeslot_which_is_joined_only_after_cot)
{
	const struct rig rig = RIG();

	put(rig.west, "0200 01 04 2000 0a 00 02 00" PARIS);
	expect(rig.east, "0100 01 08 2000 0a 00 02 00" PARIS);
	play(rig.west, 2, "check-tone");
	assert_int_equal(heard(rig.west, 2), CHECK_HERTZ);
	assert_int_equal(heard(rig.east, 1), SILENCE);
	expect_nothing(rig.east);
	put(rig.west, "0200" COT_PASSED);
	expect(rig.east, "0100" COT_PASSED);
	assert_int_equal(heard(rig.west, 2), SILENCE);
	assert_int_equal(heard(rig.east, 1), CHECK_HERTZ);
}

TEST(a_check_on_an_earlier_circuit_also_holds_the_join_until_cot)
{
	const struct rig rig = RIG();

	put(rig.west, "0200 01 08 2000 0a 00 02 00" PARIS);
	expect(rig.east, "0100 01 08 2000 0a 00 02 00" PARIS);
	play(rig.west, 2, "check-tone");
	assert_int_equal(heard(rig.east, 1), SILENCE);
	put(rig.west, "0200" COT_PASSED);
	expect(rig.east, "0100" COT_PASSED);
	assert_int_equal(heard(rig.east, 1), CHECK_HERTZ);
}

TEST(with_checks_on_both_circuits_cot_and_the_join_wait_for_the_later)
{
	const struct rig rig = RIG(.east_trunk = "continuity = always");

	put(rig.west, "0200 01 04 2000 0a 00 02 00" PARIS);
	expect(rig.east, "0100 01 04 2000 0a 00 02 00" PARIS);
	put(rig.west, "0200" COT_PASSED);
	assert_int_equal(heard(rig.east, 1), CHECK_HERTZ);
	assert_int_equal(heard(rig.west, 2), SILENCE);
	expect_nothing(rig.east);
	play(rig.east, 1, "loop");
	expect(rig.east, "0100" COT_PASSED);
	play(rig.east, 1, "ringing-tone");
	assert_int_equal(heard(rig.west, 2), RINGING_HERTZ);
}

TEST(a_failed_cot_releases_the_onward_circuit)
{
	const struct rig rig = RIG();

	put(rig.west, "0200 01 04 2000 0a 00 02 00" PARIS);
	expect(rig.east, "0100 01 08 2000 0a 00 02 00" PARIS);
	put(rig.west, "0200" COT_FAILED);
	expect(rig.east, "0100" REL(87, 9f));
	expect_nothing(rig.west);
}

TEST(a_repeat_attempt_takes_the_speech_path_to_its_new_timeslot)
{
	const struct rig rig = RIG();

	set_up(rig);
	put(rig.east, "0100 12");
	expect(rig.east, "0100" RLC);
	expect(rig.east, "0200" IAM "02 00" PARIS);
	play(rig.west, 2, "check-tone");
	assert_int_equal(heard(rig.east, 1), SILENCE);
	assert_int_equal(heard(rig.east, 2), CHECK_HERTZ);
	expect_nothing(rig.west);
}

/* The far end has the higher point code, and so the even circuits. */
TEST(after_a_dual_seizure_both_calls_have_their_own_speech_paths)
{
	const struct rig rig = RIG();

	set_up(rig);
	put(rig.west, "0300" IAM "02 00" PARIS);
	expect(rig.east, "0200" IAM "02 00" PARIS);
	put(rig.east, "0200" IAM "02 00 04 0410 44f1");
	expect(rig.east, "0300" IAM "02 00" PARIS);
	expect(rig.west, "0100" IAM "02 00 04 0410 44f1");
	play(rig.east, 2, "check-tone");
	play(rig.east, 3, "ringing-tone");
	assert_int_equal(heard(rig.west, 3), RINGING_HERTZ);
	assert_int_equal(heard(rig.west, 1), CHECK_HERTZ);
}

int main(void)
{
	return RUN_TESTS();
}
