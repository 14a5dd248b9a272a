/* SPDX-License-Identifier: GPL-2.0-or-later */
/*
 * Simulated time for fuzzing. sim_run() moves every cable each millisecond. Here a cable moves only
 * while it has something to carry, so that the minutes of a protocol's timers cost next to nothing.
 * Level 2 is the real engine; its clock, which is the line, stands still meanwhile.
 */
#ifndef FUZZ_CABLES_H
#define FUZZ_CABLES_H

#include "sim/sim.h"

/* Goes on to the next thing that happens, or to the end if that is sooner. */
void cables_step(struct sim *sim, usec_t end);
void cables_run(struct sim *sim, usec_t duration);

#endif
