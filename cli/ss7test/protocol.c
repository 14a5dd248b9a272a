// SPDX-License-Identifier: GPL-2.0-or-later
/* The user parts that sheets can be written for. */
#include "cli/ss7test/protocol.h"

#include "base/parse.h"

static const struct protocol *const protocols[] = { &protocol_isup, &protocol_tup };

const struct protocol *protocol_named(const char *name, struct error *error)
{
	const char *names[ARRAY_SIZE(protocols) + 1] = { 0 };
	uint32_t index;

	for (size_t i = 0; i < ARRAY_SIZE(protocols); i++)
		names[i] = protocols[i]->name;
	return parse_choice(name, names, &index, error) ? protocols[index] : NULL;
}
