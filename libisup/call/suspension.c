// SPDX-License-Identifier: LGPL-2.1-or-later
/* Suspend and resume, by the network (Q.767 4.1.7) or by a user (4.1.8), as in D.2.5. */
#include "call.h"

/* Either user may suspend the call, and the network on the called side, all at once. */
enum suspension {
	BY_NEAR_USER = BIT(0),
	BY_FAR_USER = BIT(1),
	BY_NETWORK = BIT(2),
};

/* The suspension that a SUS or RES starts or ends, or 0 if it is out of place. */
static unsigned int suspension_of(const struct circuit *c, const struct isup_message *message,
				  bool sending)
{
	unsigned int suspension = sending ? BY_NEAR_USER : BY_FAR_USER;

	if (isup_get(message, ISUP_F_INITIATOR) == ISUP_BY_NETWORK)
		suspension = sending != c->rec.outgoing ? BY_NETWORK : 0;
	if (c->rec.state != ISUP_CIRCUIT_ANSWERED ||
	    (message->type == ISUP_SUS) == ((c->rec.call.suspended & suspension) != 0))
		return 0;
	return suspension;
}

/* Whether this leg leads away from the network that this exchange belongs to. */
static bool leaves_our_network(const struct circuit *c)
{
	return c->rec.call.role == ISUP_ROLE_LOCAL ||
	       c->rec.call.role ==
		       (c->rec.outgoing ? ISUP_ROLE_OUTGOING_GATEWAY : ISUP_ROLE_INCOMING_GATEWAY);
}

static void change(struct circuit *c, unsigned int suspension)
{
	const enum timer_slot slot = suspension == BY_NETWORK ? SLOT_SERVICE : SLOT_CALL;

	c->rec.call.suspended ^= suspension;
	/* A user's suspension is timed in that user's own network. */
	if (suspension == BY_FAR_USER || !leaves_our_network(c))
		return;
	if (!(c->rec.call.suspended & suspension))
		timer_stop(c, slot);
	else if (suspension == BY_NEAR_USER)
		timer_start(c, slot, ISUP_T2);
	else
		timer_start(c, slot, c->rec.outgoing ? ISUP_T6 : ISUP_T38);
}

enum isup_result suspension_send(struct circuit *c, struct isup_message *message)
{
	const unsigned int suspension = suspension_of(c, message, true);
	const enum isup_result result = suspension ? call_transmit(c, message) : ISUP_ERR_STATE;

	if (!result)
		change(c, suspension);
	return result;
}

bool suspension_receive(struct circuit *c, struct isup_message *message)
{
	const unsigned int suspension = suspension_of(c, message, false);

	if (!suspension)
		return false;
	change(c, suspension);
	call_report(c, message->type == ISUP_SUS ? ISUP_EVENT_SUSPENDED : ISUP_EVENT_RESUMED,
		    message);
	return true;
}
