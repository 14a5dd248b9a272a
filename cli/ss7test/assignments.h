/* SPDX-License-Identifier: GPL-2.0-or-later */
/* Parameters for hooks and operators: "parameter.field=value", or "parameter=absent". */
#ifndef SS7TEST_ASSIGNMENTS_H
#define SS7TEST_ASSIGNMENTS_H

#include <jansson.h>
#include <stdbool.h>

/* A new array of strings. Values that have names may be given by their codes instead. */
json_t *assignments_write(json_t *parameters, bool as_codes);
/* New parameters, as describe_unit() gives them, from lines of text. */
json_t *assignments_read(char *text);

#endif
