/* SPDX-License-Identifier: GPL-2.0-or-later */
/* What the files of the switch ask of each other. */
#ifndef SWITCH_INTERNAL_H
#define SWITCH_INTERNAL_H

#include "switch/exchange.h"

/* Q.850 has it, and Q.767 does not: a q767 trunk sends 31. */
#define CAUSE_ROUTING_ERROR 25
/* Calls that have no circuit: between local parties, or not yet routed. */
#define LOCAL_CALLS 256

static inline usec_t call_now(const struct call *call)
{
	return call->exchange->host.clock->now;
}

static inline struct mtp3_network *trunk_network(const struct trunk *trunk)
{
	return trunk->exchange->host.networks[trunk->config->network->section.index];
}

/* exchange.c */
void trunk_free(struct trunk *trunk);

/* call.c */
void call_report_end(const struct call *call, const struct call_ending *ending);

/* pool.c */
void pool_init(struct call_pool *pool);
/* Makes room for calls on so many circuits. */
void pool_reserve(struct call_pool *pool, size_t circuits);
void pool_destroy(struct call_pool *pool);
bool pool_has_room(const struct call_pool *pool);
/* A copy of a call that was saved, under its own id. NULL if there is no room. */
struct call *call_revive(const struct call *saved);
void call_drop_setup(struct call *call);
void call_free(struct call *call);

/* saving.c */
void saving_init(struct exchange *exchange);
void saving_reserve(struct exchange *exchange);
void saving_destroy(struct exchange *exchange);
/* For a call that ends. */
void saving_forget_call(struct call *call);

/* adoption.c */
/* Once the trunks have been built. */
void adoption_take_over(struct exchange *exchange, const struct legacy *legacy);
/* Once the operator's blocks are known, and before those of spans in alarm are made. */
void adoption_lift_blocks(struct trunk *trunk);

/* unclaimed.c */
void unclaimed_init(struct exchange *exchange);
void unclaimed_start_waiting(struct exchange *exchange);

/* withdrawal.c */
/* For a call that is past routing, and outlives its dial entry. What was withheld stays so. */
const struct dial_section *dial_stand_in(bool connected_restricted);

/* overload.c */
/* After a call has entered or left set-up. */
void overload_review(struct exchange *exchange);

/* admission.c: each admit_*() gives ISUP_PASS, or the cause for which the call is refused. */
void admission_init(struct exchange *exchange);
bool admission_has_room(const struct trunk *to);
int admit_call(const struct call *call);
int admit_to_trunk(struct call *call, struct trunk *to);
int admit_without_circuit(struct call *call);
/* The call awaits its trunk's first reply no longer. */
void admission_end_wait(struct call_setup *setup);
/* Gives back all that the call was counted in. */
void admission_release(struct call *call);

/* routing.c */
/* Keeps the calling number of an IAM or INF for lists and records, unless one is known. */
void routing_note_calling(struct call *call, const struct isup_message *message);
void routing_add_digits(struct call *call, const struct isup_message *sam);
/* Goes on with a call that was waiting. */
void routing_resume(struct call *call);
/* The called leg has ended. True if the call has been given to another trunk, or has ended too. */
bool routing_overflow(struct call *call, const struct isup_message *rel);

/* rules.c: each gives one of libisup's verdicts, and may change the message. */
/* Also settles the call's role, for the called party that has been chosen. */
int rules_for_iam(struct call *call, struct isup_message *iam);
int rules_for_message(struct call *call, enum side from, struct isup_message *message);

/* path.c */
/* Joins the circuits or plays what a local party asks, as far as checks allow. */
void path_update(struct call *call);
/* Silences a leg's circuit, which is no longer the call's. */
void path_leave(struct call *call, enum side side);

/* timeslots.c */
void timeslots_init(struct exchange *exchange);
/* Tries the circuit's timeslot, and leaves it silent. */
bool timeslot_works(struct circuit *circuit);
/* For a circuit that has been marked unusable. Its call is repeated on another, or ends. */
void timeslot_block(struct circuit *circuit);

/* test_lines.c */
void test_lines_init(struct exchange *exchange);

/* circuits.c */
/* Gives a trunk the circuits of its configuration, and keeps those that it has. */
bool circuits_open(struct trunk *trunk, struct error *error);
/* Once the trunks have their protocols. */
void circuits_watch_spans(struct exchange *exchange);
void circuits_unwatch_spans(struct exchange *exchange);

/* blocks.c */
/* Of the circuits that are new. */
void blocks_restore(struct exchange *exchange);
/* Blocks the circuits that the operator has not, or with the switch open unblocks them. */
void blocks_follow_drain(struct trunk *trunk, bool only_new);

/* alerts.c */
/* For a circuit that is removed. */
void circuit_clear_conditions(struct circuit *circuit);
void log_limit_init(struct exchange *exchange);
/* For what a far end or a caller can make happen at will. */
void log_limited(struct exchange *exchange, enum log_level level, const char *trunk,
		 const char *format, ...) PRINTF(4, 5);

#endif
