/* SPDX-License-Identifier: GPL-2.0-or-later */
/* Seeded chance: a test calls srandom() first, and then runs the same way every time. */
#ifndef TESTS_CHANCE_H
#define TESTS_CHANCE_H

#include <stdbool.h>
#include <stdlib.h>

static inline unsigned int between(unsigned int low, unsigned int high)
{
	return low + (unsigned int)random() % (high - low + 1);
}

static inline bool one_in(unsigned int count)
{
	return between(1, count) == 1;
}

#endif
