/* SPDX-License-Identifier: GPL-2.0-or-later */
/* Where a test keeps saved circuits, and a digest by which two runs are compared. */
#ifndef TESTS_SHELF_H
#define TESTS_SHELF_H

#include <isup/saving.h>

struct shelved {
	bool stale; /* the relation has said that it may have changed */
	size_t length;
	uint8_t octets[ISUP_SAVED_MAX];
};

static inline void digest_add(uint64_t *digest, const void *octets, size_t length)
{
	for (size_t i = 0; i < length; i++)
		*digest = (*digest ^ ((const uint8_t *)octets)[i]) * UINT64_C(0x100000001b3);
}

#endif
