// SPDX-License-Identifier: GPL-2.0-or-later
/* The module on two CPUs, with everything happening to it at once. The kernel is the judge too. */
#include <poll.h>
#include <sched.h>
#include <unistd.h>

#include "tests/vm/race.h"

/* Twice what a link keeps for announcing. */
#define STATE_CHANGES 64

TEST(close_hold_deletion_noise_and_span_removal_race_and_leave_other_links_alone)
{
	static const struct role cast[] = {
		{ own_victim, VICTIMS },
		{ witness, 1 },
		{ delete_links, 2 },
		{ give_commands, 1 },
		{ garble_requests, 1 },
		{ swap_descriptors, 1 },
		{ pry_without_privilege, 1 },
		{ spoil_line, 1 },
		{ remove_span_by_surprise, 1 },
		{ 0 },
	};
	static const unsigned int goals[TALLY_COUNT] = {
		[TALLY_MSUS] = 20,     [TALLY_LINKS] = 20,   [TALLY_OUTAGES] = 2,
		[TALLY_ABANDONED] = 2, [TALLY_DELETED] = 1,  [TALLY_COMMANDS] = 50,
		[TALLY_GARBLED] = 50,  [TALLY_SWAPPED] = 10, [TALLY_DUMPS] = 10,
		[TALLY_ERRORS] = 1,    [TALLY_FAULTS] = 1,   [TALLY_SURPRISES] = 1,
		[TALLY_WITNESSED] = 5,
	};

	race(cast, goals);
}

TEST(unloading_races_with_traffic_requests_and_span_removal)
{
	static const struct role cast[] = {
		{ own_victim, VICTIMS },      { delete_links, 1 },
		{ give_commands, 1 },	      { swap_descriptors, 1 },
		{ pry_without_privilege, 1 }, { remove_span, 1 },
		{ reload_module, 1 },	      { 0 },
	};
	static const unsigned int goals[TALLY_COUNT] = {
		[TALLY_MSUS] = 2,
		[TALLY_LINKS] = 10,
		[TALLY_REMOVALS] = 1,
		[TALLY_UNLOADS] = 2,
	};

	race(cast, goals);
}

static void set_policy(int policy)
{
	const struct sched_param parameters = { .sched_priority = policy == SCHED_FIFO };

	assert_int_equal(sched_setscheduler(0, policy, &parameters), 0);
}

/* A real-time process keeps the announcer, which is queued on its CPU, from running. */
TEST(a_listener_is_told_when_changes_come_faster_than_they_are_announced)
{
	const int room = 1 << 20;
	uint8_t event[256];
	struct end a;
	cpu_set_t cpus;
	int listener;

	rig_begin();
	make_link("a", 1);
	attach(&a, "a");
	listener = listen_to_events();
	assert_int_equal(setsockopt(listener, SOL_SOCKET, SO_RCVBUFFORCE, &room, sizeof(room)), 0);
	CPU_ZERO(&cpus);
	CPU_SET(1, &cpus);
	assert_int_equal(sched_setaffinity(0, sizeof(cpus), &cpus), 0);
	set_policy(SCHED_FIFO);
	for (int i = 0; i < STATE_CHANGES; i++)
		command(&a, i % 2 ? MTP2_COMMAND_STOP : MTP2_COMMAND_START);
	set_policy(SCHED_OTHER);
	assert_fails(read(listener, event, sizeof(event)), ENOBUFS);
}

int main(void)
{
	return RUN_TESTS();
}
