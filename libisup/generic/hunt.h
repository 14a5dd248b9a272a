/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * The choice of a free circuit, in constant time, for any user part: the two methods of Q.767
 * D.2.10.1.3 are those of Q.724 2.4 too.
 */
#ifndef LIBISUP_HUNT_H
#define LIBISUP_HUNT_H

#include <isup/relation.h>

#include "bitset.h"

enum hunt_order {
	HUNT_ASCENDING,
	HUNT_DESCENDING,
	HUNT_LONGEST_IDLE,
};

/* Embedded in a circuit. Zeroed, it is not free. */
struct hunt_member {
	struct hunt_member *next, *previous;
	uint16_t code;
};

/* The free circuits of a group, kept in every order so that the method can change at any time. */
struct hunt_group {
	struct bitset free;
	/* A ring: our circuits, longest idle first; "boundary"; the far end's, longest idle last.
	 */
	struct hunt_member head, boundary;
	uint32_t count;
};

/* The higher point code controls the even circuits. */
static inline bool hunt_controls(uint32_t own_point_code, uint32_t far_point_code, uint16_t code)
{
	return (own_point_code > far_point_code) == (code % 2 == 0);
}

static inline bool hunt_is_free(const struct hunt_member *member)
{
	return member->next;
}

enum hunt_order hunt_order_for(const struct isup_relation_config *ends, enum isup_hunting hunting);
void hunt_init(struct hunt_group *group);
void hunt_offer(struct hunt_group *group, struct hunt_member *member, bool controlled);
void hunt_withdraw(struct hunt_group *group, struct hunt_member *member);
/* The code of the circuit to take, or -1. It stays free until it is withdrawn. */
int hunt_choose(const struct hunt_group *group, enum hunt_order order);

#endif
