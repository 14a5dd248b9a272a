// SPDX-License-Identifier: GPL-2.0-or-later
/* Initial alignment control (Q.703 7, Figure 9). */
#include "link.h"

#define PROVING_ATTEMPTS 5 /* M of Q.703 10.3.4 */

void mtp2_alignment_start(struct mtp2 *link)
{
	link->state = MTP2_STATE_NOT_ALIGNED;
	if (!link->line_down)
		link_start_timer(link, MTP2_T2);
}

/* One timer runs at a time during alignment. */
static void enter(struct mtp2 *link, enum mtp2_state state, enum mtp2_timer timer)
{
	link->state = state;
	mtp2_timers_stop(link);
	link_start_timer(link, timer);
}

static void prove(struct mtp2 *link)
{
	link->alignment.further_proving = false;
	link->errors.aerm = 0;
	enter(link, MTP2_STATE_PROVING, link->alignment.short_proving ? MTP2_T4E : MTP2_T4N);
}

static void shorten_proving(struct mtp2 *link)
{
	if (link->alignment.short_proving)
		return;
	link->alignment.short_proving = true;
	if (link->state == MTP2_STATE_PROVING)
		prove(link);
}

void mtp2_alignment_emergency(struct mtp2 *link)
{
	link->alignment.emergency = true;
	if (link->state == MTP2_STATE_ALIGNED || link->state == MTP2_STATE_PROVING) {
		link->alignment.sending_sie = true;
		shorten_proving(link);
	}
}

static void status_when_not_aligned(struct mtp2 *link, enum unit_status status)
{
	struct alignment *alignment = &link->alignment;

	if (status != STATUS_O && status != STATUS_N && status != STATUS_E)
		return;
	/* The far end's emergency shortens our proving, but does not change what we send (7.2). */
	alignment->sending_sie = alignment->emergency;
	alignment->short_proving = alignment->emergency || status == STATUS_E;
	enter(link, MTP2_STATE_ALIGNED, MTP2_T3);
}

static void status_when_aligned(struct mtp2 *link, enum unit_status status)
{
	if (status == STATUS_E)
		shorten_proving(link);

	if (status == STATUS_OS) {
		mtp2_fail(link, MTP2_REASON_RECEIVED_SIOS);
	} else if (link->state == MTP2_STATE_PROVING) {
		if (status == STATUS_O)
			enter(link, MTP2_STATE_ALIGNED, MTP2_T3);
	} else if (status == STATUS_N || status == STATUS_E) {
		link->alignment.aborted = 0;
		prove(link);
	}
}

void mtp2_alignment_status(struct mtp2 *link, enum unit_status status)
{
	if (link->state == MTP2_STATE_NOT_ALIGNED)
		status_when_not_aligned(link, status);
	else if (link->state != MTP2_STATE_OUT_OF_SERVICE)
		status_when_aligned(link, status);
}

void mtp2_proving_abort(struct mtp2 *link)
{
	link->counters[MTP2_PROVINGS_ABORTED]++;
	link->alignment.further_proving = true;
	if (++link->alignment.aborted == PROVING_ATTEMPTS)
		mtp2_fail(link, MTP2_REASON_PROVING_FAILED);
}

/* An aborted period starts again with the next good unit, or else when it runs out (10.3.3). */
void mtp2_proving_resume(struct mtp2 *link)
{
	if (link->alignment.further_proving)
		prove(link);
}

void mtp2_proving_ended(struct mtp2 *link)
{
	if (link->alignment.further_proving)
		prove(link);
	else
		mtp2_alignment_complete(link);
}
