/* SPDX-License-Identifier: GPL-2.0-or-later */
/* Two libss7 stacks in one thread, and the calls that libisup's benchmark makes too. */
#ifndef BENCH_LIBSS7_PAIR_H
#define BENCH_LIBSS7_PAIR_H

#define PAIR_CIRCUITS 30
#define PAIR_CALLED "33010001234"
#define PAIR_CALLING "33140000000"

/* Returns when their link is up. */
void libss7_pair_start(void);
/* The count is a multiple of PAIR_CIRCUITS. Ends the program unless all complete. */
void libss7_pair_calls(unsigned int count);

#endif
