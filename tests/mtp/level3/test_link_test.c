// SPDX-License-Identifier: GPL-2.0-or-later
/* The signalling link test (Q.707 2.2). */
#include "tests/lib/test.h"
#include "base/parse.h"
#include "script.h"

#define OUR_SLTM SNT A_TO_B(3) SLTM "70 .. .. .. .. .. .. .."
#define PATTERN_AT 7

static char pattern[2 * MTP3_PATTERN_MAX + 1];

static void take_sltm(struct end *b)
{
	struct msu sltm = expect(b, OUR_SLTM);

	hex_format(pattern, sltm.octets + PATTERN_AT, sltm.length - PATTERN_AT);
}

/* A link with SLC 3 that has aligned, and whose first SLTM has come. */
static struct end *link_under_test(void)
{
	struct end *b;

	sim_begin();
	b = script_new(node_new(A), B, 3);
	b->script->leaves_tests = true;
	run_until(has_mail(b), SECONDS(1));
	take_sltm(b);
	return b;
}

static void answer(struct end *b)
{
	say(b, SNT B_TO_A(3) SLTA "70 %s", pattern);
}

TEST(a_link_carries_no_traffic_until_its_test_is_answered)
{
	struct end *b = link_under_test();

	expect_nothing(SECONDS(3), b);
	assert_int_equal(link_status(b->other).state, MTP3_LINK_TESTING);
	assert_int_equal(send_numbered(b->other->node, B, 0), MTP3_NO_ROUTE);
	answer(b);
	assert_true(in_service(b->other));
}

TEST(an_unanswered_test_is_repeated_once_and_then_the_link_is_restarted)
{
	struct end *b = link_under_test();

	expect_after(standard(MTP3_TEST_T1), b, OUR_SLTM);
	assert_takes(standard(MTP3_TEST_T1), !b->script->aligned);
	assert_int_equal(link_count(b->other, MTP3_LINK_TESTS_FAILED), 1);
	assert_int_equal(logged("link AB3: link test failed: no SLTA came back"), 1);
	b->script->leaves_tests = false;
	run_until(in_service(b->other), SECONDS(3));
}

TEST(the_answer_to_the_repeat_is_enough)
{
	struct end *b = link_under_test();

	expect_after(standard(MTP3_TEST_T1), b, OUR_SLTM);
	answer(b);
	assert_true(in_service(b->other));
}

static const struct {
	const char *header;
	const char *words;
} wrong_labels[] = {
	{ SNT B_TO_A(1), "the far end sent SLC 1, ours is 3" },
	{ "81" B_TO_A(3), "the far end sent network indicator national, ours is international" },
	{ SNT C_TO_A(3),
	  "the far end sent OPC 0-000-3 (3), our adjacent point code is 0-000-2 (2)" },
	{ SNT B_TO_D(3), "the far end sent DPC 0-000-4 (4), our point code is 0-000-1 (1)" },
};

static void assert_failed_with(struct end *b, const char *words)
{
	const struct mtp3_link_status status = link_status(b->other);
	char line[MTP3_REASON_SIZE];

	snprintf(line, sizeof(line), "link test failed: %s", words);
	assert_false(b->script->aligned);
	assert_int_equal(logged(line), 1);
	assert_string_equal(status.reason, line);
}

TEST(an_slta_with_a_wrong_label_fails_the_test_after_one_repeat_and_the_field_is_named)
{
	for (size_t i = 0; i < ARRAY_SIZE(wrong_labels); i++) {
		struct end *b = link_under_test();

		say(b, "%s" SLTA "70 %s", wrong_labels[i].header, pattern);
		take_sltm(b);
		assert_true(b->script->aligned);
		say(b, "%s" SLTA "70 %s", wrong_labels[i].header, pattern);
		assert_failed_with(b, wrong_labels[i].words);
	}
}

