// SPDX-License-Identifier: GPL-2.0-or-later
/* A link as its owner sees it: making one, clocking it and asking how it is. */
#include "link.h"

size_t mtp2_size(void)
{
	return sizeof(struct mtp2);
}

void mtp2_init(struct mtp2 *link, const struct mtp2_config *config)
{
	memset(link, 0, offsetof(struct mtp2, transmit_storage));
	link->config = *config;
	link->tx.ring.storage = link->transmit_storage;
	link->tx.ring.size = TRANSMIT_SIZE;
	link->indications.ring.storage = link->indication_storage;
	link->indications.ring.size = INDICATIONS_SIZE;
	mtp2_framer_init(&link->framer);
	mtp2_deframer_init(&link->deframer);
	mtp2_timers_stop(link);
	mtp2_level3_present(link);
	mtp2_transmission_reset(link);
	mtp2_reception_reset(link);
}

void mtp2_set_monitor(struct mtp2 *link, mtp2_monitor_fn *monitor, void *context)
{
	link->monitor = monitor;
	link->monitor_context = context;

	/* A new monitor sees once what each end is repeating. */
	link->tx.fill_in = 0;
	link->rx.fill_in = 0;
	link_stir(link);
}

void mtp2_transmit(struct mtp2 *link, uint8_t *octets, size_t count)
{
	while (count) {
		const size_t stretch = smaller(count, link->due - link->now);

		mtp2_transmission_fill(link, octets, stretch);
		octets += stretch;
		count -= stretch;
		if (link->now >= link->due)
			mtp2_timers_expire(link);
	}
}

static enum mtp2_hearing hearing_now(const struct mtp2 *link)
{
	const struct hearing *hearing = &link->hearing;

	if (link->line_down)
		return MTP2_HEARING_NO_LINE;
	if (link->now >= hearing->unit_until)
		return link->now < hearing->flag_until ? MTP2_HEARING_NO_UNITS :
							 MTP2_HEARING_NO_FLAGS;
	/* A busy far end sends a hundred other units for each SIB. */
	if (hearing->unit == MTP2_HEARING_TRAFFIC && link->now < hearing->sib_until)
		return MTP2_HEARING_SIB;
	return hearing->unit;
}

enum mtp2_state mtp2_get_state(const struct mtp2 *link)
{
	return link->state;
}

void mtp2_get_status(const struct mtp2 *link, struct mtp2_status *status)
{
	memset(status, 0, sizeof(*status));
	status->state = link->state;
	status->last_failure = link->last_failure;
	status->hearing = hearing_now(link);
	status->local_outage = link->outage.local;
	status->remote_outage = link->outage.remote;
	status->transmit_congested = link->tx.congested;
	status->receive_congested = link->rx.congested;
	status->unsent = link->tx.unsent;
	status->unacknowledged = link->tx.retained;
	memcpy(status->counters, link->counters, sizeof(status->counters));
	status->counters[MTP2_IN_SERVICE_MS] += link_ms_in_service(link);
}
