/* SPDX-License-Identifier: GPL-2.0-or-later */
/* ITU signalling point codes: 14 bits, written in decimal or as zone-area-point (Q.708). */
#ifndef BASE_POINT_CODE_H
#define BASE_POINT_CODE_H

#include "base/util.h"

typedef uint16_t point_code_t;

#define POINT_CODE_MAX 16383

struct point_code_text {
	char text[24];
};

bool point_code_parse(const char *text, point_code_t *code, struct error *error);
struct point_code_text point_code_format(point_code_t code, bool with_decimal);

/* "3-115-6", and for people "3-115-6 (7070)". Each lasts until the end of the full expression. */
#define PC_SHORT(code) (point_code_format(code, false).text)
#define PC(code) (point_code_format(code, true).text)

#endif
