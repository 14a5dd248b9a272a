// SPDX-License-Identifier: GPL-2.0-or-later
/* Finds the octets among what is pasted with them. */
#include "cli/decode/hex_text.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>

#include "base/parse.h"

#define HEX_DIGITS "0123456789abcdefABCDEF"
#define OFFSET_DIGITS_MIN 4
#define OFFSET_DIGITS_MAX 8

/* A dump's line starts with an offset, which is set apart by a colon or by two blanks. */
static bool has_offset(const char *line, size_t offset)
{
	const size_t digits = strspn(line, HEX_DIGITS);

	return digits >= OFFSET_DIGITS_MIN && digits <= OFFSET_DIGITS_MAX &&
	       strtoul(line, NULL, 16) == offset &&
	       (!strncmp(line + digits, "  ", 2) || !strncmp(line + digits, ": ", 2));
}

bool line_continues(const struct pasted *pasted, const char *line)
{
	return pasted->length && has_offset(line, pasted->length);
}

/* Leaves out the offset and the column of characters. Within the hex, at most two blanks meet. */
static char *dump_octets(char *line)
{
	const size_t digits = strspn(line, HEX_DIGITS);
	char *octets = line + digits + strspn(line + digits, ": ");
	char *end = strstr(octets, line[digits] == ':' ? "  " : "   ");

	if (end)
		*end = '\0';
	octets[strcspn(octets, "|")] = '\0';
	return octets;
}

static void blank_decoration(char *text)
{
	for (char *at = text; *at; at++) {
		if (strchr("0\\", at[0]) && tolower((unsigned char)at[1]) == 'x')
			memset(at, ' ', 2);
		else if (strchr(",-[]{}\"", *at))
			*at = ' ';
	}
}

bool paste_line(struct pasted *pasted, const char *line, struct error *error)
{
	char *copy = xstrdup(line);
	char *text = has_offset(copy, pasted->length) ? dump_octets(copy) : copy;
	size_t length;
	bool good;

	text[strcspn(text, "#")] = '\0';
	blank_decoration(text);
	good = parse_hex(text, pasted->octets + pasted->length, PASTED_MAX - pasted->length,
			 &length, error);
	pasted->length += length;
	free(copy);
	return good;
}
