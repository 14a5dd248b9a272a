// SPDX-License-Identifier: LGPL-2.1-or-later
/* Finding a field in its parameter, and reading and writing those that are numbers. */
#include <limits.h>

#include "codec.h"

static size_t octets_of(const struct isup_field_spec *spec)
{
	return spec->width > CHAR_BIT ? 2 : 1;
}

static unsigned int largest(const struct isup_field_spec *spec)
{
	return (1U << spec->width) - 1;
}

size_t field_offset(const struct isup_parameter *parameter, enum isup_field field)
{
	const size_t octet = field_row(field)->spec.octet;

	/* Outside Q.767, an octet that names a Recommendation may come before the cause value. */
	if (parameter->code == ISUP_P_CAUSE && octet && parameter->length > 2 &&
	    !(parameter->value[0] & EXTENSION_BIT))
		return octet + 1;
	return octet;
}

int isup_parameter_get(const struct isup_parameter *parameter, enum isup_field field)
{
	const struct field_row *row = field_row(field);
	size_t at;

	if (!row || row->spec.kind != ISUP_KIND_NUMBER ||
	    ISUP_FIELD_PARAMETER(field) != parameter->code)
		return -1;
	at = field_offset(parameter, field);
	if (at + octets_of(&row->spec) > parameter->length)
		return -1;
	if (octets_of(&row->spec) == 2)
		return parameter->value[at] << CHAR_BIT | parameter->value[at + 1];
	return (int)(parameter->value[at] >> row->spec.shift & largest(&row->spec));
}

int isup_get(const struct isup_message *message, enum isup_field field)
{
	struct isup_parameter parameter;

	if (!isup_find(message, ISUP_FIELD_PARAMETER(field), &parameter))
		return -1;
	return isup_parameter_get(&parameter, field);
}

void field_write(uint8_t *octets, const struct isup_field_spec *spec, unsigned int value)
{
	if (octets_of(spec) == 2) {
		octets[0] = value >> CHAR_BIT;
		octets[1] = value & UINT8_MAX;
	} else {
		octets[0] = (octets[0] & ~(largest(spec) << spec->shift)) | value << spec->shift;
	}
}

static bool find_for_writing(const struct isup_message *message, uint8_t code,
			     struct isup_parameter *parameter)
{
	if (parameter_rows[code].spec.repeatable)
		return parameter_last(message, code, parameter);
	return isup_find(message, code, parameter);
}

uint8_t *field_open(struct isup_message *message, enum isup_field field, size_t length, bool last)
{
	const uint8_t code = ISUP_FIELD_PARAMETER(field);
	const uint16_t used = message->used;
	struct isup_parameter parameter;
	uint8_t *value;
	size_t at, end;

	if (!find_for_writing(message, code, &parameter) &&
	    (isup_add(message, code, NULL, 0) || !isup_find(message, code, &parameter)))
		return NULL;
	at = field_offset(&parameter, field);
	end = last || at + length > parameter.length ? at + length : parameter.length;
	value = parameter_resize(message, &parameter, end);
	if (!value) {
		message->used = used;
		return NULL;
	}
	return value + at;
}

enum isup_result isup_set(struct isup_message *message, enum isup_field field, unsigned int value)
{
	const struct field_row *row = field_row(field);
	uint8_t *octets;

	if (!row || row->spec.kind != ISUP_KIND_NUMBER || value > largest(&row->spec))
		return ISUP_ERR_INVALID;
	octets = field_open(message, field, octets_of(&row->spec), false);
	if (!octets)
		return ISUP_ERR_TOO_LONG;
	field_write(octets, &row->spec, value);
	return ISUP_OK;
}
