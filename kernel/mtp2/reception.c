// SPDX-License-Identifier: GPL-2.0-or-later
/* Reception control for FISUs and MSUs (Q.703 5.2.2, 5.3 and 6.2.2, Figures 14 and 16). */
#include "link.h"

/* A second abnormal value within this many units of the first fails the link. */
#define DOUBTED_UNITS 2

void mtp2_reception_reset(struct mtp2 *link)
{
	link->rx = (struct reception){
		.accepted = SEQUENCE_MAX,
		.bsn = SEQUENCE_MAX,
		.bib = INDICATOR_BIT,
		.fill_in = link->rx.fill_in,
	};
}

/* The rule of two out of three. An abnormal unit is discarded, and so is the one after it. */
static bool is_trusted(struct mtp2 *link, uint8_t *doubt, bool abnormal, enum mtp2_reason reason)
{
	if (!abnormal)
		return !*doubt || !--*doubt;
	if (*doubt)
		mtp2_fail(link, reason);
	*doubt = DOUBTED_UNITS;
	return false;
}

static bool check_bsn(struct mtp2 *link, uint8_t bsn)
{
	const bool abnormal = !link_fsn_in_range(link, bsn);

	link->counters[MTP2_ABNORMAL_BSNS] += abnormal;
	return is_trusted(link, &link->rx.bsn_doubt, abnormal, MTP2_REASON_ABNORMAL_BSN);
}

static bool check_fib(struct mtp2 *link, uint8_t fib)
{
	struct reception *rx = &link->rx;
	const bool abnormal = fib != rx->bib && !rx->nack_unanswered;

	if (fib == rx->bib)
		rx->nack_unanswered = false;
	link->counters[MTP2_ABNORMAL_FIBS] += abnormal;
	return is_trusted(link, &rx->fib_doubt, abnormal, MTP2_REASON_ABNORMAL_FIB);
}

static void ask_for_retransmission(struct mtp2 *link)
{
	link->rx.bib ^= INDICATOR_BIT;
	link->rx.nack_unanswered = true;
	link->counters[MTP2_NACKS_SENT]++;
}

static bool accept_msu(struct mtp2 *link, const uint8_t *msu, size_t length)
{
	struct reception *rx = &link->rx;
	const bool room = mtp2_can_deliver(link);

	if (room) {
		mtp2_indicate(link, MTP2_MSU, msu, length);
		rx->accepted = sequence_next(rx->accepted);
		link->counters[MTP2_MSUS_RECEIVED]++;
		link->counters[MTP2_OCTETS_RECEIVED] += length;
	}
	if (!room || link->indications.backlog >= RECEIVE_ONSET)
		mtp2_busy_begin(link);
	if (!rx->congested)
		rx->bsn = rx->accepted;
	return room;
}

/* Returns whether an MSU went to level 3. */
static bool take_unit(struct mtp2 *link, const uint8_t *unit, size_t length)
{
	const bool basic = link->config.correction == MTP2_CORRECTION_BASIC;
	const uint8_t bsn = unit[UNIT_BACKWARD] & SEQUENCE_MAX;
	const uint8_t fsn = unit[UNIT_FORWARD] & SEQUENCE_MAX;
	struct reception *rx = &link->rx;

	if (!check_bsn(link, bsn) ||
	    (basic && !check_fib(link, unit[UNIT_FORWARD] & INDICATOR_BIT)))
		return false;
	mtp2_traffic_received(link);
	mtp2_transmission_acknowledge(link, bsn, unit[UNIT_BACKWARD] & INDICATOR_BIT);

	if (fsn == rx->accepted || rx->nack_unanswered || link->outage.local)
		return false;
	if (length > UNIT_HEADER && fsn == sequence_next(rx->accepted))
		return accept_msu(link, unit + UNIT_HEADER, length - UNIT_HEADER);
	/* Congestion withholds this too. Any unit after it will show the same gap. */
	if (basic && !rx->congested)
		ask_for_retransmission(link);
	return false;
}

void mtp2_reception_traffic(struct mtp2 *link, const uint8_t *unit, size_t length)
{
	if (link_is_proved(link) && !take_unit(link, unit, length) && length > UNIT_HEADER)
		link->counters[MTP2_MSUS_DISCARDED]++;
}
