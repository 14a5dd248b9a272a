/* SPDX-License-Identifier: GPL-2.0-or-later */
/* The command line of ss7test. */
#ifndef SS7TEST_OPTIONS_H
#define SS7TEST_OPTIONS_H

#include <stdio.h>

#include "cli/ss7test/rig.h"

enum action {
	ACTION_LIST,
	ACTION_RUN,
	ACTION_HELP,
	ACTION_VERSION,
};

/* The strings are those of argv, or NULL. */
struct options {
	enum action action;
	const char *sockets[POINT_COUNT];
	const char *bench;
	const char *simulation;
	const char *hook;
	const char *output;
	bool prompt;
	bool tap;
	char **words;
	size_t word_count;
};

bool options_parse(struct options *options, int argc, char **argv, struct error *error);
void print_usage(FILE *file);

#endif
