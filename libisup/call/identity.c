// SPDX-License-Identifier: LGPL-2.1-or-later
/*
 * The identity of a call is a serial number and a ticket. Each circuit holds one ticket, and a
 * table leads from the ticket to the circuit. When a call moves, the two circuits swap tickets: so
 * it is found in constant time, and no record of calls is needed beside those of the circuits.
 */
#include "call.h"

#define TICKET_BITS 12
#define TICKET(id) ((id) & (BIT(TICKET_BITS) - 1))

/* The table has a place for every CIC, so one is vacant; it is nearly always the CIC's own. */
void identity_attach(struct circuit *c)
{
	struct isup_relation *relation = relation_of(c);
	uint32_t ticket = cic_of(c);

	while (relation->by_ticket[ticket])
		ticket = (ticket + 1) % relation->table_size;
	relation->by_ticket[ticket] = c;
	c->rec.id = ticket;
}

void identity_detach(struct circuit *c)
{
	relation_of(c)->by_ticket[TICKET(c->rec.id)] = NULL;
}

void identity_renew(struct circuit *c)
{
	c->rec.id = ++relation_of(c)->calls << TICKET_BITS | TICKET(c->rec.id);
}

void identity_move(struct circuit *from, struct circuit *to)
{
	struct circuit **by_ticket = relation_of(from)->by_ticket;
	const isup_call_id id = from->rec.id;

	from->rec.id = TICKET(to->rec.id);
	to->rec.id = id;
	by_ticket[TICKET(from->rec.id)] = from;
	by_ticket[TICKET(id)] = to;
}

struct circuit *identity_find(const struct isup_relation *relation, isup_call_id call)
{
	struct circuit *c =
		TICKET(call) < relation->table_size ? relation->by_ticket[TICKET(call)] : NULL;

	return c && c->rec.id == call && has_call(c) ? c : NULL;
}
