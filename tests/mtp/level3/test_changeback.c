// SPDX-License-Identifier: GPL-2.0-or-later
/* Changeback (Q.704 6): by sequence control and by time, and with failures in the middle of it. */
#include "script.h"
#include "tests/lib/test.h"

/* Link 1 has failed under traffic, and has just come back. */
static struct bench restored_link(size_t links)
{
	struct bench bench = bench_linkset(links);

	start_traffic(bench.a, B, ALL_SLS, BRISK);
	cut_and_change_over(bench.b[1], bench.b[0]);
	mend(bench.b[1]);
	run_until(in_service(bench.b[1]->other), SECONDS(12));
	return bench;
}

static uint8_t take_declaration(struct end *end)
{
	return last_octet(expect(end, SNM A_TO_B(1) CBD ".."));
}

TEST(traffic_returns_to_a_restored_link_when_the_declaration_is_acknowledged)
{
	struct bench bench = restored_link(2);
	uint8_t code = take_declaration(bench.b[0]);

	assert_int_equal(sls_now_on(bench.b[1]), 0);
	say(bench.b[1], SNM B_TO_A(1) CBA "%02x", code);
	assert_int_equal(__builtin_popcount(sls_now_on(bench.b[1])), 8);
	assert_nothing_lost();
	assert_int_equal(link_count(bench.b[1]->other, MTP3_LINK_CHANGEBACKS), 1);
}

TEST(each_alternative_link_gets_a_declaration_with_its_own_code_and_is_released_alone)
{
	struct bench bench = restored_link(3);
	uint8_t first = take_declaration(bench.b[0]), second = take_declaration(bench.b[2]);

	assert_int_not_equal(first, second);
	say(bench.b[0], SNM B_TO_A(1) CBA "%02x", second);
	assert_in_range(__builtin_popcount(sls_now_on(bench.b[1])), 2, 3);
	say(bench.b[0], SNM B_TO_A(1) CBA "%02x", first);
	assert_int_equal(__builtin_popcount(sls_now_on(bench.b[1])), 5);
	assert_nothing_lost();
}

TEST(a_declaration_does_not_cover_traffic_that_was_sent_after_it)
{
	struct bench bench = bench_linkset(1);
	struct end *second = script_new(bench.a, B, 1), *third;
	struct msu later;
	uint8_t first_code;

	start_traffic(bench.a, B, ALL_SLS, BRISK);
	run(2 * BRISK);
	third = script_new(bench.a, B, 2);
	run_until(in_service(third->other), SECONDS(12));
	first_code = take_declaration(bench.b[0]);
	/* It may name either of the restored links. */
	later = expect(bench.b[0], SNM A_TO_B(.) CBD "..");
	say(bench.b[0], SNM B_TO_A(1) CBA "%02x", first_code);
	assert_int_equal(sls_now_on(third), 0);
	say(bench.b[0], SNM "01 80 00 %02x" CBA "%02x", later.octets[MTP3_HEADER_LENGTH - 1],
	    last_octet(later));
	assert_int_not_equal(sls_now_on(second), 0);
	assert_nothing_lost();
}

TEST(an_acknowledgement_with_another_code_or_slc_releases_nothing)
{
	struct bench bench = restored_link(2);
	uint8_t code = take_declaration(bench.b[0]);

	say(bench.b[0], SNM B_TO_A(1) CBA "%02x", code ^ 1);
	say(bench.b[0], SNM B_TO_A(0) CBA "%02x", code);
	assert_int_equal(sls_now_on(bench.b[1]), 0);
}

TEST(an_unanswered_declaration_is_repeated_at_t4_and_traffic_moves_at_t5)
{
	struct bench bench = restored_link(2);
	uint8_t code = take_declaration(bench.b[0]);

	expect_after(standard(MTP3_T4), bench.b[0], SNM A_TO_B(1) CBD "%02x", code);
	assert_held_for(standard(MTP3_T5), bench.b[1]);
	assert_nothing_lost();
	assert_int_equal(logged("did not answer the changeback declaration on AB0"), 1);
	assert_int_equal(link_count(bench.b[1]->other, MTP3_LINK_CHANGEBACKS_TIMED), 1);
}

