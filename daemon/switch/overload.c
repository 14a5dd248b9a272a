// SPDX-License-Identifier: GPL-2.0-or-later
/* Decides when the switch is overloaded, for automatic congestion control (Q.767 D.2.12.2). */
#include "switch/internal.h"

#define PERCENT 100

/* Shares of the room for calls in set-up. They overlap, so that the level does not flap. */
static const struct {
	uint8_t least, most;
} levels[] = { { 0, 74 }, { 60, 89 }, { 80, PERCENT } };

static const struct alarm_key overloaded = { "calls", "switch", "overload", false };

void overload_review(struct exchange *exchange)
{
	const struct call_pool *pool = &exchange->pool;
	const uint32_t share = pool->setups_used * PERCENT / pool->setup_count;
	struct exchange_observer *observer;
	uint8_t level = exchange->overload;

	while (share > levels[level].most)
		level++;
	while (share < levels[level].least)
		level--;
	if (level == exchange->overload)
		return;
	exchange->overload = level;
	if (level)
		alarm_raise(exchange->host.alarms, overloaded, ALARM_MAJOR,
			    "level %u: the room for %u calls in set-up is running out", level,
			    pool->setup_count);
	else
		alarm_clear(exchange->host.alarms, overloaded);
	list_for_each_entry(observer, &exchange->observers, entry)
		if (observer->overload_changed)
			observer->overload_changed(observer);
}
