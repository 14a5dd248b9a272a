// SPDX-License-Identifier: GPL-2.0-or-later
/* Delimitation, units in error, breaks in transmission and the signal unit error rate monitor. */
#include "tester.h"

static void expect_one_error(void)
{
	far_queues(FLAGS);
	expect_backward(127, 1);
	expect_no_indication();
	assert_int_equal(counter(MTP2_UNITS_IN_ERROR), 1);
	assert_int_equal(counter(MTP2_OCTET_COUNTINGS), 0);
}

TEST(one_flag_or_many_or_flags_that_share_a_zero_separate_units)
{
	bring_into_service(NULL);
	for (unsigned int id = 0; id < 12; id++) {
		far_queues_msu(id, USUAL_LENGTH);
		far_queues_many(FLAGS, id % 4);
		for (unsigned int i = 0; i < id / 4; i++)
			plain_put_bits(&far.line, "1111110");
	}
	settle();
	expect_msus_up(MTP2_MSU, 0, 12);
	assert_int_equal(counter(MTP2_UNITS_IN_ERROR), 0);
}

TEST(flags_alone_do_not_fail_an_idle_link)
{
	bring_into_service(NULL);
	far_repeats(FLAGS);
	run_ms(3000);
	expect_state(MTP2_STATE_IN_SERVICE);
}

TEST(an_msu_with_seven_ones_in_it_is_discarded_and_asked_for_again)
{
	bring_into_service(NULL);
	plain_put_octets(&far.line, (const uint8_t[]){ 0xff, 0x80, 10, 1, 0 }, 5);
	plain_put_bits(&far.line, "1111111 0");
	far.fsn = 0;
	far_queues(FLAGS);
	expect_backward(127, 0);
	expect_no_indication();
	assert_int_equal(counter(MTP2_OCTET_COUNTINGS), 1);
}

TEST(a_sif_of_272_octets_is_accepted_and_one_of_273_is_not)
{
	bring_into_service(NULL);
	far_queues_msu(1, 273);
	far_queues_msu(2, 274);
	expect_backward(0, 0);
	expect_msus_up(MTP2_MSU, 1, 1);
	expect_no_indication();
	assert_int_equal(counter(MTP2_OCTET_COUNTINGS), 1);
}

TEST(a_unit_shorter_than_a_fisu_is_in_error)
{
	for (size_t length = 0; length < 3; length++) {
		bring_into_service(NULL);
		far_queues_unit((const uint8_t[]){ 0xff, 0x80 }, length);
		expect_one_error();
	}
}

TEST(a_unit_that_is_not_whole_octets_is_in_error)
{
	uint8_t sios[] = { 0xff, 0xff, 1, SIOS, 0, 0 };

	sios[4] = (uint8_t)plain_fcs(sios, 4);
	sios[5] = plain_fcs(sios, 4) >> 8;
	bring_into_service(NULL);
	plain_put_octets(&far.line, sios, sizeof(sios));
	plain_put_bits(&far.line, "0");
	expect_one_error();
}

TEST(a_unit_whose_li_is_not_its_length_is_in_error)
{
	static const struct {
		uint8_t li;
		size_t length;
	} cases[] = { { 1, 0 },	  { 0, 1 },   { 2, 1 },	 { 1, 5 }, { 3, 2 },
		      { 63, 62 }, { 62, 63 }, { 0, 64 }, { 6, 70 } };

	for (size_t i = 0; i < COUNT_OF(cases); i++) {
		const uint8_t unit[PLAIN_UNIT_MAX] = { 0xff, 0x80, cases[i].li, SIOS };

		bring_into_service(NULL);
		far_queues_unit(unit, 3 + cases[i].length);
		expect_one_error();
	}
}

TEST(every_repeat_of_a_unit_with_a_wrong_li_is_an_error)
{
	bring_into_service(NULL);
	for (int i = 0; i < 64; i++)
		far_queues_unit((const uint8_t[]){ 0xff, 0xff, 1 }, 3);
	expect_out_of_service(MTP2_REASON_SUERM);
}

