/* SPDX-License-Identifier: GPL-2.0-or-later */
/* Instants as text. */
#ifndef BASE_WALL_TIME_H
#define BASE_WALL_TIME_H

#include "base/timer.h"

#define WALL_TIME_SIZE 32

/* Microseconds since 1970, as UTC in ISO 8601. Like stpcpy(), it returns the place of the NUL. */
char *wall_time_write(char *text, usec_t time);

#endif
