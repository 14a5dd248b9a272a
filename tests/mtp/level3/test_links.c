// SPDX-License-Identifier: GPL-2.0-or-later
/* Signalling link management: activation, restoration, deactivation, and why a link is not up. */
#include "script.h"
#include "tests/lib/test.h"

static struct end *lone_link(void)
{
	sim_begin();
	return script_new(node_new(A), B, 0);
}

static enum mtp2_hearing hearing(const struct end *end)
{
	struct mtp2_status status;

	mtp2_get_status(end->soft->engine, &status);
	return status.hearing;
}

static void assert_reason(const struct end *end, const char *part)
{
	const struct mtp3_link_status status = link_status(end);

	assert_int_not_equal(status.state, MTP3_LINK_IN_SERVICE);
	assert_contains(status.reason, part);
}

TEST(the_first_link_proves_in_emergency_and_carries_traffic_within_a_second)
{
	struct end *b = lone_link();
	struct node *a = b->other->node;

	run_until(hearing(b) == MTP2_HEARING_SIE, MILLISECONDS(100));
	run_until(mtp3_available(a->network, B), MILLISECONDS(700));
	run(TICK);
	assert_string_equal(a->observed, "AB0 testing; AB0 in-service; B available; ");
	assert_string_equal(link_status(b->other).reason, "");
	assert_int_equal(link_status(b->other).sls_mask, ALL_SLS);
}

TEST(a_further_link_proves_for_the_normal_period)
{
	struct bench bench = bench_linkset(1);
	struct end *second = script_new(bench.a, B, 1);

	run_until(hearing(second) == MTP2_HEARING_SIN, MILLISECONDS(100));
	assert_takes(MILLISECONDS(mtp2_timers[MTP2_T4N].default_ms), in_service(second->other));
}

TEST(a_link_in_normal_proving_turns_to_emergency_when_the_last_other_one_fails)
{
	struct bench bench = bench_linkset(1);
	struct end *second = script_new(bench.a, B, 1);

	run(SECONDS(1));
	cut(bench.b[0]);
	run_until(in_service(second->other), MILLISECONDS(600));
}

TEST(a_failed_link_aligns_again_after_t17)
{
	struct bench bench = bench_linkset(1);

	script_command(bench.b[0], MTP2_COMMAND_STOP);
	run(SLACK / 2);
	assert_int_equal(hearing(bench.b[0]), MTP2_HEARING_SIOS);
	assert_takes(standard(MTP3_T17), hearing(bench.b[0]) != MTP2_HEARING_SIOS);
	run_until(in_service(bench.b[0]->other), SECONDS(1));
	assert_int_equal(link_count(bench.b[0]->other, MTP3_LINK_FAILURES), 1);
	assert_int_equal(logged("link AB0: failed: the far end is out of service (SIOS)"), 1);
}

TEST(minutes_of_sios_are_logged_once_and_the_link_then_recovers_unaided)
{
	struct end *b = lone_link();

	b->script->stays_down = true;
	run(MINUTES(5));
	assert_reason(b->other, "only SIOS");
	assert_true(link_count(b->other, MTP3_LINK_ALIGNMENT_FAILURES) >= 5);
	assert_int_equal(logged("only SIOS"), 1);
	assert_int_equal(logged("\n"), 1);

	b->script->stays_down = false;
	run_until(mtp3_available(b->other->node->network, B), SECONDS(3));
}

TEST(a_link_taken_down_stays_down_until_it_is_brought_up)
{
	struct bench bench = bench_linkset(1);
	struct end *ours = bench.b[0]->other;

	mtp3_link_down(ours->link);
	run(MINUTES(1));
	assert_int_equal(link_status(ours).state, MTP3_LINK_DOWN);
	assert_reason(ours, "by command");
	assert_int_equal(hearing(bench.b[0]), MTP2_HEARING_SIOS);
	assert_int_equal(link_count(ours, MTP3_LINK_FAILURES), 0);

	mtp3_link_up(ours->link);
	run_until(in_service(ours), SECONDS(2));
}

TEST(a_link_that_is_configured_down_waits_to_be_brought_up)
{
	struct mtp3_link_config config = { .name = "spare", .slc = 1, .down = true };
	struct end *ours = lone_link()->other;
	struct mtp3_link_status status;
	struct mtp3_link *link;
	struct error error;

	/* The far end of this wire is free, and has an engine. */
	config.level2 = &wire_from(node_new(C), D, 0)->other->soft->level2;
	link = mtp3_link_add(linkset_to(ours->node, B), &config, &error);
	assert_ptr_equal(mtp3_link_next(ours->node->network, ours->link), link);
	assert_null(mtp3_link_next(ours->node->network, link));
	run(SECONDS(5));
	mtp3_link_status(link, &status);
	assert_int_equal(status.level2.state, MTP2_STATE_OUT_OF_SERVICE);
	mtp3_link_up(link);
	mtp3_link_status(link, &status);
	assert_int_equal(status.level2.state, MTP2_STATE_NOT_ALIGNED);
}

TEST(down_and_up_in_one_breath_realign_the_link_from_any_stage)
{
	for (usec_t wait = 0; wait < MILLISECONDS(600); wait += MILLISECONDS(3)) {
		struct end *ours = lone_link()->other;

		run(wait);
		mtp3_link_down(ours->link);
		mtp3_link_up(ours->link);
		run_until(mtp3_available(ours->node->network, B), SECONDS(3));
	}
}

