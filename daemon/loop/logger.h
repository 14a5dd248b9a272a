/* SPDX-License-Identifier: GPL-2.0-or-later */
/* The daemon's log: the journal when standard error leads there, and else standard error. */
#ifndef LOOP_LOGGER_H
#define LOOP_LOGGER_H

#include "base/log.h"
#include "base/timer.h"

struct logger {
	struct log log;
	const struct clock *clock;
};

void logger_init(struct logger *logger, const struct clock *clock, enum log_level level);

#endif
