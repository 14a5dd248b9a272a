// SPDX-License-Identifier: GPL-2.0-or-later
/* Q.755 2.2.2: traffic, its pace, and its turning around. */
#include <malloc.h>

#include "tests/mt/script.h"

static struct mt_plan plan_with_filler(uint16_t min, uint16_t max)
{
	struct mt_plan plan = PLAN;

	plan.filler_min = min;
	plan.filler_max = max;
	return plan;
}

TEST(q755_2_2_2_1_serial_numbers_count_the_messages_sent)
{
	generating(PLAN);
	run(MILLISECONDS(100));
	assert_int_equal(expect("01 21 13 01 00 00 00")->sls, SLS);
	assert_int_equal(expect("01 21 13 02 00 00 00")->peer, FAR);
	expect_nothing();
}

TEST(q755_2_2_2_1_the_filler_is_a_stamp_if_that_fits_and_then_zeros)
{
	generating(plan_with_filler(10, 10));
	run(MILLISECONDS(100));
	take();
	expect(TRAFFIC OURS "02 00 00 00  a0 86 01 00 00 00 00 00  00 00");
	generating(plan_with_filler(7, 7));
	run(MILLISECONDS(100));
	take();
	expect(TRAFFIC OURS "02 00 00 00  00 00 00 00 00 00 00");
}

TEST(q755_2_2_2_1_a_range_gives_each_length_equally_often)
{
	struct mt_plan plan = plan_with_filler(0, 261);
	size_t seen[262] = { 0 };

	plan.duration = SECONDS(60);
	generating(plan);
	run(SECONDS(55));
	for (size_t i = 0; i < 2 * ARRAY_SIZE(seen); i++)
		seen[take()->length - 7]++;
	for (size_t i = 0; i < ARRAY_SIZE(seen); i++)
		assert_int_equal(seen[i], 2);
}

TEST(q755_2_2_2_1_messages_are_evenly_paced_and_their_number_is_exact)
{
	struct mt_plan plan = PLAN;

	plan.rate = 73;
	generating(plan);
	run(plan.duration);
	for (usec_t i = 0; i < 730; i++)
		assert_in_range(take()->time - SECONDS(1000), SECONDS(i) / 73, SECONDS(i) / 73 + 1);
	expect(TERMINATION OURS);
}

TEST(q755_2_2_2_1_no_burst_follows_a_stall_but_slight_lateness_is_made_up)
{
	struct mt_plan plan = PLAN;
	const struct mt_test *test;

	plan.rate = 200;
	test = generating(plan);
	run(0);
	clock_advance(&script.clock, script.clock.now + MILLISECONDS(15));
	assert_int_equal(counter(test, MT_SENT), 4);
	clock_advance(&script.clock, script.clock.now + SECONDS(3));
	assert_int_equal(counter(test, MT_SENT), 5);
	assert_int_equal(counter(test, MT_UNSENT), 599);
	clock_advance(&script.clock, script.clock.now + SECONDS(30));
	assert_int_equal(counter(test, MT_SENT), 6);
	assert_int_equal(counter(test, MT_UNSENT), 1994);
	assert_int_equal(test->state, MT_TERMINATING);
}

TEST(q755_2_2_2_1_a_message_that_level_3_does_not_take_is_not_lost)
{
	const struct mt_test *test = generating(PLAN);

	echo(MILLISECONDS(50));
	script.overflowing = true;
	run(SECONDS(1));
	script.overflowing = false;
	echo(SECONDS(10));
	hear(ACKNOWLEDGEMENT OURS);
	assert_int_equal(counter(test, MT_UNSENT), 10);
	assert_int_equal(counter(test, MT_RECEIVED), 90);
	assert_faults(test, 0, 0, 0, 0);
}

TEST(q755_2_2_2_1_round_trips_are_timed_even_without_a_stamp)
{
	struct mt_plan plan = PLAN;
	const struct mt_test *test;
	struct latency_bin bins[12];
	uint64_t binned = 0;

	plan.rate = 1;
	plan.duration = SECONDS(200);
	test = generating(plan);
	for (int delay = 1; delay <= 200; delay++) {
		run(MILLISECONDS(delay));
		deliver(take());
		run(MILLISECONDS(1000 - delay));
	}
	assert_int_equal(test->latency.min, 1000);
	assert_in_range(latency_percentile(&test->latency, 50), 99200, 100800);
	assert_in_range(latency_percentile(&test->latency, 99), 196400, 199600);
	assert_int_equal(test->latency.max, 200000);
	for (size_t i = 0; i < latency_bins(&test->latency, bins, ARRAY_SIZE(bins)); i++) {
		assert_int_equal(bins[i].count,
				 howmany(bins[i].below, 1000) - howmany(bins[i].from, 1000));
		binned += bins[i].count;
	}
	assert_int_equal(binned, 200);
}

