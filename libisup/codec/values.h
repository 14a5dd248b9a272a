/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The lists of values.def, for the table of parameters. */
#ifndef LIBISUP_VALUES_H
#define LIBISUP_VALUES_H

#include <isup/tables.h>

#define VALUES(list, ...) \
	extern const struct isup_value list[]; \
	extern const bool list##_used[]
#include "values.def"

#endif
