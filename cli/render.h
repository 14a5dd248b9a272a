/* SPDX-License-Identifier: GPL-2.0-or-later */
/* Shows JSON to people: lists as aligned tables, and objects as labelled lines. */
#ifndef CLI_RENDER_H
#define CLI_RENDER_H

#include <jansson.h>

#include "base/util.h"

/*
 * Columns are field names with spaces between, or NULL for all fields. "routes.state" takes the
 * field from each element of the row's list "routes", on a line of its own.
 */
void render_table(const json_t *rows, const char *columns);
void render_object(const json_t *object, int indent);
/* One line of JSON. */
void render_json(const json_t *value);

/*
 * One field as text that is safe for a terminal, which the caller frees. A point code has both its
 * notations, and what is absent is "-".
 */
char *render_field(const json_t *object, const char *key);
/* Whether render_field() shows this field as part of another. */
bool field_is_merged(const char *key);

enum mood {
	MOOD_NONE,
	MOOD_GOOD,
	MOOD_UNEASY,
	MOOD_BAD
};

/* What colour a field's text calls for. */
enum mood mood_of(const char *key, const char *text);

#endif
