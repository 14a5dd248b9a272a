// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * Traffic through whole networks of our own nodes, steady and then under random faults.
 * SEED in the environment picks another run of the random ones.
 */
#include "ledger.h"
#include "tests/lib/test.h"

#define FAULTS 1000
#define SEED_DEFAULT 704

/* An STP must let go of held traffic before the point that sent it diverts any: docs/mtp3.md. */
static struct node *node_with_guards(point_code_t point_code, bool transfer)
{
	struct mtp3_network_config config = { .point_code = point_code, .transfer = transfer };

	if (transfer) {
		config.timers[MTP3_T1] = mtp3_timers[MTP3_T1].min;
		config.timers[MTP3_T2] = mtp3_timers[MTP3_T2].min;
	} else {
		config.timers[MTP3_T1] = mtp3_timers[MTP3_T1].max;
		config.timers[MTP3_T3] = mtp3_timers[MTP3_T3].max;
		config.timers[MTP3_T6] = mtp3_timers[MTP3_T6].max;
	}
	return node_with(&config);
}

static void wire_linkset(struct node *a, struct node *b, uint8_t links)
{
	for (uint8_t slc = 0; slc < links; slc++) {
		struct end *end = wire_nodes(a, b, slc);

		end->delay = end->other->delay = sim_random(DELAY_MAX / 2);
	}
}

static void home_on_both(struct node *point, struct node *b, struct node *c, uint8_t links)
{
	wire_linkset(point, b, links);
	wire_linkset(point, c, 2);
	add_route(point, B, C, 1);
	add_route(point, C, B, 1);
	add_route(b, point->point_code, C, 1);
	add_route(c, point->point_code, B, 1);
}

/* A and D are each joined to both of the STPs B and C. A uses them alike, and D prefers B. */
static void build_quad(uint64_t seed)
{
	struct node *a, *b, *c, *d;

	sim_begin();
	sim.random = seed;
	a = node_with_guards(A, false);
	b = node_with_guards(B, true);
	c = node_with_guards(C, true);
	d = node_with_guards(D, false);
	home_on_both(a, b, c, 2);
	home_on_both(d, b, c, 3);
	wire_linkset(b, c, 2);
	add_route(a, D, B, 1);
	add_route(a, D, C, 1);
	add_route(d, A, B, 1);
	add_route(d, A, C, 2);
	run_until_all_up();

	start_traffic(a, D, ALL_SLS, MILLISECONDS(200));
	start_traffic(d, A, ALL_SLS, MILLISECONDS(200));
	start_traffic(a, B, ALL_SLS, MILLISECONDS(800));
	start_traffic(c, D, ALL_SLS, MILLISECONDS(800));
}

TEST(traffic_crosses_a_pair_of_stps_whole_and_in_order)
{
	build_quad(SEED_DEFAULT);
	run(SECONDS(10));
	assert_nothing_lost();
	assert_true(node_count(&sim.nodes[1], MTP3_TRANSFERRED) > 0);
	assert_true(node_count(&sim.nodes[2], MTP3_TRANSFERRED) > 0);
}

TEST(an_stp_spreads_the_half_of_the_sls_values_that_it_is_sent_over_both_its_links)
{
	build_quad(SEED_DEFAULT);
	stop_traffic();
	start_traffic(&sim.nodes[0], D, ALL_SLS, MILLISECONDS(200));
	run(SECONDS(1));
	for (const struct end *end = sim.ends; end < sim.ends + sim.end_count; end++) {
		if (end->point_code == D && end->other->point_code == C)
			assert_int_equal(__builtin_popcount(end->sls_seen), 4);
	}
}

TEST(a_full_linkset_in_both_directions_loses_nothing_when_a_link_is_cut_and_restored)
{
	struct node *a, *b;
	struct end *end;

	sim_begin();
	a = node_new(A);
	b = node_new(B);
	end = wire_nodes(a, b, 0);
	wire_nodes(a, b, 1);
	run_until_all_up();
	/* About 90% of what two links carry. */
	start_traffic(a, B, ALL_SLS, MILLISECONDS(24));
	start_traffic(b, A, ALL_SLS, MILLISECONDS(24));
	run(SECONDS(2));
	set_line(end, LINE_ONES);
	run(SECONDS(1));
	mend(end);
	run_until(in_service(end), SECONDS(15));
	run(SECONDS(2));
	assert_nothing_lost();
	assert_true(link_count(end, MTP3_LINK_RETRIEVED) > 0);
	assert_true(link_count(sim.ends + 2, MTP3_LINK_CONGESTIONS) > 0);
}

static bool is_cut(const struct end *end)
{
	return end->line != LINE_GOOD || end->other->line != LINE_GOOD;
}

static bool is_inhibited(const struct end *end)
{
	return link_status(end).locally_inhibited;
}

static bool is_whole(const struct end *end)
{
	return !is_cut(end);
}

/* NULL if no end is of the kind. */
static struct end *pick(bool (*is_of_kind)(const struct end *end))
{
	size_t first = sim_random(sim.end_count);

	for (size_t i = 0; i < sim.end_count; i++) {
		struct end *end = &sim.ends[(first + i) % sim.end_count];

		if (is_of_kind(end))
			return end;
	}
	return NULL;
}

static bool cut_one(void)
{
	struct end *end = pick(is_whole);

	if (!end)
		return false;
	switch (sim_random(3)) {
	case 0:
		cut(end);
		break;
	case 1:
		set_line(end->other, LINE_ONES);
		set_line(end, LINE_ONES);
		break;
	default:
		set_line(end, LINE_ONES);
	}
	return true;
}

