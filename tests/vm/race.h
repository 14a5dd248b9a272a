/* SPDX-License-Identifier: GPL-2.0-or-later */
/*
 * Races in the module. Actors, each a process, keep links busy on spans 3 and 4 and wreck them, all
 * at once and at random, until each thing that is to be raced has happened often enough.
 */
#ifndef TESTS_VM_RACE_H
#define TESTS_VM_RACE_H

#include <pthread.h>
#include <stdatomic.h>

#include "tests/vm/rig.h"

/* Link N is in timeslot N / 2 + 1, on span 3 if N is even and 4 if it is odd. */
#define VICTIMS 6
/* The first pair is struck at any time, and so never aligns. The others only while they are busy.
 */
#define RESTLESS 2
#define FIRST_SPAN 3
/* Timeslots beside the victims'. */
#define SPARE_TIMESLOT 20
#define LATE_TIMESLOT 21

enum tally {
	TALLY_MSUS,
	TALLY_LINKS,
	TALLY_OUTAGES,
	TALLY_ABANDONED,
	TALLY_DELETED,
	TALLY_COMMANDS,
	TALLY_GARBLED,
	TALLY_SWAPPED,
	TALLY_DUMPS,
	TALLY_ERRORS,
	TALLY_FAULTS,
	TALLY_REMOVALS,
	TALLY_SURPRISES,
	TALLY_WITNESSED,
	TALLY_UNLOADS,
	TALLY_COUNT
};

/* Shared by all actors. */
struct stage {
	atomic_uint tallies[TALLY_COUNT];
	atomic_bool busy[VICTIMS]; /* it is receiving MSUs */
	atomic_bool over;
	atomic_bool unloading; /* /dev/mtp2 is to be closed, and the module may be gone */
	atomic_uint loads;
	/*
	 * Held to change the spans, and shared to look up a channel: DAHDI does not guard that
	 * against a removal.
	 */
	pthread_rwlock_t spans;
};

extern struct stage *stage;

/* One step of an actor, which is repeated until the race is over. Its copies are numbered. */
typedef void actor_fn(unsigned int copy);

struct role {
	actor_fn *step;
	unsigned int copies;
};

/* The cast ends with an empty role. The goals are for one of RACE_ROUNDS in the environment. */
void race(const struct role *cast, const unsigned int goals[TALLY_COUNT]);

void tally(enum tally what);
unsigned int below(unsigned int limit);
/* Sleeps for up to so many ticks of the cable, while the race lasts. */
void dawdle(unsigned int ticks);
const char *victim_name(unsigned int victim);
/* Waits until a victim is busy and returns it, or a restless one when the race is over. */
unsigned int await_busy_victim(void);
/* Gives -1 if the channel is taken or gone. */
int try_channel(unsigned int span, unsigned int timeslot);

/* Fails unless the result, a negative errno, is one of these or comes of the module's unloading. */
#define allow(result, ...) allow_list(#result, result, (const int[]){ __VA_ARGS__, 0 })
int allow_list(const char *call, int result, const int *errors);
/* The result of a system call in that form. */
int or_errno(long result);

/* race_owners.c */
actor_fn own_victim, witness;
/* race_wreckers.c */
actor_fn delete_links, give_commands, garble_requests, swap_descriptors, pry_without_privilege;
actor_fn spoil_line, remove_span, remove_span_by_surprise, reload_module;

#endif
