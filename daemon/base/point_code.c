// SPDX-License-Identifier: GPL-2.0-or-later
/* Reads and writes point codes in both notations. */
#include "base/point_code.h"

#include <stdio.h>
#include <string.h>

#include "base/parse.h"

static const struct {
	const char *name;
	uint8_t bits;
} parts[] = { { "zone", 3 }, { "area", 8 }, { "point", 3 } };

static bool malformed(const char *text, struct error *error)
{
	return refuse(error, "\"%s\" is not a point code: write it as 2-100-1 (3-8-3) or as 4897",
		      text);
}

static bool parse_parts(const char *text, point_code_t *code, struct error *error)
{
	const char *at = text;
	uint32_t whole = 0;

	for (size_t i = 0; i < ARRAY_SIZE(parts); i++) {
		const uint32_t max = (1U << parts[i].bits) - 1;
		uint64_t value;

		if ((i > 0 && !scan_char(&at, '-')) || !scan_number(&at, &value))
			return malformed(text, error);
		if (value > max)
			return refuse(error, "point code %s: the %s has %u bits and is at most %u",
				      text, parts[i].name, parts[i].bits, max);
		whole = whole << parts[i].bits | value;
	}
	if (!scan_end(&at))
		return malformed(text, error);
	*code = whole;
	return true;
}

bool point_code_parse(const char *text, point_code_t *code, struct error *error)
{
	const char *at = text;
	uint64_t value;

	if (strchr(text, '-'))
		return parse_parts(text, code, error);
	if (!scan_number(&at, &value) || !scan_end(&at))
		return malformed(text, error);
	if (value > POINT_CODE_MAX)
		return refuse(error, "point code %s: it has 14 bits and is at most %u (7-255-7)",
			      text, POINT_CODE_MAX);
	*code = value;
	return true;
}

struct point_code_text point_code_format(point_code_t code, bool with_decimal)
{
	struct point_code_text out;
	const int length = snprintf(out.text, sizeof(out.text), "%u-%03u-%u", code >> 11 & 7,
				    code >> 3 & 255, code & 7);

	if (with_decimal)
		snprintf(out.text + length, sizeof(out.text) - length, " (%u)", code);
	return out;
}
