// SPDX-License-Identifier: LGPL-2.1-or-later
/* The table that leads from the identity of a call to its circuit. */
#include <stdlib.h>
#include <string.h>

#include "tickets.h"

#define TICKET_BITS 12
#define TICKET(identity) ((identity) & ((1U << TICKET_BITS) - 1))

static bool make_room(struct tickets *tickets, uint16_t cic)
{
	uint32_t size = tickets->size ? tickets->size : 1;
	uint64_t **holders;

	if (cic < tickets->size)
		return true;
	while (size <= cic)
		size *= 2;
	holders = realloc(tickets->holders, size * sizeof(*holders));
	if (!holders)
		return false;
	memset(holders + tickets->size, 0, (size - tickets->size) * sizeof(*holders));
	tickets->holders = holders;
	tickets->size = size;
	return true;
}

/* The table has a place for every CIC, so one is vacant; it is nearly always the CIC's own. */
bool tickets_attach(struct tickets *tickets, uint64_t *holder, uint16_t cic)
{
	uint32_t ticket = cic;

	if (!make_room(tickets, cic))
		return false;
	while (tickets->holders[ticket])
		ticket = (ticket + 1) % tickets->size;
	tickets->holders[ticket] = holder;
	*holder = ticket;
	return true;
}

void tickets_detach(struct tickets *tickets, const uint64_t *holder)
{
	tickets->holders[TICKET(*holder)] = NULL;
}

void tickets_free(struct tickets *tickets)
{
	free(tickets->holders);
	*tickets = (struct tickets){ 0 };
}

void tickets_renew(struct tickets *tickets, uint64_t *holder)
{
	*holder = ++tickets->serial << TICKET_BITS | TICKET(*holder);
}

void tickets_move(struct tickets *tickets, uint64_t *from, uint64_t *to)
{
	const uint64_t identity = *from;

	*from = TICKET(*to);
	*to = identity;
	tickets->holders[TICKET(*from)] = from;
	tickets->holders[TICKET(identity)] = to;
}

uint64_t *tickets_find(const struct tickets *tickets, uint64_t identity)
{
	uint64_t *holder =
		TICKET(identity) < tickets->size ? tickets->holders[TICKET(identity)] : NULL;

	return holder && *holder == identity ? holder : NULL;
}
