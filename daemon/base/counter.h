/* SPDX-License-Identifier: GPL-2.0-or-later */
/* Counters are arrays of uint64_t under an enum, described by a table of these rows. */
#ifndef BASE_COUNTER_H
#define BASE_COUNTER_H

struct counter_spec {
	const char *name; /* lower case with hyphens */
	const char *meaning;
};

#endif
