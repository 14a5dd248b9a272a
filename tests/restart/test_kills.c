// SPDX-License-Identifier: GPL-2.0-or-later
/* An ISUP-TUP gateway is killed between any two of its events, while calls cross it both ways. */
#include "tests/restart/restart.h"

#define SIDE(far, name, span, protocol) \
	"[span " name "]\n" span "\n[linkset " name "]\nnetwork = net\nadjacent = " far "\n" \
	"[link " name "]\nlinkset = " name "\nslc = 0\nspan = " name "\n" \
	"[trunk " name "]\nnetwork = net\ndestination = " far "\nprotocol = " protocol "\n" \
	"circuits = 1-12 on " name "\n"
#define NETWORK(own) "[network net]\nindicator = international\npoint-code = " own "\n"
#define END(own, name, protocol, number) \
	NETWORK(own) \
	SIDE("2", name, "connect = " name, protocol) \
	"[dial " own "]\naction = answer\n[dial " number "]\ntrunks = " name "\n"
#define GATEWAY \
	NETWORK("2") \
	SIDE("1", "west", "listen = west", "isup") \
	SIDE("3", "east", "listen = east", "tup") \
	"[dial 1]\ntrunks = west\n[dial 3]\ntrunks = east\n"

#define ROUNDS 150

static struct sim *sim;
static struct sim_client *ends[2], *gateway;
static json_int_t standing[2];
static unsigned short seed[3] = { 9 };

static void run_one_timer(void)
{
	struct timer *timer = sim->clock.earliest;

	sim->clock.now = MAX(sim->clock.now, timer->deadline);
	timer_stop(timer);
	timer->expired(timer);
}

static bool has_uncommitted_changes(void)
{
	return timer_running(&gateway->node->node->journal.commit);
}

static json_int_t load(size_t end, int count)
{
	return sim_request(ends[end], "call.load",
			   json_of("{'number': '+%s555', 'count': %d, 'rate': 20, 'hold': 0.05}",
				   end ? "1" : "3", count));
}

/* Each end has a call standing, which must outlive everything. */
static void start(void)
{
	sim = begin_simulation();
	ends[0] = start_node("west", END("1", "west", "isup", "3"));
	ends[1] = start_node("east", END("3", "east", "tup", "1"));
	gateway = start_node("gateway", GATEWAY);
	await_circuits(gateway, 24);
	for (size_t end = 0; end < 2; end++) {
		await_circuits(ends[end], 12 - end);
		standing[end] = number_at(result_of(ends[end], "call.originate",
						    json_of("{'number': '+%s'}", end ? "1" : "3")),
					  "id");
		await_event(ends[end], "call.answered", SECONDS(1));
	}
}

static json_int_t count_of(struct sim_client *end, const char *counter)
{
	return json_integer_value(json_object_get(
		json_at(result_of(end, "trunk.show", json_of("{'name': '%s'}", end->node->name)),
			"counters"),
		counter));
}

static void check_the_end(void)
{
	for (size_t end = 0; end < 2; end++)
		result_of(ends[end], "call.release", json_of("{'id': %d}", (int)standing[end]));
	await_circuits(gateway, 24);
	for (size_t end = 0; end < 2; end++) {
		await_circuits(ends[end], 12);
		assert_int_equal(active_calls(ends[end]), 0);
		assert_int_equal(sim_logged(ends[end]->node, "failed:"), 0);
	}
	assert_int_equal(active_calls(gateway), 0);
}

TEST(hand_overs_fail_no_call_and_reset_no_circuit)
{
	json_int_t loads[2], resets;

	start();
	resets = count_of(ends[0], "resets_received") + count_of(ends[1], "resets_received");
	assert_true(resets > 0);
	loads[0] = load(0, 300);
	loads[1] = load(1, 300);
	for (int i = 0; i < ROUNDS; i++) {
		struct corpse corpse;

		sim_run(sim, 1 + nrand48(seed) % MILLISECONDS(150));
		assert_true(node_hand_over(gateway->node->node));
		corpse = kill_node(gateway);
		gateway = revive(&corpse, nrand48(seed) % MILLISECONDS(40));
	}
	for (size_t end = 0; end < 2; end++)
		assert_int_equal(
			number_at(await_result(ends[end], loads[end], SECONDS(30)), "completed"),
			300);
	assert_int_equal(count_of(ends[0], "resets_received") +
				 count_of(ends[1], "resets_received"),
			 resets);
	check_the_end();
}

/* Harsher than the daemon, whose messages wait for the commit: here they have gone out already. */
TEST(kills_before_the_commit_keep_the_answered_calls_and_leave_no_circuit_stuck)
{
	json_int_t loads[2], completed = 0;

	start();
	loads[0] = load(0, 1200);
	loads[1] = load(1, 1200);
	for (int i = 1; i <= ROUNDS / 2; i++) {
		struct corpse corpse;

		/* One daemon in 25 lasts, or the state would be suspected. */
		sim_run(sim, i % 25 ? nrand48(seed) % MILLISECONDS(900) : SECONDS(5));
		while (!has_uncommitted_changes())
			run_one_timer();
		corpse = kill_node(gateway);
		gateway = revive(&corpse, nrand48(seed) % MILLISECONDS(40));
	}
	for (size_t end = 0; end < 2; end++)
		completed +=
			number_at(await_result(ends[end], loads[end], MINUTES(3)), "completed");
	printf("# %d of 2400 calls completed\n", (int)completed);
	assert_in_range(completed, 1200, 2399);
	check_the_end();
}

TEST(a_journal_that_fills_up_is_replaced_and_still_holds_the_calls)
{
	struct journal *journal;
	const uint8_t *first;

	start();
	journal = &gateway->node->node->journal;
	first = journal->medium->current;
	/* As if something else had taken all that was left. */
	journal->used = journal->size;
	await_result(ends[0],
		     sim_request(ends[0], "call.load", json_of("{'number': '+3', 'count': 600}")),
		     MINUTES(1));
	assert_ptr_not_equal(journal->medium->current, first);
	sim_run(sim, GAP);
	gateway = restart(gateway);
	assert_logged(gateway, "adopted 24 of 24 circuits and 2 of 2 calls");
	check_the_end();
}

TEST(a_pilot_that_came_back_meanwhile_puts_its_circuits_in_service)
{
	struct corpse corpse;

	sim = begin_simulation();
	ends[1] = start_node("east", END("3", "east", "tup", "1"));
	gateway = start_node(
		"gateway", NETWORK("2") SIDE("3", "east", "listen = east", "tup") "pilot = yes\n");
	await_circuits(gateway, 12);
	sim_cable(sim, "east")->cut = true;
	sim_run(sim, SECONDS(1));
	corpse = kill_node(gateway);
	sim_cable(sim, "east")->cut = false;
	gateway = revive(&corpse, GAP);
	assert_logged(gateway, "adopted 12 of 12 circuits");
	await_circuits(gateway, 12);
}

int main(void)
{
	return RUN_TESTS();
}