TEST(the_64th_error_in_a_row_fails_the_link)
{
	bring_into_service(NULL);
	far_repeats(FLAGS);
	far_queues_many(BAD_FCS, 63);
	settle();
	expect_state(MTP2_STATE_IN_SERVICE);
	far_queues(BAD_FCS);
	expect_out_of_service(MTP2_REASON_SUERM);
	assert_int_equal(counter(MTP2_UNITS_IN_ERROR), 64);
	assert_int_equal(counter(MTP2_FAILURES_ERROR_RATE), 1);
}

/* With the count at 60, so that a small gain shows soon. Returns how many the link survived. */
static unsigned int damage_one_unit_in(unsigned int period, unsigned int limit)
{
	unsigned int errors = 0;

	bring_into_service(NULL);
	far_repeats(FLAGS);
	far_queues_many(BAD_FCS, 60);
	for (; errors < limit && status().state == MTP2_STATE_IN_SERVICE; errors++) {
		far_queues_many(FISU, period - 1);
		far_queues(BAD_FCS);
		settle();
	}
	return errors;
}

TEST(one_error_in_256_units_is_borne)
{
	assert_int_equal(damage_one_unit_in(256, 800), 800);
}

TEST(one_error_in_254_units_fails_the_link_in_the_end)
{
	/* The count gains one in every 128 errors. */
	assert_in_range(damage_one_unit_in(254, 800), 3 * 128, 5 * 128);
	expect_out_of_service(MTP2_REASON_SUERM);
}

TEST(good_units_forgive_earlier_errors_but_earn_no_credit)
{
	bring_into_service(NULL);
	far_queues_many(BAD_FCS, 63);
	run_ms(20000);
	far_queues_many(BAD_FCS, 63);
	run_ms(20000);
	expect_state(MTP2_STATE_IN_SERVICE);
	far_queues_many(BAD_FCS, 65);
	expect_out_of_service(MTP2_REASON_SUERM);
}

TEST(a_break_fails_a_proved_link_after_128_ms_of_octet_counting)
{
	for (enum mtp2_state state = MTP2_STATE_ALIGNED_READY; state < MTP2_STATE_COUNT; state++) {
		bring_to(state);
		far_repeats(ONES);
		assert_in_range(ms_until_state_changes(), 128, 131);
		expect_out_of_service(MTP2_REASON_SUERM);
	}
}

TEST(a_line_of_zeros_is_counted_once_it_is_longer_than_any_unit)
{
	bring_into_service(NULL);
	far_repeats(ZEROS);
	assert_about(ms_until_state_changes(), 279 / 8 + 128);
	expect_out_of_service(MTP2_REASON_SUERM);
}

TEST(a_break_of_120_ms_is_survived)
{
	bring_into_service(NULL);
	far_repeats(ONES);
	run_ms(120);
	far_repeats(FISU);
	run_ms(1000);
	expect_state(MTP2_STATE_IN_SERVICE);
}

TEST(only_a_good_unit_ends_octet_counting)
{
	bring_into_service(NULL);
	far_queues(ONES);
	far_queues(FLAGS);
	far_repeats(BAD_FCS);
	assert_about(ms_until_state_changes(), 128);
	assert_int_equal(counter(MTP2_UNITS_IN_ERROR), 0);
}

TEST(errors_before_a_restart_do_not_count_after_it)
{
	bring_into_service(NULL);
	far_queues_many(BAD_FCS, 100);
	expect_out_of_service(MTP2_REASON_SUERM);
	realign();
	far_queues_many(BAD_FCS, 63);
	settle();
	expect_state(MTP2_STATE_IN_SERVICE);
	far_queues_many(BAD_FCS, 2);
	settle();
	expect_state(MTP2_STATE_OUT_OF_SERVICE);
}

int main(void)
{
	return RUN_TESTS();
}
