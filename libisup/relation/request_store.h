/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Where circuits keep their requests. Most have none, and those of one group message have the same,
 * so a value is stored once and shared. It is never changed: a circuit takes another in its place.
 */
#ifndef LIBISUP_REQUEST_STORE_H
#define LIBISUP_REQUEST_STORE_H

#include "record.h"

/* No request and no timer, which is what the handle 0 stands for. */
extern const struct requests no_requests;

struct stored_requests {
	struct requests value;
	uint16_t users;
	uint16_t next_vacant;
};

/* Zeroed, it has room for none. */
struct request_store {
	struct stored_requests *entries;
	uint16_t size;
	uint16_t touched; /* those beyond have never been used, and need take no memory */
	uint16_t vacant;  /* the first handle of a chain */
};

/* Makes room for so many circuits to differ. False for lack of memory. */
bool request_store_reserve(struct request_store *store, uint32_t circuits);
void request_store_free(struct request_store *store);
/* Gives up a handle, and returns one for the value. That is "likely", another
 * circuit's, if it holds the same. */
uint16_t request_store_replace(struct request_store *store, uint16_t handle,
			       const struct requests *value, uint16_t likely);

static inline const struct requests *request_store_get(const struct request_store *store,
						       uint16_t handle)
{
	return handle ? &store->entries[handle - 1].value : &no_requests;
}

#endif
