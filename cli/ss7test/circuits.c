// SPDX-License-Identifier: GPL-2.0-or-later
/* Gives the labels of a sheet their circuits: point A's choice, or else the first that suits. */
#include "cli/ss7test/run.h"

/* The higher point code controls the even circuits (Q.767 D.2.10.1.4, Q.724 2.5). */
bool is_controlled(const struct run *run, int cic)
{
	const bool by_a = (run->header.dpc > run->header.opc) == (cic % 2 == 0);

	return run->sheet->control == CONTROL_EITHER || by_a == (run->sheet->control == CONTROL_A);
}

/* How far beyond its own circuit the sheet reaches with a label. */
static int reach_of(const struct run *run, uint8_t label)
{
	int reach = 0;

	for (size_t i = 0; i < run->sheet->step_count; i++)
		if (run->sheet->steps[i].circuits.label == label)
			reach = MAX(reach, run->sheet->steps[i].circuits.last);
	return reach;
}

int step_cic(const struct run *run, const struct step *step)
{
	const int base = run->progress.cics[step->circuits.label];

	return base == NO_CIC ? NO_CIC : (base + step->circuits.first) % CIC_COUNT;
}

void bind_label(struct run *run, const struct step *step, int cic)
{
	const int base = (cic + CIC_COUNT - step->circuits.first) % CIC_COUNT;

	run->progress.cics[step->circuits.label] = base;
	for (int i = reach_of(run, step->circuits.label); i >= 0; i--) {
		run->progress.uses[(base + i) % CIC_COUNT].claimed = true;
		run->progress.uses[(base + i) % CIC_COUNT].to_reset = true;
	}
}

static bool suits(const struct run *run, int base, int reach)
{
	for (int cic = base; cic <= base + reach; cic++)
		if (arrangement_index(run->arrangement, cic) < 0 || run->progress.uses[cic].claimed)
			return false;
	return is_controlled(run, base);
}

int need_cic(struct run *run, const struct step *step)
{
	const struct number_list *cics = &run->arrangement->cics;
	const int reach = reach_of(run, step->circuits.label);
	struct error why;

	for (size_t i = 0; step_cic(run, step) == NO_CIC && i < cics->count; i++)
		if (suits(run, cics->values[i], reach))
			bind_label(run, step, cics->values[i] + step->circuits.first);
	if (step_cic(run, step) == NO_CIC) {
		error_set(&why, "the bench has too few circuits: %c needs %d in a row",
			  'a' + step->circuits.label, reach + 1);
		give_up(run, step, why.text);
	}
	return step_cic(run, step);
}