TEST(an_slta_with_a_wrong_pattern_fails_the_test_and_both_patterns_are_shown)
{
	struct end *b = link_under_test();
	char words[MTP3_REASON_SIZE / 2];

	say(b, SNT B_TO_A(3) SLTA "60 %.12s", pattern);
	take_sltm(b);
	say(b, SNT B_TO_A(3) SLTA "70 01020304050607");
	snprintf(words, sizeof(words), "the far end sent pattern 01020304050607, ours is %s",
		 pattern);
	assert_failed_with(b, words);
}

TEST(an_sltm_with_a_wrong_label_is_not_answered_and_the_field_is_named)
{
	for (size_t i = 0; i < ARRAY_SIZE(wrong_labels); i++) {
		struct end *b = link_under_test();

		say(b, "%s" SLTM "20 ab cd", wrong_labels[i].header);
		say(b, "%s" SLTM "20 ab cd", wrong_labels[i].header);
		expect_nothing(SECONDS(1), b);
		assert_int_equal(logged(wrong_labels[i].words), 1);
		run_until(!b->script->aligned, 2 * standard(MTP3_TEST_T1));
		assert_failed_with(b, wrong_labels[i].words);
	}
}

TEST(an_sltm_is_answered_with_its_own_pattern_of_any_length)
{
	struct end *b = link_under_test();

	say(b, SNT B_TO_A(3) SLTM "00");
	expect(b, SNT A_TO_B(3) SLTA "00");
	say(b, SNT B_TO_A(3) SLTM "f0 0102030405060708090a0b0c0d0e0f");
	expect(b, SNT A_TO_B(3) SLTA "f0 0102030405060708090a0b0c0d0e0f");
}

TEST(a_looped_line_aligns_but_never_passes_and_is_named_without_filling_the_log)
{
	struct end *ours;

	sim_begin();
	ours = script_new(node_new(A), B, 0)->other;
	set_line(ours, LINE_LOOP);
	run(SECONDS(1));
	for (int second = 0; second < 120; second++, run(SECONDS(1))) {
		const struct mtp3_link_status status = link_status(ours);

		assert_contains(status.reason, "the line is in a loop");
	}
	assert_true(link_count(ours, MTP3_LINK_TESTS_FAILED) > 5);
	assert_int_equal(logged("link test failed: our own SLTM came back"), 1);
	assert_int_equal(logged("\n"), 2);
	assert_string_equal(ours->node->told, "");
}

TEST(two_nodes_that_disagree_on_the_slc_both_say_so)
{
	struct end *end;

	sim_begin();
	end = wire_from(node_new(A), B, 0);
	end_attach(end->other, node_new(B), A, 1);
	run(MINUTES(2));
	assert_int_equal(logged("link AB0: link test failed: the far end sent SLC 1, ours is 0"),
			 1);
	assert_int_equal(logged("link BA1: link test failed: the far end sent SLC 0, ours is 1"),
			 1);
	assert_in_range(logged("\n"), 4, 6);
}

TEST(the_test_is_repeated_every_t2_and_a_link_that_fails_it_is_taken_out_of_service)
{
	struct end *b = link_under_test();

	answer(b);
	expect_after(standard(MTP3_TEST_T2), b, OUR_SLTM);
	answer(b);
	assert_int_equal(link_count(b->other, MTP3_LINK_TESTS_PASSED), 2);
	expect_after(standard(MTP3_TEST_T2), b, OUR_SLTM);
	assert_takes(2 * standard(MTP3_TEST_T1), !in_service(b->other));
	assert_false(mtp3_available(b->other->node->network, B));
}

TEST(an_slta_that_answers_nothing_is_ignored)
{
	struct end *b = link_under_test();

	answer(b);
	say(b, SNT B_TO_A(1) SLTA "10 00");
	say(b, SNT B_TO_A(1) SLTA "10 00");
	expect_nothing(SECONDS(1), b);
	assert_true(in_service(b->other));
}

int main(void)
{
	return RUN_TESTS();
}
