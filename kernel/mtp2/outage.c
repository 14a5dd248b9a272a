// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * Processor outage control (Q.703 8, Figure 10). MSUs go out again once neither end has an outage
 * and level 3 has said whether to keep the old ones. They are accepted whenever our own level 3 is
 * there, since a Blue Book far end resumes without waiting for anyone.
 */
#include "link.h"

static void suspend(struct mtp2 *link)
{
	link->state = MTP2_STATE_PROCESSOR_OUTAGE;
	link->outage.may_resume = false;
	link_stop_timer(link, MTP2_T6);
	link_stop_timer(link, MTP2_T7);
}

static void try_to_resume(struct mtp2 *link)
{
	if (link->outage.local || link->outage.remote || !link->outage.may_resume)
		return;
	link->state = MTP2_STATE_IN_SERVICE;
	if (link->tx.retained)
		link_start_timer(link, MTP2_T7);
}

bool mtp2_local_outage(struct mtp2 *link)
{
	if (link->outage.local)
		return false;
	link->outage.local = true;
	link->counters[MTP2_LOCAL_OUTAGES]++;
	if (link_is_up(link))
		suspend(link);
	else if (link->state == MTP2_STATE_ALIGNED_READY)
		link->state = MTP2_STATE_ALIGNED_NOT_READY;
	return true;
}

bool mtp2_local_recovered(struct mtp2 *link)
{
	if (!link->outage.local)
		return false;
	link->outage.local = false;
	if (link_is_up(link))
		try_to_resume(link);
	else if (link->state == MTP2_STATE_ALIGNED_NOT_READY)
		link->state = MTP2_STATE_ALIGNED_READY;
	return true;
}

void mtp2_remote_outage(struct mtp2 *link)
{
	if (link->outage.remote)
		return;
	link->outage.remote = true;
	link->counters[MTP2_REMOTE_OUTAGES]++;
	suspend(link);
	mtp2_indicate_change(link, &link->indications.remote_outage);
}

void mtp2_remote_recovered(struct mtp2 *link)
{
	link->outage.remote = false;
	mtp2_indicate_change(link, &link->indications.remote_outage);
	try_to_resume(link);
}

bool mtp2_outage_continue(struct mtp2 *link)
{
	if (link->state != MTP2_STATE_PROCESSOR_OUTAGE)
		return false;
	link->outage.may_resume = true;
	try_to_resume(link);
	return true;
}

bool mtp2_outage_flush(struct mtp2 *link)
{
	if (link->state != MTP2_STATE_PROCESSOR_OUTAGE)
		return false;
	mtp2_transmission_flush(link);
	return mtp2_outage_continue(link);
}
