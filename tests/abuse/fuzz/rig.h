/* SPDX-License-Identifier: GPL-2.0-or-later */
/* ss7test's simulated points. Its headers and the daemon's cannot be included in one file. */
#ifndef FUZZ_RIG_H
#define FUZZ_RIG_H

#include "cli/ss7test/rig.h"

/* The points of the ISUP suites, or of the TUP one. */
struct rig rig_for_sheets(bool isup);

#endif
