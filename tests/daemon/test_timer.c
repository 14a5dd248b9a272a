// SPDX-License-Identifier: GPL-2.0-or-later
/* The clock and its timers. */
#include "base/timer.h"
#include "tests/lib/test.h"

#define PROBES 300

struct probe {
	struct timer timer;
	usec_t expected; /* NEVER while stopped */
	usec_t period;
	uint32_t expiries;
	uint32_t rank;
};

static uint32_t expiries;

static void expired(struct timer *timer)
{
	struct probe *probe = container_of(timer, struct probe, timer);

	assert_false(timer_running(timer));
	probe->expiries++;
	probe->rank = expiries++;
	if (probe->period) {
		timer_start(timer, probe->period);
		return;
	}
	assert_int_equal(timer->clock->now, probe->expected);
	probe->expected = NEVER;
}

TEST(random_starts_and_stops_expire_exactly_at_their_deadlines)
{
	static struct probe probes[PROBES];
	struct clock clock = { 0 };
	unsigned int seed = 1;

	expiries = 0;
	for (size_t i = 0; i < PROBES; i++) {
		probes[i].expected = NEVER;
		timer_init(&probes[i].timer, &clock, expired);
	}
	for (int step = 0; step < 50000; step++) {
		struct probe *probe = &probes[rand_r(&seed) % PROBES];
		usec_t earliest = NEVER;

		probe->expected = rand_r(&seed) % 4 ? clock.now + rand_r(&seed) % 1000 : NEVER;
		if (probe->expected == NEVER)
			timer_stop(&probe->timer);
		else
			timer_start_at(&probe->timer, probe->expected);
		clock_run_until(&clock, clock.now + rand_r(&seed) % 5);
		for (size_t i = 0; i < PROBES; i++)
			earliest = MIN(earliest, probes[i].expected);
		assert_true(earliest > clock.now);
		assert_int_equal(clock_next_deadline(&clock), earliest);
	}
	assert_true(expiries > 10000);
}

TEST(timers_with_one_deadline_expire_in_the_order_started)
{
	struct probe probes[20] = { 0 };
	struct clock clock = { 0 };

	expiries = 0;
	for (size_t i = 0; i < ARRAY_SIZE(probes); i++) {
		timer_init(&probes[i].timer, &clock, expired);
		timer_start(&probes[i].timer, 0);
	}
	clock_advance(&clock, 0);
	for (size_t i = 0; i < ARRAY_SIZE(probes); i++)
		assert_int_equal(probes[i].rank, i);
}

TEST(one_that_is_started_last_waits_for_the_others_of_its_instant_and_no_longer)
{
	struct probe probes[3] = { [2].expected = 1 };
	struct clock clock = { 0 };

	expiries = 0;
	for (size_t i = 0; i < ARRAY_SIZE(probes); i++)
		timer_init(&probes[i].timer, &clock, expired);
	timer_start(&probes[2].timer, 1);
	timer_start_last(&probes[1].timer);
	timer_start(&probes[0].timer, 0);
	clock_run_until(&clock, 1);
	for (size_t i = 0; i < ARRAY_SIZE(probes); i++) {
		assert_int_equal(probes[i].expiries, 1);
		assert_int_equal(probes[i].rank, i);
	}
}

TEST(a_periodic_timer_runs_once_after_a_stall)
{
	struct probe probe = { .period = MILLISECONDS(10) };
	struct clock clock = { 0 };

	timer_init(&probe.timer, &clock, expired);
	timer_start(&probe.timer, probe.period);
	clock_advance(&clock, SECONDS(3));
	assert_int_equal(probe.expiries, 1);
	assert_int_equal(clock_next_deadline(&clock), MILLISECONDS(3010));
}

int main(void)
{
	return RUN_TESTS();
}
