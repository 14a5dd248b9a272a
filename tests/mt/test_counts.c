// SPDX-License-Identifier: GPL-2.0-or-later
/* Each fault is counted once, in its own counter, wherever in a test it falls. */
#include "tests/mt/script.h"

#define COUNT 10

static struct packet traffic[COUNT];
static const struct mt_test *test;

/* Runs a generator to the end of T2 with nothing back yet. */
static void generate(uint16_t filler)
{
	struct mt_plan plan = PLAN;

	plan.duration = SECONDS(1);
	plan.filler_min = plan.filler_max = filler;
	test = generating(plan);
	run(plan.duration);
	for (size_t i = 0; i < COUNT; i++)
		traffic[i] = *take();
	expect(TERMINATION OURS);
}

static void generate_stamped(void)
{
	generate(12);
}

static void generate_bare(void)
{
	generate(0);
}

static void turn_from(uint32_t first)
{
	test = turning();
	for (uint32_t i = 0, serial = first; i < COUNT; i++, serial++)
		traffic[i] = (struct packet){
			.peer = FAR,
			.length = 7,
			.data = { 0x01, 0x83, 0x10, serial, serial >> 8, serial >> 16,
				  serial >> 24 },
		};
}

static void turn(void)
{
	turn_from(1);
}

static void (*const every_kind[])(void) = { generate_stamped, generate_bare, turn };

static void finish(void)
{
	hear(test->role == MT_GENERATOR ? ACKNOWLEDGEMENT OURS : TERMINATION THEIRS);
	run(SECONDS(5));
	assert_int_equal(test->state, MT_ENDED);
}

/* Each digit is an index into the traffic. */
static void play(const char *order)
{
	for (; *order; order++)
		deliver(&traffic[*order - '0']);
	finish();
}

#define assert_counts(order, ...) \
	for (size_t kind = 0; kind < ARRAY_SIZE(every_kind); kind++) { \
		every_kind[kind](); \
		play(order); \
		assert_faults(test, __VA_ARGS__); \
		assert_int_equal(counter(test, MT_RECEIVED), strlen(order)); \
		assert_false(mt_faultless(test)); \
	}

TEST(a_loss_is_counted_once)
{
	assert_counts("123456789", 1, 0, 0, 0);
	assert_counts("012356789", 1, 0, 0, 0);
	assert_counts("0156789", 3, 0, 0, 0);
}

TEST(the_loss_of_the_last_message_is_counted_by_the_generator)
{
	generate_stamped();
	play("012345678");
	assert_faults(test, 1, 0, 0, 0);
	assert_int_equal(counter(test, MT_IN_FLIGHT), 0);
}

TEST(a_duplicate_is_counted_once)
{
	assert_counts("00123456789", 0, 1, 0, 0);
	assert_counts("01234526789", 0, 1, 0, 0);
	assert_counts("01234567899", 0, 1, 0, 0);
}

TEST(a_swap_is_counted_once)
{
	assert_counts("1023456789", 0, 0, 1, 0);
	assert_counts("0123546789", 0, 0, 1, 0);
	assert_counts("0123456798", 0, 0, 1, 0);
}

TEST(a_message_or_a_block_that_is_moved_far_is_counted_once)
{
	assert_counts("0234567189", 0, 0, 1, 0);
	assert_counts("0812345679", 0, 0, 1, 0);
	assert_counts("0567123489", 0, 0, 1, 0);
}

TEST(faults_of_different_kinds_do_not_hide_each_other)
{
	assert_counts("0213356879", 1, 1, 2, 0);
	generate_stamped();
	traffic[4].data[18] ^= 1;
	play("102245789");
	assert_faults(test, 2, 1, 1, 1);
}

TEST(any_wrong_bit_after_the_heading_is_one_corruption)
{
	static const size_t places[] = { 0, 4, COUNT - 1 };

	for (size_t place = 0; place < ARRAY_SIZE(places); place++) {
		for (size_t bit = 8; bit < (size_t)8 * (7 + 12); bit++) {
			generate_stamped();
			traffic[places[place]].data[bit / 8] ^= 1 << bit % 8;
			play("0123456789");
			assert_faults(test, 0, 0, 0, 1);
			assert_false(mt_faultless(test));
		}
	}
}

TEST(messages_sent_in_one_instant_cannot_pass_for_each_other)
{
	struct mt_plan plan = PLAN;

	plan.rate = 200;
	plan.filler_min = plan.filler_max = 8;
	test = generating(plan);
	clock_advance(&script.clock, script.clock.now + MILLISECONDS(15));
	script.outbox[script.taken + 1].data[3] = 3;
	echo(SECONDS(1));
	assert_faults(test, 0, 0, 0, 1);
}

TEST(a_wrong_length_is_one_corruption)
{
	static const size_t lengths[] = { 1, 5, 7, 18, 20 };

	for (size_t i = 0; i < ARRAY_SIZE(lengths); i++) {
		generate_stamped();
		traffic[i % 2 ? COUNT - 1 : 0].length = lengths[i];
		play("0123456789");
		assert_faults(test, 0, 0, 0, 1);
	}
}

TEST(an_impossible_serial_number_is_one_corruption_even_without_a_stamp)
{
	for (size_t kind = 0; kind < ARRAY_SIZE(every_kind); kind++) {
		for (size_t place = 0; place < COUNT; place++) {
			every_kind[kind]();
			traffic[place].data[6] ^= place % 2 ? 0x80 : 0x01;
			play("0123456789");
			assert_faults(test, 0, 0, 0, 1);
		}
	}
}

TEST(serial_numbers_may_start_anywhere_and_wrap)
{
	static const uint32_t firsts[] = { 0, 0x7ffffffb, 0xfffffffb };

	for (size_t i = 0; i < ARRAY_SIZE(firsts); i++) {
		turn_from(firsts[i]);
		play("0123456789");
		assert_faults(test, 0, 0, 0, 0);
		turn_from(firsts[i]);
		play("012354479");
		assert_faults(test, 2, 1, 1, 0);
	}
}

TEST(a_loss_long_ago_is_not_mistaken_for_a_later_message)
{
	struct tally tally = { 0 };

	for (uint32_t serial = 2; serial < 3 * TALLY_WINDOW; serial++)
		tally_unchecked_message(&tally, serial);
	tally_unchecked_message(&tally, 2 * TALLY_WINDOW + 1);
	assert_int_equal(tally.lost, 1);
	assert_int_equal(tally.duplicated, 1);
	tally_unchecked_message(&tally, 5 * TALLY_WINDOW);
	tally_unchecked_message(&tally, 5 * TALLY_WINDOW + 1);
	assert_int_equal(tally.lost, 1 + 2 * TALLY_WINDOW);
	assert_int_equal(tally.corrupted, 0);
}

TEST(traffic_that_the_acknowledgement_overtakes_is_not_lost)
{
	generate_stamped();
	hear(ACKNOWLEDGEMENT OURS);
	run(MILLISECONDS(900));
	for (size_t i = 0; i < COUNT; i++)
		deliver(&traffic[i]);
	assert_ended(test, MT_END_DURATION);
	assert_true(mt_faultless(test));
}

TEST(traffic_in_flight_when_a_test_is_cut_off_is_not_lost)
{
	generate_stamped();
	deliver(&traffic[0]);
	run(T3);
	assert_faults(test, 0, 0, 0, 0);
	assert_int_equal(counter(test, MT_IN_FLIGHT), COUNT - 1);
}

int main(void)
{
	return RUN_TESTS();
}
