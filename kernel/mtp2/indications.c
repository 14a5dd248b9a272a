// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * The one queue to level 3. It cannot overflow, however long level 3 leaves it unread:
 *
 *  - received MSUs stop at RECEIVE_LIMIT, and the far end keeps the rest;
 *  - START and the retrievals are refused unless there is room for all that they can lead to;
 *  - a condition that keeps coming and going is summed up until there is room again.
 */
#include "link.h"

/* What an indication keeps in the header of its record. */
enum indication_octet {
	INDICATION_TYPE,
	INDICATION_REASON,
	INDICATION_BSNT,
};

#define OWED_MAX 2

/*
 * Kept for what cannot wait: the end of a retrieval, coming into service, and going out of it with
 * the changes that are still owed for two conditions.
 */
#define RESERVE ((3 + 2 * OWED_MAX) * RECORD_SIZE(0))

bool mtp2_can_indicate(const struct mtp2 *link, uint32_t size)
{
	return ring_room(&link->indications.ring) >= size + RESERVE;
}

bool mtp2_can_deliver(const struct mtp2 *link)
{
	return link->indications.backlog + RECORD_SIZE(MTP2_MSU_MAX) <= RECEIVE_LIMIT &&
	       mtp2_can_indicate(link, RECORD_SIZE(MTP2_MSU_MAX));
}

static uint8_t *push(struct mtp2 *link, enum mtp2_indication_type type, const uint8_t *msu,
		     size_t length)
{
	uint8_t *header = ring_push(&link->indications.ring, msu, length)->unit;

	header[INDICATION_TYPE] = type;
	header[INDICATION_REASON] = MTP2_REASON_NONE;
	header[INDICATION_BSNT] = 0;
	return header;
}

void mtp2_indicate(struct mtp2 *link, enum mtp2_indication_type type, const uint8_t *msu,
		   size_t length)
{
	push(link, type, msu, length);
	if (type == MTP2_MSU)
		link->indications.backlog += RECORD_SIZE(length);
}

static void tell(struct mtp2 *link, struct condition *condition, enum mtp2_indication_type begins,
		 enum mtp2_indication_type ends)
{
	for (; condition->owed; condition->owed--) {
		condition->told = !condition->told;
		push(link, condition->told ? begins : ends, NULL, 0);
	}
}

static void tell_changes(struct mtp2 *link)
{
	struct indications *indications = &link->indications;

	tell(link, &indications->remote_outage, MTP2_REMOTE_OUTAGE, MTP2_REMOTE_RECOVERED);
	tell(link, &indications->congestion, MTP2_CONGESTION_ONSET, MTP2_CONGESTION_ABATED);
}

static void tell_changes_if_room(struct mtp2 *link)
{
	if (mtp2_can_indicate(link, 2 * OWED_MAX * RECORD_SIZE(0)))
		tell_changes(link);
}

/* Three changes amount to one. Two do not amount to none: an outage waits for level 3's answer. */
void mtp2_indicate_change(struct mtp2 *link, struct condition *condition)
{
	condition->owed = condition->owed % OWED_MAX + 1;
	tell_changes_if_room(link);
}

void mtp2_indicate_out_of_service(struct mtp2 *link, enum mtp2_reason reason)
{
	uint8_t *header;

	tell_changes(link);
	/* A remote outage ends with the link, and not by a recovery. */
	link->indications.remote_outage.told = false;
	header = push(link, MTP2_OUT_OF_SERVICE, NULL, 0);
	header[INDICATION_REASON] = reason;
	header[INDICATION_BSNT] = link->rx.accepted;
}

bool mtp2_has_indication(const struct mtp2 *link)
{
	return link->indications.ring.used;
}

bool mtp2_peek(struct mtp2 *link, struct mtp2_indication *indication)
{
	const struct ring *ring = &link->indications.ring;
	const struct record *record = ring_record(ring, ring->head);

	if (!ring->used)
		return false;
	*indication = (struct mtp2_indication){
		.type = record->unit[INDICATION_TYPE],
		.reason = record->unit[INDICATION_REASON],
		.bsnt = record->unit[INDICATION_BSNT],
		.length = record_length(record),
		.msu = record->unit + UNIT_HEADER,
	};
	return true;
}

void mtp2_consume(struct mtp2 *link)
{
	struct indications *indications = &link->indications;
	struct mtp2_indication oldest;

	if (!mtp2_peek(link, &oldest))
		return;
	if (oldest.type == MTP2_MSU)
		indications->backlog -= RECORD_SIZE(oldest.length);
	ring_pop(&indications->ring);
	tell_changes_if_room(link);
	mtp2_busy_review(link);
}