static bool mend_one(void)
{
	struct end *end = pick(is_cut);

	if (end)
		mend(end);
	return end;
}

static bool inhibit_one(void)
{
	struct end *end = pick(in_service);
	struct error error;

	return end && mtp3_link_inhibit(end->link, NULL, &error);
}

static bool uninhibit_one(void)
{
	struct end *end = pick(is_inhibited);
	struct error error;

	return end && mtp3_link_uninhibit(end->link, NULL, &error);
}

static bool is_down(const struct end *end)
{
	return link_status(end).state == MTP3_LINK_DOWN;
}

static bool has_outage(const struct end *end)
{
	return link_status(end).local_outage;
}

static bool take_one_down(void)
{
	struct end *end = pick(in_service);

	if (end)
		mtp3_link_down(end->link);
	return end;
}

static bool bring_one_up(void)
{
	struct end *end = pick(is_down);

	if (end)
		mtp3_link_up(end->link);
	return end;
}

static bool begin_one_outage(void)
{
	struct end *end = pick(in_service);

	if (end)
		mtp3_link_set_outage(end->link, true);
	return end;
}

static bool end_one_outage(void)
{
	struct end *end = pick(has_outage);

	if (end)
		mtp3_link_set_outage(end->link, false);
	return end;
}

static uint64_t total(enum mtp3_link_counter counter)
{
	uint64_t sum = 0;

	for (size_t i = 0; i < sim.end_count; i++)
		sum += link_count(&sim.ends[i], counter);
	return sum;
}

static uint64_t network_total(enum mtp3_counter counter)
{
	uint64_t sum = 0;

	for (size_t i = 0; i < sim.node_count; i++)
		sum += node_count(&sim.nodes[i], counter);
	return sum;
}

/* Returns false if there is nothing that it could be done to. */
typedef bool fault_fn(void);

/* A third of the faults come so soon after the last that its procedures are still running. */
static void inflict(fault_fn *const *faults, size_t kinds)
{
	for (size_t count = 0; count < FAULTS;) {
		if (!faults[sim_random(kinds)]())
			continue;
		count++;
		run(MILLISECONDS(sim_random(3) ? sim_random(4000) : sim_random(40)));
	}
}

static void repair_all(void)
{
	while (mend_one() || bring_one_up() || end_one_outage())
		;
	run(SECONDS(60));
	while (pick(is_inhibited)) {
		uninhibit_one();
		run(SECONDS(1));
	}
	run_until_all_up();
}

static void print_totals(uint64_t seed, const struct ledger_totals *totals)
{
	printf("# seed %llu: %zu sent, %zu delivered, %zu lost with no handshake, %zu with no route, "
	       "%zu unexplained; %zu handshakes retrieved %zu\n",
	       (unsigned long long)seed, totals->sent, totals->delivered, totals->lost_in_link,
	       totals->lost_no_route, totals->unexplained, totals->handshakes, totals->retrieved);
}

static struct ledger_totals survive(fault_fn *const *faults, size_t kinds)
{
	const char *chosen = getenv("SEED");
	uint64_t seed = chosen ? strtoull(chosen, NULL, 0) : SEED_DEFAULT;
	struct ledger_totals totals;
	size_t refused;

	build_quad(seed);
	inflict(faults, kinds);
	repair_all();
	refused = ledger_totals().refused;
	run(SECONDS(2));
	stop_traffic();
	run(SECONDS(3));

	totals = ledger_totals();
	print_totals(seed, &totals);
	assert_int_equal(totals.unexplained, 0);
	assert_int_equal(totals.refused, refused);
	return totals;
}

TEST(a_thousand_random_faults_never_duplicate_or_reorder_and_a_handshake_never_loses)
{
	static fault_fn *const faults[] = {
		cut_one,  cut_one,  cut_one,	 mend_one,	mend_one,      mend_one,
		mend_one, mend_one, inhibit_one, uninhibit_one, uninhibit_one,
	};
	const struct ledger_totals totals = survive(faults, ARRAY_SIZE(faults));

	/* The run must have met all that it claims to test. */
	assert_true(totals.handshakes > FAULTS / 4);
	assert_true(totals.retrieved > FAULTS / 2);
	assert_true(total(MTP3_LINK_CHANGEBACKS) > FAULTS / 10);
	assert_true(total(MTP3_LINK_CHANGEBACKS_TIMED) > 0);
	assert_true(total(MTP3_LINK_LOCAL_INHIBITS) > FAULTS / 20);
	assert_true(network_total(MTP3_FORCED_REROUTINGS) > 0);
	assert_true(network_total(MTP3_CONTROLLED_REROUTINGS) > 0);
}

TEST(the_same_holds_with_processor_outages_and_links_taken_down_among_the_faults)
{
	static fault_fn *const faults[] = {
		cut_one,	mend_one,	mend_one,	inhibit_one,  uninhibit_one,
		uninhibit_one,	take_one_down,	bring_one_up,	bring_one_up, begin_one_outage,
		end_one_outage, end_one_outage, end_one_outage,
	};

	assert_true(survive(faults, ARRAY_SIZE(faults)).handshakes > FAULTS / 4);
	assert_true(total(MTP3_LINK_REMOTE_OUTAGES) > FAULTS / 20);
}

int main(void)
{
	return RUN_TESTS();
}
