/* SPDX-License-Identifier: GPL-2.0-or-later */
/* Text files as editors leave them. */
#ifndef BASE_ENCODING_H
#define BASE_ENCODING_H

#include "base/util.h"

/* The file's text, however an editor saved it, with "\n" ending lines. The caller frees it. */
char *decode_text(const uint8_t *octets, size_t length, struct error *error);

#endif
