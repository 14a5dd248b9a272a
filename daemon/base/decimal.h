/* SPDX-License-Identifier: GPL-2.0-or-later */
/* Numbers as text for the call path, where printf() would cost more than the rest of the call. */
#ifndef BASE_DECIMAL_H
#define BASE_DECIMAL_H

#include <stdint.h>

/* As "%0*u" with that width, and then like stpcpy(): it returns the place of the NUL. */
static inline char *decimal_write(char *text, uint64_t value, unsigned int width)
{
	unsigned int count = 1;

	for (uint64_t rest = value; rest >= 10; rest /= 10)
		count++;
	if (count < width)
		count = width;
	text[count] = '\0';
	for (unsigned int i = count; i--; value /= 10)
		text[i] = (char)('0' + value % 10);
	return text + count;
}

#endif
