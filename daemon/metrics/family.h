/* SPDX-License-Identifier: GPL-2.0-or-later */
/* Writes one family of metrics: its HELP and TYPE lines, and then its samples. */
#ifndef METRICS_FAMILY_H
#define METRICS_FAMILY_H

#include <stdio.h>

#include "base/util.h"

struct family {
	FILE *out;
	char name[128];
	double scale;
};

/* The name is ss7_PREFIX_NAME. Counters get "_total", and milliseconds become seconds. */
struct family gauge_family(FILE *out, const char *prefix, const char *name, const char *meaning);
struct family counter_family(FILE *out, const char *prefix, const char *name, const char *meaning);

/* The labels' values are names from the configuration, which need no escapes. */
void family_sample(const struct family *family, uint64_t value, const char *labels, ...)
	PRINTF(3, 4);

#endif
