// SPDX-License-Identifier: GPL-2.0-or-later
/* One libevent timer stands for all of the clock's timers. */
#include "loop/loop.h"

#include <time.h>

static usec_t read_clock(clockid_t id)
{
	struct timespec time;

	clock_gettime(id, &time);
	return SECONDS(time.tv_sec) + time.tv_nsec / 1000;
}

void loop_tick(struct loop *loop)
{
	loop->clock.now = read_clock(CLOCK_MONOTONIC);
	loop->clock.wall_offset = read_clock(CLOCK_REALTIME) - loop->clock.now;
}

static void wake_up(UNUSED evutil_socket_t descriptor, UNUSED short what, void *context)
{
	struct loop *loop = context;

	loop->wake_at = NEVER;
	loop_tick(loop);
}

/* A wake-up that is already set for an earlier time stays: waking for nothing is the cheaper. */
static void arm(struct loop *loop)
{
	const usec_t deadline = clock_next_deadline(&loop->clock);
	const usec_t delay = deadline - loop->clock.now;
	const struct timeval wait = { .tv_sec = delay / SECONDS(1), .tv_usec = delay % SECONDS(1) };

	if (deadline >= loop->wake_at)
		return;
	loop->wake_at = deadline;
	evtimer_add(loop->wake, &wait);
}

bool loop_init(struct loop *loop, struct error *error)
{
	struct event_config *config = event_config_new();

	/* By default libevent reads the coarse clock, which is too rough to pace traffic with. */
	event_config_set_flag(config, EVENT_BASE_FLAG_PRECISE_TIMER | EVENT_BASE_FLAG_NOLOCK);
	*loop = (struct loop){ .base = event_base_new_with_config(config), .wake_at = NEVER };
	event_config_free(config);
	if (!loop->base)
		return refuse(error, "libevent could not start");
	loop->wake = evtimer_new(loop->base, wake_up, loop);
	loop_tick(loop);
	return true;
}

void loop_destroy(struct loop *loop)
{
	event_free(loop->wake);
	event_base_free(loop->base);
}

void loop_run(struct loop *loop)
{
	for (;;) {
		clock_advance(&loop->clock, loop->clock.now);
		if (loop->stopping)
			return;
		arm(loop);
		event_base_loop(loop->base, EVLOOP_ONCE);
	}
}

void loop_stop(struct loop *loop)
{
	loop->stopping = true;
}
