/* SPDX-License-Identifier: GPL-2.0-or-later */
/* The control connections to point B's daemon and perhaps to point A's, and the passing of time. */
#ifndef SS7TEST_RIG_H
#define SS7TEST_RIG_H

#include <jansson.h>

#include "base/timer.h"

enum point {
	POINT_A,
	POINT_B,
	POINT_COUNT
};

struct rig;

struct rig_ops {
	/* Since 1970, but it never steps. */
	usec_t (*now)(const struct rig *rig);
	json_int_t (*request)(struct rig *rig, enum point point, const char *method,
			      json_t *params);
	/* Returns once it has given rig_deliver() something, or at the deadline, or sooner. */
	void (*wait)(struct rig *rig, usec_t deadline);
	/* Cuts or mends the cable of a span of point B. NULL where that takes a hand. */
	bool (*cut)(struct rig *rig, const char *span, bool cut);
	void (*close)(struct rig *rig);
};

struct rig {
	const struct rig_ops *ops;
	bool has_point_a;
	bool interrupted;
	struct error broken; /* why it can do no more, or "" */
	/* Must make no request. */
	void (*notify)(void *context, enum point point, const char *method, json_t *params);
	void *context;
	/* The request that rig_call() waits for. */
	enum point asked;
	json_int_t id;
	json_t *reply;
};

/* Point A's socket may be NULL. */
struct rig *rig_open_live(const char *const sockets[POINT_COUNT], struct error *error);
/* Starts two nodes from their configuration files. */
struct rig *rig_open_simulated(const char *const configs[POINT_COUNT], struct error *error);

static inline usec_t rig_now(const struct rig *rig)
{
	return rig->ops->now(rig);
}

/* Waits for something to happen. False if the deadline had passed or the run is ending. */
bool rig_wait(struct rig *rig, usec_t deadline);
void rig_sleep(struct rig *rig, usec_t duration);
/* Takes the reference to params. Returns the result, which the caller releases, or NULL. */
json_t *rig_call(struct rig *rig, enum point point, const char *method, json_t *params,
		 struct error *error);
/* The same, where the result is of no interest. */
bool rig_do(struct rig *rig, enum point point, const char *method, json_t *params,
	    struct error *error);

/* For the kinds of rig. Takes the reference. */
void rig_deliver(struct rig *rig, enum point point, json_t *message);

#endif
