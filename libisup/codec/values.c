// SPDX-License-Identifier: LGPL-2.1-or-later
/* The values of fields: as lists for their names, and as tables for screening. */
#include "values.h"
#include "codec.h"

/* clang-format off */
#define USED(value, name) { name, value, true }
#define OTHER(value, name) { name, value, false }
#define VALUES(list, ...) const struct isup_value list[] = { __VA_ARGS__, { NULL, 0, false } }
#include "values.def"

#define USED(value, name) [value] = true
#define OTHER(value, name) [value] = false
#define VALUES(list, ...) const bool list##_used[UINT8_MAX + 1] = { __VA_ARGS__ }
#include "values.def"
/* clang-format on */

const char *isup_value_name(enum isup_field field, unsigned int value)
{
	const struct field_row *row = field_row(field);

	for (const struct isup_value *v = row ? row->spec.values : NULL; v && v->name; v++)
		if (v->value == value)
			return v->name;
	return NULL;
}

/* C.3.10 e: the last cause of a class is the unspecified one, and the first two classes are one. */
enum isup_cause cause_class_default(unsigned int cause)
{
	const unsigned int within_class = 0x0f;

	if (cause < ISUP_CAUSE_NORMAL_UNSPECIFIED)
		return ISUP_CAUSE_NORMAL_UNSPECIFIED;
	return cause < ISUP_CAUSE_INTERWORKING ? cause | within_class : ISUP_CAUSE_INTERWORKING;
}

const char *isup_cause_name(unsigned int cause)
{
	const char *name = isup_value_name(ISUP_F_CAUSE, cause);

	return name ? name : isup_value_name(ISUP_F_CAUSE, cause_class_default(cause));
}
