// SPDX-License-Identifier: GPL-2.0-or-later
/* Running daemons, in real time. */
#include <poll.h>
#include <stdlib.h>
#include <time.h>

#include "cli/client.h"
#include "cli/ss7test/rig.h"

/* An interrupt is noticed only when a client is asked for its next message. */
#define LONGEST_WAIT MILLISECONDS(100)

struct live_rig {
	struct rig rig;
	struct client clients[POINT_COUNT];
	usec_t wall_offset;
};

static usec_t read_clock(clockid_t clock)
{
	struct timespec time;

	clock_gettime(clock, &time);
	return SECONDS(time.tv_sec) + time.tv_nsec / 1000;
}

static usec_t now(const struct rig *rig)
{
	return read_clock(CLOCK_MONOTONIC) + container_of(rig, struct live_rig, rig)->wall_offset;
}

static enum point first_point(const struct rig *rig)
{
	return rig->has_point_a ? POINT_A : POINT_B;
}

static json_int_t request(struct rig *rig, enum point point, const char *method, json_t *params)
{
	return client_request(&container_of(rig, struct live_rig, rig)->clients[point], method,
			      params);
}

static void drain(struct live_rig *live, enum point point)
{
	enum client_result result;
	json_t *message;

	while ((result = client_next(&live->clients[point], 0, &message)) == CLIENT_MESSAGE)
		rig_deliver(&live->rig, point, message);
	if (result == CLIENT_INTERRUPTED)
		live->rig.interrupted = true;
	else if (result == CLIENT_CLOSED)
		error_set(&live->rig.broken, "the daemon of point %c closed the connection",
			  'A' + point);
}

static void wait_until(struct rig *rig, usec_t deadline)
{
	struct live_rig *live = container_of(rig, struct live_rig, rig);
	const usec_t left = deadline - now(rig);
	const struct timespec timeout = { .tv_nsec = MAX(MIN(left, LONGEST_WAIT), 0) * 1000 };
	struct pollfd waits[POINT_COUNT] = { { .fd = -1 } };

	for (enum point point = first_point(rig); point < POINT_COUNT; point++)
		waits[point] = (struct pollfd){ live->clients[point].descriptor, POLLIN, 0 };
	ppoll(waits, POINT_COUNT, &timeout, NULL);
	for (enum point point = first_point(rig); point < POINT_COUNT; point++)
		drain(live, point);
}

static void close_rig(struct rig *rig)
{
	struct live_rig *live = container_of(rig, struct live_rig, rig);

	for (enum point point = first_point(rig); point < POINT_COUNT; point++)
		client_close(&live->clients[point]);
	free(live);
}

struct rig *rig_open_live(const char *const sockets[POINT_COUNT], struct error *error)
{
	static const struct rig_ops ops = { now, request, wait_until, .close = close_rig };
	struct live_rig *live = xcalloc(1, sizeof(*live));

	live->rig.ops = &ops;
	live->wall_offset = read_clock(CLOCK_REALTIME) - read_clock(CLOCK_MONOTONIC);
	if (!client_connect(&live->clients[POINT_B], sockets[POINT_B], error)) {
		free(live);
		return NULL;
	}
	if (sockets[POINT_A] && !client_connect(&live->clients[POINT_A], sockets[POINT_A], error)) {
		close_rig(&live->rig);
		return NULL;
	}
	live->rig.has_point_a = sockets[POINT_A];
	client_catch_interrupts();
	return &live->rig;
}
