/* SPDX-License-Identifier: GPL-2.0-or-later */
/*
 * Numbered traffic, and a ledger that follows each message from node to link to node. A duplicate
 * or a reordering fails the test on the spot. The ledger sees only what crosses level 3's borders.
 */
#ifndef LEVEL3_LEDGER_H
#define LEVEL3_LEDGER_H

#include "sim.h"

struct ledger_totals {
	size_t sent;
	size_t refused;
	size_t delivered;
	size_t lost_in_link;  /* sent on a link whose changeover had no FSN from the far end */
	size_t lost_no_route; /* came to a node that had no way to send it on */
	size_t unexplained;
	size_t handshakes; /* retrievals with an FSN */
	size_t retrieved;  /* numbered messages that came back from level 2 */
};

#define BRISK MILLISECONDS(100) /* on all SLS values, about a third of what a link carries */

enum mtp3_result send_numbered(struct node *from, point_code_t to, uint8_t sls);
/* One message on each of the SLS values, every interval. */
void start_traffic(struct node *from, point_code_t to, uint16_t sls_set, usec_t interval);
void stop_traffic(void);

/* Whatever has not been delivered by now counts as lost. */
struct ledger_totals ledger_totals(void);
size_t delivered(void);
/* Stops the traffic, and fails unless all was accepted and arrives. */
void assert_nothing_lost(void);
/* Runs for a while, and gives the SLS values of the numbered traffic that came in at the end. */
uint16_t sls_now_on(struct end *end);

/* Fails unless the end has no traffic for that long, and then has some. */
#define assert_held_for(duration, end) \
	do { \
		size_t seen_ = (end)->traffic_seen; \
\
		run((duration)-SLACK); \
		assert_int_equal((end)->traffic_seen, seen_); \
		run_until((end)->traffic_seen > seen_, 3 * SLACK); \
	} while (0)

/* For the simulation itself. */
void ledger_begin(void);
void ledger_tap(struct end *end);
void ledger_delivered(const uint8_t *data);
void ledger_route_lost(const struct node *node, point_code_t destination);
/* Notes an MSU that came in at an end. False if it is not numbered traffic. */
bool ledger_arrived(struct end *end, const uint8_t *msu, size_t length);

#endif
