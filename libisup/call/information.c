// SPDX-License-Identifier: LGPL-2.1-or-later
/* Asking for the calling number and category after the IAM (Q.764 2.1.6; itu profile). */
#include "call.h"

enum isup_result information_send_inr(struct circuit *c, struct isup_message *message)
{
	enum isup_result result = ISUP_ERR_STATE;

	if (!c->rec.outgoing && c->rec.state != ISUP_CIRCUIT_ANSWERED &&
	    !timer_runs(c, SLOT_SERVICE))
		result = call_transmit(c, message);
	if (!result)
		timer_start(c, SLOT_SERVICE, ISUP_T33);
	return result;
}

bool information_receive_inf(struct circuit *c, struct isup_message *message)
{
	if (!has_call(c) || c->rec.outgoing || c->rec.state == ISUP_CIRCUIT_ANSWERED)
		return false;
	if (!isup_get(message, ISUP_F_UNSOLICITED))
		timer_stop(c, SLOT_SERVICE);
	call_report(c, ISUP_EVENT_INFORMATION, message);
	return true;
}

static bool include(struct isup_message *inf, const struct isup_message *iam, uint8_t code)
{
	struct isup_parameter parameter;

	return iam && isup_find(iam, code, &parameter) &&
	       !isup_add(inf, code, parameter.value, parameter.length);
}

/* The answer comes from the kept IAM, so after ACM there is nothing left to give. */
bool information_receive_inr(struct circuit *c, struct isup_message *message)
{
	const struct isup_message *iam = pool_message(c, c->kept_iam);
	struct isup_message inf;

	if (!has_call(c) || !c->rec.outgoing)
		return false;
	c->rec.call.answered_iam = true;
	isup_message_init(&inf, ISUP_INF);
	if (isup_get(message, ISUP_F_CALLING_REQUEST))
		isup_set(&inf, ISUP_F_CALLING_RESPONSE,
			 include(&inf, iam, ISUP_P_CALLING) ? ISUP_CALLING_INCLUDED :
							      ISUP_CALLING_NOT_AVAILABLE);
	if (isup_get(message, ISUP_F_CATEGORY_REQUEST))
		isup_set(&inf, ISUP_F_CATEGORY_RESPONSE, include(&inf, iam, ISUP_P_CATEGORY));
	send_message(c, &inf);
	return true;
}
