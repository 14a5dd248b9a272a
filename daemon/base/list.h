/* SPDX-License-Identifier: GPL-2.0-or-later */
/* Circular, doubly linked, intrusive lists, with the kernel's names. */
#ifndef BASE_LIST_H
#define BASE_LIST_H

#include "base/util.h"

struct list {
	struct list *next;
	struct list *previous;
};

static inline void list_init(struct list *head)
{
	head->next = head;
	head->previous = head;
}

/* Also true of an entry that is on no list, after list_init() or list_del(). */
static inline bool list_empty(const struct list *head)
{
	return head->next == head;
}

static inline void list_add_tail(struct list *entry, struct list *head)
{
	entry->next = head;
	entry->previous = head->previous;
	head->previous->next = entry;
	head->previous = entry;
}

static inline void list_del(struct list *entry)
{
	entry->previous->next = entry->next;
	entry->next->previous = entry->previous;
	list_init(entry);
}

#define list_first_entry(head, type, member) container_of((head)->next, type, member)

#define list_entry_like(link, entry, member) container_of(link, __typeof__(*(entry)), member)

/* The cursor is a link, so that no pointer to an entry is ever made from the head. */
#define list_for_each_entry(entry, head, member) \
	for (struct list *entry##_at = (head)->next; \
	     entry##_at != (head) && ((entry) = list_entry_like(entry##_at, entry, member), true); \
	     entry##_at = entry##_at->next)

/* The body may remove the present entry, but no other. */
#define list_for_each_entry_safe(entry, head, member) \
	for (struct list *entry##_at = (head)->next, *entry##_next = entry##_at->next; \
	     entry##_at != (head) && ((entry) = list_entry_like(entry##_at, entry, member), true); \
	     entry##_at = entry##_next, entry##_next = entry##_at->next)

#endif