TEST(t4_and_t5_do_not_run_out_while_the_declaration_is_still_in_the_queue)
{
	struct bench bench = bench_linkset(1);
	struct end *second = script_new(bench.a, B, 1);

	/* Twice what one link carries, for as long as the other takes to prove. */
	start_traffic(bench.a, B, ALL_SLS, BRISK / 6);
	run_until(in_service(second->other), SECONDS(12));
	stop_traffic();
	start_traffic(bench.a, B, ALL_SLS, BRISK * 4);
	run(SECONDS(4));
	assert_false(has_mail(bench.b[0]));
	assert_int_equal(second->traffic_seen, 0);
	assert_nothing_lost();
}

TEST(a_declaration_is_always_acknowledged_on_the_link_that_brought_it)
{
	struct bench bench = bench_linkset(2);

	say(bench.b[1], SNM B_TO_A(0) CBD "c7");
	expect(bench.b[1], SNM A_TO_B(0) CBA "c7");
	say(bench.b[1], SNM B_TO_A(1) CBD "00");
	expect(bench.b[1], SNM A_TO_B(1) CBA "00");
}

TEST(traffic_stays_where_it_was_if_the_restored_link_fails_during_the_changeback)
{
	struct bench bench = restored_link(2);

	take_declaration(bench.b[0]);
	run(BRISK);
	cut(bench.b[1]);
	assert_int_equal(sls_now_on(bench.b[0]), ALL_SLS);
	assert_nothing_lost();
}

TEST(if_the_alternative_link_fails_during_the_changeback_its_messages_go_first)
{
	struct bench bench = bench_linkset(1);
	struct end *second = script_new(bench.a, B, 1);

	start_traffic(bench.a, B, ALL_SLS, BRISK);
	run(MILLISECONDS(mtp2_timers[MTP2_T4N].default_ms) - 2 * BRISK);
	set_line(bench.b[0], LINE_DEAF);
	run_until(in_service(second->other), SECONDS(1));
	cut_and_change_over(bench.b[0], second);
	assert_nothing_lost();
	/* The declaration that was retrieved with them means nothing on this link. */
	expect_nothing(SECONDS(2), second);
}

static struct bench restored_linkset(point_code_t destination)
{
	struct bench bench = bench_two_stps(2);

	start_traffic(bench.a, destination, ALL_SLS, BRISK);
	cut_and_change_over(bench.b[0], bench.c);
	run(SECONDS(2));
	mend(bench.b[0]);
	run_until(in_service(bench.b[0]->other), SECONDS(2));
	return bench;
}

TEST(traffic_returns_from_another_linkset_after_t3)
{
	struct bench bench = restored_linkset(D);

	assert_held_for(standard(MTP3_T3), bench.b[0]);
	assert_int_equal(sls_now_on(bench.c), 0);
	assert_nothing_lost();
	assert_int_equal(link_count(bench.b[0]->other, MTP3_LINK_CHANGEBACKS_TIMED), 1);
}

TEST(if_the_other_linkset_fails_during_t3_its_messages_go_first)
{
	struct bench bench = bench_two_stps(2);

	start_traffic(bench.a, D, ALL_SLS, BRISK);
	cut_and_change_over(bench.b[0], bench.c);
	run(SECONDS(2));
	mend(bench.b[0]);
	run(3 * BRISK);
	set_line(bench.c, LINE_DEAF);
	run_until(in_service(bench.b[0]->other), SECONDS(1));
	run(standard(MTP3_T3) + BRISK);
	cut(bench.c);
	expect(bench.b[0], SNM A_TO_C(0) COO "..");
	say(bench.b[0], SNM C_TO_A(0) COA "%02x", bench.c->script->bsnt);
	assert_nothing_lost();
}

int main(void)
{
	return RUN_TESTS();
}
