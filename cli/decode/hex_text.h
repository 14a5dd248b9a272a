/* SPDX-License-Identifier: GPL-2.0-or-later */
/* Messages in hex, as people paste them from logs, source code and hex dumps. */
#ifndef DECODE_HEX_TEXT_H
#define DECODE_HEX_TEXT_H

#include "base/util.h"

#define PASTED_MAX 512

struct pasted {
	uint8_t octets[PASTED_MAX];
	size_t length;
};

/* Adds the octets of one line. */
bool paste_line(struct pasted *pasted, const char *line, struct error *error);
/* Whether it is a hex dump's line that carries on from the octets so far. */
bool line_continues(const struct pasted *pasted, const char *line);

#endif
