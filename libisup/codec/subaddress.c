// SPDX-License-Identifier: LGPL-2.1-or-later
/* Subaddresses, among the Q.931 information elements of the access transport (Q.767 4.1.9). */
#include "codec.h"

/* An element whose identifier has this bit is that octet alone (Q.931 4.5.1). */
#define SINGLE_OCTET 0x80
#define ELEMENT_HEADER 2

/* The content is not checked (4.3.2): an element that overruns takes in all that is left. */
static size_t element_size(const struct isup_parameter *transport, size_t at)
{
	const size_t left = transport->length - at;

	if (transport->value[at] & SINGLE_OCTET)
		return 1;
	if (left < ELEMENT_HEADER || transport->value[at + 1] > left - ELEMENT_HEADER)
		return left;
	return ELEMENT_HEADER + transport->value[at + 1];
}

const uint8_t *isup_get_subaddress(const struct isup_message *message, enum isup_subaddress which,
				   size_t *length)
{
	struct isup_parameter transport = { 0 };

	isup_find(message, ISUP_P_ACCESS_TRANSPORT, &transport);
	for (size_t at = 0, size; at < transport.length; at += size) {
		const uint8_t *element = transport.value + at;

		size = element_size(&transport, at);
		if (element[0] == which && size > ELEMENT_HEADER &&
		    element[1] == size - ELEMENT_HEADER) {
			*length = element[1];
			return element + ELEMENT_HEADER;
		}
	}
	return NULL;
}

/* Copies the elements whose identifiers lie in a range, and returns their size. */
static size_t copy_elements(uint8_t *to, const struct isup_parameter *transport, unsigned int first,
			    unsigned int last)
{
	size_t used = 0;

	for (size_t at = 0, size; at < transport->length; at += size) {
		size = element_size(transport, at);
		if (transport->value[at] >= first && transport->value[at] <= last) {
			memcpy(to + used, transport->value + at, size);
			used += size;
		}
	}
	return used;
}

/* Q.931 wants elements in the order of their identifiers. */
enum isup_result isup_set_subaddress(struct isup_message *message, enum isup_subaddress which,
				     const uint8_t *octets, size_t length)
{
	uint8_t value[PARAMETER_MAX + ELEMENT_HEADER + 1 + ISUP_SUBADDRESS_MAX];
	struct isup_parameter transport = { 0 };
	size_t used;

	if (!which || which >= SINGLE_OCTET)
		return ISUP_ERR_INVALID;
	if (length > 1 + ISUP_SUBADDRESS_MAX)
		return ISUP_ERR_TOO_LONG;
	isup_find(message, ISUP_P_ACCESS_TRANSPORT, &transport);
	used = copy_elements(value, &transport, 0, which - 1);
	if (length) {
		value[used++] = which;
		value[used++] = length;
		memcpy(value + used, octets, length);
		used += length;
	}
	used += copy_elements(value + used, &transport, which + 1, UINT8_MAX);
	if (!length && used == transport.length)
		return ISUP_OK;
	if (used)
		return isup_put(message, ISUP_P_ACCESS_TRANSPORT, value, used);
	isup_remove(message, ISUP_P_ACCESS_TRANSPORT);
	return ISUP_OK;
}
