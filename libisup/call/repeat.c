// SPDX-License-Identifier: LGPL-2.1-or-later
/* Taking a call off its circuit, and the automatic repeat attempt (Q.767 D.2.9.1). */
#include "call.h"

/* Q.767 sets no limit, but a far end that resets every circuit we seize must not hold a call. */
#define REPEATS_MAX 5

struct eviction evict(struct circuit *c, enum isup_release_reason reason, bool allow_repeat)
{
	struct eviction eviction = { 0 };

	if (!has_call(c))
		return eviction;
	eviction.release = call_event(c, ISUP_EVENT_RELEASED, NULL);
	eviction.release.reason = reason;
	eviction.call = c->rec.call;
	eviction.repeat = allow_repeat && is_attempt(c) && !c->rec.call.pinned;
	eviction.kept_iam = c->kept_iam;
	c->kept_iam = 0;
	c->holds++;
	return eviction;
}

static bool repeat(struct circuit *old, struct eviction *eviction)
{
	const struct isup_message *iam = pool_message(old, eviction->kept_iam);
	struct isup_trunk *trunk = old->trunk;
	struct circuit *c = circuit_at(trunk->relation, hunt_choose(&trunk->hunt, trunk->order));
	struct isup_event event;

	if (!iam || !c || !trunk->relation->reachable || eviction->call.repeats++ == REPEATS_MAX ||
	    outgoing_start(c, &eviction->call, iam))
		return false;
	c->kept_iam = eviction->kept_iam;
	tickets_move(&trunk->relation->tickets, &old->rec.id, &c->rec.id);
	tally(c, ISUP_COUNT_REPEAT_ATTEMPTS);
	event = call_event(c, ISUP_EVENT_REPEATED, NULL);
	post_event(&trunk->relation->outbox, &event, cic_of(old));
	return true;
}

void eviction_finish(struct circuit *c, struct eviction *eviction)
{
	struct isup_event event = eviction->release;
	struct isup_message rel;

	if (!event.call || (eviction->repeat && repeat(c, eviction)))
		return;
	pool_drop(c, &eviction->kept_iam);
	if (eviction->repeat) {
		event.reason = ISUP_RELEASE_NO_CIRCUIT;
		tally(c, ISUP_COUNT_NO_CIRCUIT);
	}
	if (!event.message) {
		/* Table 10: the release of an interconnected circuit has cause 31. */
		rel_init(&rel, c->trunk,
			 eviction->repeat ? ISUP_CAUSE_NO_CIRCUIT : ISUP_CAUSE_NORMAL_UNSPECIFIED);
		event.message = &rel;
	}
	post_event(&relation_of(c)->outbox, &event, cic_of(c));
}
