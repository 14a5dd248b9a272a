// SPDX-License-Identifier: GPL-2.0-or-later
/* Runs the actors of a race until its goals are reached, and gives them their common tools. */
#include "tests/vm/race.h"

#include <fcntl.h>
#include <signal.h>
#include <string.h>
#include <sys/ioctl.h>
#include <sys/mman.h>
#include <sys/wait.h>
#include <unistd.h>

#define ACTORS_MAX 32
/* With no progress towards any goal. */
#define STALL_TICKS 60000

struct stage *stage;

static const char *const tally_names[TALLY_COUNT] = {
	[TALLY_MSUS] = "MSUs received",
	[TALLY_LINKS] = "links made",
	[TALLY_OUTAGES] = "attached in an outage",
	[TALLY_ABANDONED] = "abandoned",
	[TALLY_DELETED] = "deleted under traffic",
	[TALLY_COMMANDS] = "stray commands",
	[TALLY_GARBLED] = "garbled requests",
	[TALLY_SWAPPED] = "swapped descriptors",
	[TALLY_DUMPS] = "unprivileged dumps",
	[TALLY_ERRORS] = "bursts of noise",
	[TALLY_FAULTS] = "faults of the line",
	[TALLY_REMOVALS] = "span removals",
	[TALLY_SURPRISES] = "surprise removals",
	[TALLY_WITNESSED] = "hand-overs without loss",
	[TALLY_UNLOADS] = "unloads",
};

static usec_t tick;

void tally(enum tally what)
{
	stage->tallies[what]++;
}

unsigned int below(unsigned int limit)
{
	return random() % limit;
}

void dawdle(unsigned int ticks)
{
	const usec_t end = now() + below(ticks * tick);

	for (usec_t left; !stage->over && (left = end - now()) > 0;)
		usleep(MIN(left, 100 * tick));
}

const char *victim_name(unsigned int victim)
{
	static const char *const names[VICTIMS] = { "v0", "v1", "v2", "v3", "v4", "v5" };

	return names[victim];
}

unsigned int await_busy_victim(void)
{
	while (!stage->over) {
		const unsigned int victim = below(VICTIMS);

		if (stage->busy[victim])
			return victim;
		dawdle(20);
	}
	return 0;
}

int try_channel(unsigned int span, unsigned int timeslot)
{
	const int number = channel_at(span, timeslot);
	int channel;

	if (pthread_rwlock_tryrdlock(&stage->spans))
		return -1;
	channel = open("/dev/dahdi/channel", O_RDWR);
	if (allow(or_errno(ioctl(channel, DAHDI_SPECIFY, &number)), EBUSY)) {
		close(channel);
		channel = -1;
	}
	pthread_rwlock_unlock(&stage->spans);
	return channel;
}

int or_errno(long result)
{
	return result < 0 ? -errno : result;
}

/* The load of the module that this actor's socket is for. */
static unsigned int load;

int allow_list(const char *call, int result, const int *errors)
{
	const bool gone = result == -ENOENT || result == -ENODEV || result == -EPROTONOSUPPORT;

	if (result >= 0 || (gone && (stage->unloading || load != stage->loads)))
		return result;
	while (*errors && *errors != -result)
		errors++;
	if (!*errors)
		fail_msg("%s: %s", call, strerror(-result));
	return result;
}

static bool reconnect(void)
{
	load = stage->loads;
	module_close(&module);
	return module_open(&module, &(struct error){ 0 });
}

static pid_t start_actor(actor_fn *step, unsigned int copy)
{
	const pid_t child = fork();

	assert_true(child >= 0);
	if (child)
		return child;
	/* A failed assertion would otherwise go on to the next test, in this process. */
	setenv("CMOCKA_TEST_ABORT", "1", true);
	srandom(getpid() ^ now());
	module_close(&module);
	while (!stage->over) {
		if ((module.socket && load == stage->loads) || (!stage->unloading && reconnect()))
			step(copy);
		else
			dawdle(10);
	}
	_exit(EXIT_SUCCESS);
}

static void set_stage(void)
{
	pthread_rwlockattr_t shared;

	stage = mmap(NULL, sizeof(*stage), PROT_READ | PROT_WRITE, MAP_SHARED | MAP_ANONYMOUS, -1,
		     0);
	assert_ptr_not_equal(stage, MAP_FAILED);
	pthread_rwlockattr_init(&shared);
	pthread_rwlockattr_setpshared(&shared, PTHREAD_PROCESS_SHARED);
	pthread_rwlock_init(&stage->spans, &shared);
	tick = cable_tick();
}

static unsigned long still_to_do(const unsigned int goals[TALLY_COUNT])
{
	const unsigned long rounds = strtoul(getenv("RACE_ROUNDS") ?: "1", NULL, 10);
	unsigned long sum = 0;

	for (enum tally what = 0; what < TALLY_COUNT; what++)
		sum += goals[what] * rounds - MIN(goals[what] * rounds, stage->tallies[what]);
	return sum;
}

/* Returns what went wrong, or NULL. */
static const char *await_goals(const unsigned int goals[TALLY_COUNT])
{
	usec_t progressed = now();

	for (unsigned long left, before = 0; (left = still_to_do(goals)); before = left) {
		if (waitpid(-1, NULL, WNOHANG))
			return "an actor failed";
		if (left != before)
			progressed = now();
		if (now() - progressed > STALL_TICKS * tick)
			return "the race stalled short of its goals";
		usleep(100 * tick);
	}
	return NULL;
}

static void print_tallies(const unsigned int goals[TALLY_COUNT], usec_t time)
{
	printf("# in %.1f s", (double)time / SECONDS(1));
	for (enum tally what = 0; what < TALLY_COUNT; what++)
		if (goals[what])
			printf(", %s: %u", tally_names[what], stage->tallies[what]);
	printf("\n");
}

void race(const struct role *cast, const unsigned int goals[TALLY_COUNT])
{
	const usec_t began = now();
	const char *trouble;
	pid_t actors[ACTORS_MAX];
	size_t count = 0;
	int status;

	rig_begin();
	set_stage();
	for (; cast->step; cast++)
		for (unsigned int copy = 0; copy < cast->copies; copy++)
			actors[count++] = start_actor(cast->step, copy);
	trouble = await_goals(goals);
	stage->over = true;
	/* They may be waiting for the one that failed. */
	while (trouble && count--)
		kill(actors[count], SIGKILL);
	while (wait(&status) > 0)
		if (status && !trouble)
			trouble = "an actor failed";
	print_tallies(goals, now() - began);
	assert_true(reconnect());
	munmap(stage, sizeof(*stage));
	if (trouble)
		fail_msg("%s", trouble);
}
