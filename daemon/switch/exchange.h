/* SPDX-License-Identifier: GPL-2.0-or-later */
/* The switch: a node's trunks, its dial plan and its calls. */
#ifndef SWITCH_EXCHANGE_H
#define SWITCH_EXCHANGE_H

#include "alarm/alarms.h"
#include "base/store.h"
#include "switch/trunk.h"

/* Any of these may be NULL. None may remove an observer, or start or end a call. */
struct exchange_observer {
	struct list entry;
	/* Every maintenance alert. The trunk is NULL for a CIC that is in none. */
	void (*alert)(struct exchange_observer *observer, const struct trunk *trunk,
		      const struct isup_alert *alert);
	/* Its times, numbers, cause and circuits are all in place. */
	void (*call_ended)(struct exchange_observer *observer, const struct call *call);
	void (*circuits_changed)(struct exchange_observer *observer);
};

/* What the node gives its switch. All of it must outlive the switch. */
struct exchange_host {
	const struct config *config;
	struct clock *clock;
	struct log *log;
	struct alarms *alarms;
	struct store *store;
	struct span *const *spans;
	struct mtp3_network *const *networks;
};

enum call_counter {
	CALLS_STARTED,
	CALLS_ANSWERED,
	CALLS_UNANSWERED,
	CALLS_OVERFLOWED,
	CALLS_WITHOUT_ROOM,
	CALL_COUNTER_COUNT
};

extern const struct counter_spec call_counters[CALL_COUNTER_COUNT];

/* Memory is reserved at start, and touched only as it is first needed. */
struct call_pool {
	struct call *calls;
	uint32_t size, touched, active_count;
	struct list active; /* oldest first */
	struct list free;
	uint32_t *by_id; /* one more than a call's index, at its id's low bits */
	uint32_t id_mask;
	call_id_t last_id;
	struct call_setup *setups, *free_setup;
	uint32_t setup_count, setups_touched;
};

/* Lets a burst of log lines through, and then counts those that follow. */
struct log_limit {
	struct timer period;
	uint32_t written, withheld;
};

struct exchange {
	struct exchange_host host;
	struct trunk *trunks; /* like their sections */
	size_t trunk_count;
	size_t circuit_count;
	struct span_circuits *spans;
	void *protocols[PROTOCOL_COUNT];
	struct dial_plan *dial_plan;
	struct party test_lines[DIAL_ACTION_COUNT];
	struct party **applications; /* for each dial entry, the one that takes its calls */
	struct call_pool pool;
	struct list observers;
	struct log_limit log_limit;
	bool blocks_unreadable; /* so they must not be overwritten */
	bool blocks_unsaved;
	uint64_t counters[CALL_COUNTER_COUNT];
};

/* The protocols are in the order of enum trunk_protocol. */
struct exchange *exchange_new(const struct exchange_host *host,
			      const struct protocol *const *protocols, struct error *error);
/* Before its networks and spans. Calls are dropped without a word to the far ends. */
void exchange_free(struct exchange *exchange, const struct protocol *const *protocols);

/* The circuit in a timeslot, or NULL. */
const struct circuit *exchange_circuit_at(const struct exchange *exchange, size_t span,
					  uint8_t timeslot);
/* Whether a local call to this number would find a free circuit, or needs none. */
bool exchange_has_room(const struct exchange *exchange, const struct call_request *request);

#endif
