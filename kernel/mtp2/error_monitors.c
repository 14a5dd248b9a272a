// SPDX-License-Identifier: GPL-2.0-or-later
/* The signal unit and alignment error rate monitors (Q.703 10.2 and 10.3, Figures 17 and 18). */
#include "link.h"

#define SUERM_THRESHOLD 64U /* T */
#define SUERM_BLOCK 256U    /* D */
#define AERM_NORMAL 4U	    /* Tin */
#define AERM_EMERGENCY 1U   /* Tie */

/* Each block of units, good or bad, forgives one error. */
static void leak(struct error_monitors *errors, unsigned int units)
{
	errors->units += units;
	if (errors->units >= SUERM_BLOCK) {
		errors->suerm -= smaller(errors->suerm, errors->units / SUERM_BLOCK);
		errors->units %= SUERM_BLOCK;
	}
}

/* The counts start afresh when proving ends, so the state does not matter here. */
void mtp2_count_good_units(struct mtp2 *link, unsigned int count)
{
	leak(&link->errors, count);
}

/* A unit in error, or HDLC_COUNTED_OCTETS in octet counting. */
void mtp2_count_error(struct mtp2 *link)
{
	struct error_monitors *errors = &link->errors;

	if (link_is_proved(link)) {
		if (++errors->suerm == SUERM_THRESHOLD)
			mtp2_fail(link, MTP2_REASON_SUERM);
		leak(errors, 1);
	} else if (link->state == MTP2_STATE_PROVING && !link->alignment.further_proving) {
		if (++errors->aerm ==
		    (link->alignment.short_proving ? AERM_EMERGENCY : AERM_NORMAL))
			mtp2_proving_abort(link);
	}
}
