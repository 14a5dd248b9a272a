// SPDX-License-Identifier: LGPL-2.1-or-later
/* Cutting traffic for a congested route (Q.767 D.2.11) or an overloaded exchange (D.2.12). */
#include "supervision.h"

/* Q.767 leaves the sizes of the steps to the implementation. */
#define STEPS 10
#define OVERLOAD_MAX 2
#define PERCENT_PER_OVERLOAD_LEVEL 30

bool congestion_refuses(struct isup_trunk *trunk, const struct isup_message *iam)
{
	const unsigned int route = trunk->congestion_step * PERCENT / STEPS;
	const unsigned int exchange = trunk->far_end_overload * PERCENT_PER_OVERLOAD_LEVEL;
	int category;

	if (!route && !exchange)
		return false;
	category = isup_get(iam, ISUP_F_CATEGORY);
	if (category == ISUP_CATEGORY_PRIORITY || category == ISUP_CATEGORY_TEST)
		return false;
	trunk->refusal_credit += route > exchange ? route : exchange;
	if (trunk->refusal_credit < PERCENT)
		return false;
	trunk->refusal_credit -= PERCENT;
	return true;
}

static void set_level(struct isup_trunk *trunk, enum isup_alert_type type, uint8_t *level,
		      unsigned int value)
{
	const struct isup_alert news = {
		.type = type, .cleared = !value, .value = value, .trunk_user = trunk->config.user
	};

	if (*level != value)
		post_alert(trunk->relation, &news);
	*level = value;
}

static void set_step(struct isup_trunk *trunk, unsigned int step)
{
	set_level(trunk, ISUP_ALERT_SIGNALLING_CONGESTION, &trunk->congestion_step, step);
	if (step)
		trunk_timer_start(trunk, TRUNK_T30);
}

void isup_congested(struct isup_relation *relation, isup_time now)
{
	relation->now = now;
	for (struct isup_trunk *trunk = relation->trunks; trunk; trunk = trunk->next) {
		if (deadline_is_set(&trunk->deadlines[TRUNK_T29]))
			continue;
		trunk_timer_start(trunk, TRUNK_T29);
		set_step(trunk, trunk->congestion_step + (trunk->congestion_step < STEPS));
	}
	deliver(relation, ISUP_OK);
}

void congestion_abate(struct isup_trunk *trunk)
{
	set_step(trunk, trunk->congestion_step - 1);
}

void congestion_forget(struct isup_trunk *trunk)
{
	set_step(trunk, 0);
	overload_over(trunk);
}

enum isup_result isup_set_overload(struct isup_relation *relation, unsigned int level)
{
	if (level > OVERLOAD_MAX)
		return ISUP_ERR_INVALID;
	relation->overload = level;
	return ISUP_OK;
}

/* It is the exchange that is overloaded, so all the trunks to it hold back. */
void overload_received(struct isup_trunk *trunk, struct isup_message *rel)
{
	const int level = isup_get(rel, ISUP_F_CONGESTION_LEVEL);

	if (!isup_remove(rel, ISUP_P_CONGESTION) || level < 1 || level > OVERLOAD_MAX)
		return;
	for (trunk = trunk->relation->trunks; trunk; trunk = trunk->next) {
		set_level(trunk, ISUP_ALERT_FAR_END_OVERLOAD, &trunk->far_end_overload, level);
		trunk_timer_start(trunk, TRUNK_TACC);
	}
}

void overload_over(struct isup_trunk *trunk)
{
	set_level(trunk, ISUP_ALERT_FAR_END_OVERLOAD, &trunk->far_end_overload, 0);
}
