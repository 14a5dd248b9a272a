/* SPDX-License-Identifier: GPL-2.0-or-later */
/* Two whole exchanges, A and B, each with a trunk "far" that has those circuits. */
#ifndef TESTS_ISUP_PAIR_H
#define TESTS_ISUP_PAIR_H

#include "tests/isup/rig.h"

#define TRUNK_TO(destination, circuits) \
	"[trunk far]\nnetwork = net\ndestination = " destination "\ncircuits = " circuits "\n"
#define EXCHANGE_A(circuits) NODE_A TRUNK_TO("2-016-3", circuits)
#define EXCHANGE_B(circuits) NODE_B TRUNK_TO("2-100-1", circuits)
#define WHOLE_E1 "1-15,17-31 on e1"
#define ALL_TO_FAR "[dial any]\ntrunks = far\n"

static struct sim *sim;
static struct sim_client *a, *b;

static inline void start_pair(const char *config_a, const char *config_b, json_int_t circuits)
{
	sim = begin_simulation();
	a = start_node("a", config_a);
	b = start_node("b", config_b);
	await_circuits(a, circuits);
	await_circuits(b, circuits);
}

static inline void start_usual_pair(void)
{
	start_pair(EXCHANGE_A(WHOLE_E1) ALL_TO_FAR, EXCHANGE_B(WHOLE_E1) TEST_LINES, 30);
}

#endif
