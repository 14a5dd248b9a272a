/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Small things that the whole library uses. */
#ifndef LIBISUP_UTIL_H
#define LIBISUP_UTIL_H

#include <string.h>

#include <isup/result.h>

#define ARRAY_SIZE(array) (sizeof(array) / sizeof((array)[0]))
#define container_of(pointer, type, member) ((type *)((char *)(pointer)-offsetof(type, member)))

/* An element of a table, or NULL past its end. */
#define ROW(table, index) ((size_t)(index) < ARRAY_SIZE(table) ? &(table)[index] : NULL)
#define NAME(table, index) ((size_t)(index) < ARRAY_SIZE(table) ? (table)[index] : NULL)

/* Returns the result, and words it if anyone asks. */
__attribute__((format(printf, 3, 4))) enum isup_result explain(struct isup_error *error,
							       enum isup_result result,
							       const char *format, ...);

/*
 * Reads a struct that starts with its size, from a program built for any version. What it lacks is
 * zero; what we lack must be zero, or the program would count on something that is not done.
 */
static inline bool copy_in(void *ours, size_t our_size, const void *theirs)
{
	const size_t their_size = *(const size_t *)theirs;

	/* The usual case, in which the compiler knows how much to copy. */
	if (their_size == our_size) {
		memcpy(ours, theirs, our_size);
		return true;
	}
	if (their_size < sizeof(size_t))
		return false;
	for (size_t i = our_size; i < their_size; i++)
		if (((const uint8_t *)theirs)[i])
			return false;
	memset(ours, 0, our_size);
	memcpy(ours, theirs, their_size < our_size ? their_size : our_size);
	return true;
}

/* Fills in as much of such a struct as the program has room for. */
static inline enum isup_result copy_out(void *theirs, const void *ours, size_t our_size)
{
	const size_t their_size = *(const size_t *)theirs;

	if (their_size < sizeof(size_t))
		return ISUP_ERR_INVALID;
	if (their_size == our_size) {
		memcpy(theirs, ours, our_size);
	} else {
		memset(theirs, 0, their_size);
		memcpy(theirs, ours, their_size < our_size ? their_size : our_size);
	}
	*(size_t *)theirs = their_size;
	return ISUP_OK;
}

#endif