#ifdef __SANITIZE_ADDRESS__
/* NOLINTNEXTLINE(bugprone-reserved-identifier): the sanitizer's, which GCC has no header for. */
size_t __sanitizer_get_current_allocated_bytes(void);
#define heap_in_use() __sanitizer_get_current_allocated_bytes()
#else
#define heap_in_use() (mallinfo2().uordblks + mallinfo2().hblkhd)
#endif

TEST(q755_2_2_2_1_memory_does_not_grow_over_500000_seconds)
{
	struct mt_plan plan = plan_with_filler(16, 16);
	const struct mt_test *test;
	size_t before;

	plan.rate = 1;
	plan.duration = SECONDS(500000);
	test = generating(plan);
	echo(SECONDS(10));
	before = heap_in_use();
	echo(plan.duration);
	assert_int_equal(heap_in_use(), before);
	expect(TERMINATION OURS);
	hear(ACKNOWLEDGEMENT OURS);
	assert_int_equal(counter(test, MT_RECEIVED), 500000);
	assert_true(mt_faultless(test));
}

TEST(only_the_last_32_tests_are_remembered)
{
	begin();
	for (int i = 0; i < 100; i++)
		hear_from(STRANGER, SLS, REQUEST "07 00");
	assert_int_equal(list_first_entry(&script.tester->recent, struct mt_test, entry)->id, 69);
}

TEST(q755_2_2_2_2_traffic_is_turned_around_unchanged_on_its_sls)
{
	const struct mt_test *test = turning();
	const struct packet *turned;

	hear_from(FAR, 11, "01 83 d0 01 00 00 00 de ad 7e");
	turned = expect("01 83 d0 01 00 00 00 de ad 7e");
	assert_int_equal(turned->peer, FAR);
	assert_int_equal(turned->sls, 11);
	assert_int_equal(counter(test, MT_RECEIVED), 1);
	assert_int_equal(script.sequence_errors, 0);
}

TEST(q755_2_2_2_2_traffic_with_another_gpc_or_no_test_is_not_turned)
{
	turning();
	hear(TRAFFIC OURS "01 00 00 00");
	hear(TRAFFIC "e1 10 01 00 00 00");
	hear_from(OTHER, SLS, TRAFFIC "e1 10 01 00 00 00");
	hear(TRAFFIC THEIRS "01 00 00");
	assert_int_equal(script.unexpected, 4);
	expect_nothing();
}

TEST(q755_2_1_6_one_tester_generates_to_one_point_and_turns_for_another)
{
	const struct mt_test *test = generating(PLAN);

	hear_from(OTHER, SLS, REQUEST "e1 10");
	expect(ACCEPTANCE "e1 10");
	echo(SECONDS(1));
	hear_from(OTHER, SLS, TRAFFIC "e1 10 01 00 00 00");
	assert_int_equal(expect(TRAFFIC "e1 10 01 00 00 00")->peer, OTHER);
	assert_int_equal(counter(test, MT_RECEIVED), 11);
	assert_faults(test, 0, 0, 0, 0);
}

TEST(q755_2_2_2_3_a_turn_around_reports_a_sequence_error_once_and_resynchronises)
{
	turning();
	hear(TRAFFIC THEIRS "01 00 00 00");
	hear(TRAFFIC THEIRS "03 00 00 00 ca fe");
	hear(TRAFFIC THEIRS "04 00 00 00");
	assert_int_equal(script.sequence_errors, 1);
	assert_int_equal(script.expected_serial, 2);
	assert_int_equal(script.found_serial, 3);
	assert_string_equal(script.filler, "cafe");
	assert_int_equal(script.sent - script.taken, 3);
}

TEST(q755_2_2_2_3_a_generator_reports_a_sequence_error_once_and_resynchronises)
{
	generating(plan_with_filler(2, 2));
	run(0);
	take();
	echo(SECONDS(5));
	assert_int_equal(script.sequence_errors, 1);
	assert_int_equal(script.found_serial, 2);
	assert_string_equal(script.filler, "0000");
}

int main(void)
{
	return RUN_TESTS();
}
