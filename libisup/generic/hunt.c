// SPDX-License-Identifier: LGPL-2.1-or-later
/* The choice of a free circuit (Q.767 D.2.10.1.3). */
#include <stddef.h>

#include "hunt.h"

void hunt_init(struct hunt_group *group)
{
	*group = (struct hunt_group){
		.head = { &group->boundary, &group->boundary, 0 },
		.boundary = { &group->head, &group->head, 0 },
	};
}

void hunt_offer(struct hunt_group *group, struct hunt_member *member, bool controlled)
{
	member->previous = controlled ? group->boundary.previous : &group->boundary;
	member->next = member->previous->next;
	member->previous->next = member;
	member->next->previous = member;
	bitset_add(&group->free, member->code);
	group->count++;
}

void hunt_withdraw(struct hunt_group *group, struct hunt_member *member)
{
	member->previous->next = member->next;
	member->next->previous = member->previous;
	member->next = member->previous = NULL;
	bitset_remove(&group->free, member->code);
	group->count--;
}

int hunt_choose(const struct hunt_group *group, enum hunt_order order)
{
	const struct hunt_member *first = group->head.next;

	if (!group->count)
		return -1;
	if (order == HUNT_ASCENDING)
		return bitset_next(&group->free, 0);
	if (order == HUNT_DESCENDING)
		return bitset_last(&group->free);
	return first == &group->boundary ? first->next->code : first->code;
}

enum hunt_order hunt_order_for(const struct isup_relation_config *ends, enum isup_hunting hunting)
{
	if (hunting == ISUP_HUNT_LONGEST_IDLE)
		return HUNT_LONGEST_IDLE;
	if (hunting == ISUP_HUNT_OPPOSITE)
		return ends->own_point_code > ends->far_point_code ? HUNT_DESCENDING :
								     HUNT_ASCENDING;
	return hunting == ISUP_HUNT_DESCENDING ? HUNT_DESCENDING : HUNT_ASCENDING;
}
