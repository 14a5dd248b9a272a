/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The inside of the codec, and what the procedures use of it beyond the public interface. */
#ifndef LIBISUP_CODEC_H
#define LIBISUP_CODEC_H

#include <isup/message.h>
#include <isup/tables.h>

#include "../util.h"

#define CODE_COUNT 256
#define PARAMETER_MAX 255
/* In a message's store, as in an optional part, a parameter is its code, its length, its value. */
#define PARAMETER_HEADER 2
/* Set in the last octet of a group (C.3.10 a). */
#define EXTENSION_BIT 0x80
/* In the first octet of a number (C.3.7 a). */
#define ODD_BIT 0x80
#define FIELD_INDEX(field) ((field)&0xff)

struct field_row {
	struct isup_field_spec spec;
	uint8_t initial;   /* in a new parameter */
	uint8_t odd_octet; /* of digits: the one with the odd/even indicator */
};

struct parameter_row {
	struct isup_parameter_spec spec;
	const struct field_row *fields;
	uint8_t extended_octets; /* leading octets that have an extension bit */
};

extern const struct parameter_row parameter_rows[CODE_COUNT];

static inline const struct field_row *field_row(enum isup_field field)
{
	const struct parameter_row *row = ROW(parameter_rows, ISUP_FIELD_PARAMETER((size_t)field));

	if (!row || FIELD_INDEX(field) >= row->spec.field_count)
		return NULL;
	return &row->fields[FIELD_INDEX(field)];
}

static inline bool code_listed(const isup_code_list *list, uint8_t code)
{
	while (*list && *list != code)
		list++;
	return *list;
}

/* Copies no more than is in use. */
static inline void message_copy(struct isup_message *to, const struct isup_message *from)
{
	memcpy(to, from, offsetof(struct isup_message, store) + from->used);
}

/* A message with no parameters at all. */
static inline void message_start(struct isup_message *message, uint8_t type, uint16_t cic)
{
	message->cic = cic;
	message->type = type;
	message->trailing = 0;
	message->used = 0;
}

/* NULL if the value has no name. */
const struct isup_value *value_row(enum isup_field field, unsigned int value);
/* The cause that stands for the whole class of this one. */
enum isup_cause cause_class_default(unsigned int cause);

/* Gives a parameter of the message a new length, padding with zeros. NULL if there is no room. */
uint8_t *parameter_resize(struct isup_message *message, const struct isup_parameter *parameter,
			  size_t length);
/* Removes the parameter that a walk has reached, in such a way that the walk can go on. */
void parameter_drop(struct isup_message *message, struct isup_parameter *parameter);
/* Returns the length of the default value. */
size_t parameter_defaults(uint8_t code, uint8_t value[PARAMETER_MAX]);
bool parameter_last(const struct isup_message *message, uint8_t code,
		    struct isup_parameter *parameter);

/* Where a field starts in this value of its parameter. */
size_t field_offset(const struct isup_parameter *parameter, enum isup_field field);
void field_write(uint8_t *octets, const struct isup_field_spec *spec, unsigned int value);
/*
 * Makes room for writing a field of "length" octets, at which the parameter ends if "last" is set.
 * Returns the field's first octet, or NULL if it does not fit.
 */
uint8_t *field_open(struct isup_message *message, enum isup_field field, size_t length, bool last);

/* Whether a called or subsequent number ends with ST. */
bool ends_with_st(const struct isup_message *message, enum isup_field digits);
/* Makes the filler of an odd number of digits 0000. */
void clear_filler(struct isup_message *message, const struct isup_parameter *number,
		  enum isup_field digits);

#endif
