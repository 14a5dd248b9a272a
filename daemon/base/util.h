/* SPDX-License-Identifier: GPL-2.0-or-later */
/* Small things that every part uses. */
#ifndef BASE_UTIL_H
#define BASE_UTIL_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>
#include <sys/param.h> /* MIN and MAX */

#define ARRAY_SIZE(array) (sizeof(array) / sizeof((array)[0]))
#define container_of(pointer, type, member) ((type *)((char *)(pointer)-offsetof(type, member)))
#define UNUSED __attribute__((unused))
#define PRINTF(format_index, first) __attribute__((format(printf, format_index, first)))

/* Zeroed memory. Running out ends the process: these are for set-up, never for the call path. */
void *xcalloc(size_t count, size_t size) __attribute__((returns_nonnull));
void *xreallocarray(void *old, size_t count, size_t size) __attribute__((returns_nonnull));
/* Makes room for one more element in an array that has only ever grown this way. */
void *xgrow(void *array, size_t count, size_t size) __attribute__((returns_nonnull));
char *xstrdup(const char *text) __attribute__((returns_nonnull));
char *xasprintf(const char *format, ...) PRINTF(1, 2) __attribute__((returns_nonnull));

/* Why something was refused, in words for the operator. */
struct error {
	char text[512];
};

void error_set(struct error *error, const char *format, ...) PRINTF(2, 3);
/* Yields false, so that a refusal is one line: return refuse(error, ...). */
#define refuse(error, ...) (error_set(error, __VA_ARGS__), false)

#endif
