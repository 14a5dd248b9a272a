// SPDX-License-Identifier: LGPL-2.1-or-later
/* Counts the circuits that share each value, and takes its entry back after the last. */
#include <stdlib.h>
#include <string.h>

#include "request_store.h"

_Static_assert(sizeof(struct requests) == REQUEST_SLOTS * (sizeof(isup_time) + 1) +
						  REQUEST_KINDS * sizeof(struct request),
	       "values are compared as octets, so they must have no padding");

const struct requests no_requests = { .deadlines = { [0 ... REQUEST_SLOTS - 1] = ISUP_NEVER } };

/* Not by realloc(), whose copy would make the unused entries resident. */
bool request_store_reserve(struct request_store *store, uint32_t circuits)
{
	const uint16_t size = 2 * circuits;
	struct stored_requests *entries;

	if (circuits <= store->size)
		return true;
	entries = malloc(size * sizeof(*entries));
	if (!entries)
		return false;
	if (store->touched)
		memcpy(entries, store->entries, store->touched * sizeof(*entries));
	free(store->entries);
	store->entries = entries;
	store->size = size;
	return true;
}

void request_store_free(struct request_store *store)
{
	free(store->entries);
	*store = (struct request_store){ 0 };
}

static void give_up(struct request_store *store, uint16_t handle)
{
	if (!handle || --store->entries[handle - 1].users)
		return;
	store->entries[handle - 1].next_vacant = store->vacant;
	store->vacant = handle;
}

static bool holds(const struct request_store *store, uint16_t handle, const struct requests *value)
{
	return !memcmp(request_store_get(store, handle), value, sizeof(*value));
}

uint16_t request_store_replace(struct request_store *store, uint16_t handle,
			       const struct requests *value, uint16_t likely)
{
	give_up(store, handle);
	if (holds(store, 0, value))
		return 0;
	if (holds(store, likely, value)) {
		store->entries[likely - 1].users++;
		return likely;
	}
	handle = store->vacant;
	if (handle)
		store->vacant = store->entries[handle - 1].next_vacant;
	else
		handle = ++store->touched;
	store->entries[handle - 1] = (struct stored_requests){ .value = *value, .users = 1 };
	return handle;
}