TEST(the_reason_names_an_alarm)
{
	struct end *ours = lone_link()->other;

	cut(ours);
	run(SECONDS(1));
	assert_reason(ours, "alarm");
}

TEST(the_reason_names_a_timeslot_without_flags)
{
	struct end *ours = lone_link()->other;

	set_line(ours, LINE_ONES);
	run(MINUTES(2));
	assert_reason(ours, "no flags");
	assert_int_equal(logged("no flags"), 1);
}

TEST(the_reason_names_errors_in_proving)
{
	struct end *ours = lone_link()->other;

	set_line(ours, LINE_NOISY);
	run(MINUTES(1));
	assert_reason(ours, "errors in proving");
	assert_int_equal(logged("errors in proving"), 1);
}

/* The line of an SIE with a status field of two octets (Q.703 11.1.2): ff ff 02 02 00 f7 79. */
TEST(a_far_end_with_two_octet_status_fields_is_aligned_with)
{
	static const uint8_t sie[] = { 0x7e, 0xfb, 0xef, 0xa8, 0x08, 0x00, 0x1d,
				       0xf1, 0xe7, 0xef, 0xdf, 0xbf, 0x7e };
	struct end *ours = lone_link()->other;

	ours->recording = sie;
	ours->recording_length = sizeof(sie);
	set_line(ours, LINE_RECORDED);
	run_until(link_status(ours).level2.state == MTP2_STATE_ALIGNED_READY, SECONDS(1));
	set_line(ours, LINE_GOOD);
	run_until(in_service(ours), SECONDS(1));
}

TEST(a_link_that_aligns_during_a_local_outage_is_tested_when_the_outage_ends)
{
	struct end *ours = lone_link()->other;

	mtp3_link_set_outage(ours->link, true);
	run(SECONDS(20));
	assert_int_equal(link_status(ours).state, MTP3_LINK_BLOCKED);
	assert_reason(ours, "processor outage at this end");
	mtp3_link_set_outage(ours->link, false);
	run(SLACK);
	script_command(ours->other, MTP2_COMMAND_CONTINUE);
	run_until(mtp3_available(ours->node->network, B), MILLISECONDS(100));
}

TEST(a_network_refuses_what_contradicts_it_and_says_why)
{
	struct bench bench = bench_linkset(1);
	struct mtp3_network *network = bench.a->network;
	struct mtp3_linkset *to_b = linkset_to(bench.a, B);
	struct error error;

	assert_null(
		mtp3_linkset_add(network, &(struct mtp3_linkset_config){ "x", A, false }, &error));
	assert_contains(error.text, "0-000-1 (1) is this node's own point code");
	assert_null(
		mtp3_linkset_add(network, &(struct mtp3_linkset_config){ "x", B, false }, &error));
	assert_contains(error.text, "linkset AB goes to 0-000-2 (2) already");
	assert_null(
		mtp3_linkset_add(network, &(struct mtp3_linkset_config){ "AB", C, false }, &error));
	assert_contains(error.text, "there is a linkset AB already");
	assert_null(
		mtp3_link_add(to_b, &(struct mtp3_link_config){ .name = "x", .slc = 0 }, &error));
	assert_contains(error.text, "link AB0 has SLC 0");
	assert_null(
		mtp3_link_add(to_b, &(struct mtp3_link_config){ .name = "x", .slc = 16 }, &error));
	assert_contains(error.text, "SLC 16 is beyond 15");
	assert_false(
		mtp3_route_add(network, &(struct mtp3_route_config){ 16384, to_b, 0 }, &error));
	assert_contains(error.text, "16384 is beyond 16383");
	add_route(bench.a, D, B, 0);
	assert_false(mtp3_route_add(network, &(struct mtp3_route_config){ D, to_b, 1 }, &error));
	assert_contains(error.text, "has a route through linkset AB already");
	assert_false(mtp3_route_add(node_new(E)->network, &(struct mtp3_route_config){ D, to_b, 1 },
				    &error));
	assert_contains(error.text, "linkset AB is in network A, not in E");
}

TEST(a_freed_network_leaves_no_timer_running_and_no_user_bound)
{
	struct bench bench = bench_two_stps(2);
	struct error error;

	start_traffic(bench.a, D, ALL_SLS, BRISK);
	say(bench.c, SNM C_TO_A(0) TFP ABOUT_D);
	assert_true(mtp3_link_inhibit(bench.c->other->link, NULL, &error));
	strand_and_cut(bench.b[0]);
	run(TICK);
	mtp3_network_free(bench.a->network);
	bench.a->network = NULL;
	assert_null(bench.a->isup.network);
	assert_int_equal(send_numbered(bench.a, D, 0), MTP3_NO_ROUTE);
	stop_traffic();
	timer_stop(&bench.b[0]->script->restart);
	run(SLACK);
	assert_true(clock_next_deadline(&sim.clock) == NEVER);
}

TEST(every_timer_has_a_standard_value_within_its_range_and_every_counter_a_name)
{
	for (size_t i = 0; i < MTP3_TIMER_COUNT; i++) {
		assert_non_null(mtp3_timers[i].name);
		assert_in_range(mtp3_timers[i].standard, mtp3_timers[i].min, mtp3_timers[i].max);
	}
	for (size_t i = 0; i < MTP3_COUNTER_COUNT; i++)
		assert_non_null(mtp3_counters[i].name);
	for (size_t i = 0; i < MTP3_LINK_COUNTER_COUNT; i++)
		assert_non_null(mtp3_link_counters[i].name);
}

int main(void)
{
	return RUN_TESTS();
}
