// SPDX-License-Identifier: GPL-2.0-or-later
/* The timers of a 64 kbit/s link (Q.703 12.3), and the other things that can be set for one. */
#include "link.h"

#define TIMERS(TIMER) \
	TIMER(MTP2_T1, "t1", "wait for the far end to finish proving", 45000, 40000, 50000) \
	TIMER(MTP2_T2, "t2", "wait for the far end to start aligning", 30000, 5000, 150000) \
	TIMER(MTP2_T3, "t3", "wait for the far end to start proving", 1500, 1000, 2000) \
	TIMER(MTP2_T4N, "t4n", "normal proving period", 8200, 7500, 9500) \
	TIMER(MTP2_T4E, "t4e", "emergency proving period", 500, 400, 600) \
	TIMER(MTP2_T5, "t5", "interval between SIBs", 100, 80, 120) \
	TIMER(MTP2_T6, "t6", "longest congestion of the far end", 5000, 3000, 6000) \
	TIMER(MTP2_T7, "t7", "longest wait for an acknowledgement", 1500, 500, 2000)

#define SPECIFICATION(timer, ...) [timer] = { __VA_ARGS__ },
#define COMPLAINT(timer, name, meaning, usual, low, high) \
	[timer] = name " must be from " #low " to " #high " ms",

const struct mtp2_timer_spec mtp2_timers[MTP2_TIMER_COUNT] = { TIMERS(SPECIFICATION) };
static const char *const timer_complaints[MTP2_TIMER_COUNT] = { TIMERS(COMPLAINT) };

#define PCR_T7_MIN_MS 800

/* N2 is what the line carries in one loop delay (6.4.2): here a satellite hop, with some to spare.
 */
#define DEFAULT_N2 (600 * OCTETS_PER_MS)
#define N2_MAX (SEQUENCE_MAX * MTP2_MSU_MAX)

#define DEFAULT_ONSET (500 * OCTETS_PER_MS)
#define DEFAULT_ABATEMENT (250 * OCTETS_PER_MS)
/* Can be reached even with the retransmission buffer full. */
#define ONSET_MAX 60000

void mtp2_config_defaults(struct mtp2_config *config)
{
	*config = (struct mtp2_config){
		.correction = MTP2_CORRECTION_BASIC,
		.n1 = SEQUENCE_MAX,
		.n2 = DEFAULT_N2,
		.congestion_onset = DEFAULT_ONSET,
		.congestion_abatement = DEFAULT_ABATEMENT,
	};
	for (enum mtp2_timer timer = 0; timer < MTP2_TIMER_COUNT; timer++)
		config->timer_ms[timer] = mtp2_timers[timer].default_ms;
}

const char *mtp2_config_check(const struct mtp2_config *config)
{
	for (enum mtp2_timer timer = 0; timer < MTP2_TIMER_COUNT; timer++) {
		if (config->timer_ms[timer] < mtp2_timers[timer].min_ms ||
		    config->timer_ms[timer] > mtp2_timers[timer].max_ms)
			return timer_complaints[timer];
	}
	if (config->correction != MTP2_CORRECTION_BASIC &&
	    config->correction != MTP2_CORRECTION_PCR)
		return "error correction must be basic or pcr";
	if (config->correction == MTP2_CORRECTION_PCR && config->timer_ms[MTP2_T7] < PCR_T7_MIN_MS)
		return "t7 must be at least 800 ms with pcr";
	if (!config->n1 || config->n1 > SEQUENCE_MAX)
		return "n1 must be from 1 to 127 MSUs";
	if (!config->n2 || config->n2 > N2_MAX)
		return "n2 must be from 1 to 34671 octets";
	if (!config->congestion_onset || config->congestion_onset > ONSET_MAX)
		return "congestion onset must be from 1 to 60000 octets";
	if (config->congestion_abatement >= config->congestion_onset)
		return "congestion abatement must be below congestion onset";
	if (config->hold_ms > MTP2_HOLD_MAX_MS)
		return "hold must be at most an hour";
	if (config->outage_limit_ms > MTP2_HOLD_MAX_MS)
		return "outage limit must be at most an hour";
	return NULL;
}
