// SPDX-License-Identifier: GPL-2.0-or-later
/* Keeps text from the wire, from files and from hooks from being taken for anything but text. */
#include <stdarg.h>

#include "cli/ss7test/report.h"

#define REPLACEMENT "\xef\xbf\xbd"

/* The length of the character in UTF-8, or 0 if it is a control or not allowed in XML. */
static size_t printable_length(const uint8_t *text)
{
	static const uint32_t least[] = { 0, 0x20, 0xa0, 0x800, 0x10000 };
	const size_t length = text[0] < 0x7f ? 1 :
			      text[0] < 0xc0 ? 0 :
			      text[0] < 0xe0 ? 2 :
			      text[0] < 0xf0 ? 3 :
			      text[0] < 0xf8 ? 4 :
					       0;
	uint32_t character = length == 1 ? text[0] : text[0] & 0x7f >> length;

	for (size_t i = 1; i < length; i++) {
		if ((text[i] & 0xc0) != 0x80)
			return 0;
		character = character << 6 | (text[i] & 0x3f);
	}
	if (character < least[length] || character > 0x10ffff || (character & ~0x7ffU) == 0xd800 ||
	    (character | 1) == 0xffff)
		return 0;
	return length;
}

static void put_text(FILE *file, const char *text, bool markup)
{
	for (size_t length; *text; text += length ? length : 1) {
		length = printable_length((const uint8_t *)text);
		if (markup && strchr("<>&\"'\n", *text))
			fprintf(file, "&#%d;", *text);
		else if (length)
			fwrite(text, 1, length, file);
		else
			fputs(*text == '\n' ? " " : REPLACEMENT, file);
	}
}

void put_plain(FILE *file, const char *text)
{
	put_text(file, text, false);
}

void put_markup(FILE *file, const char *format, ...)
{
	va_list arguments;

	va_start(arguments, format);
	for (; *format; format++) {
		if (*format != '%') {
			fputc(*format, file);
		} else if (*++format == 's') {
			put_text(file, va_arg(arguments, const char *), true);
		} else {
			fprintf(file, "%zu", va_arg(arguments, size_t));
			format++;
		}
	}
	va_end(arguments);
}
