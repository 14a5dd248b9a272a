// SPDX-License-Identifier: LGPL-2.1-or-later
/* The continuity check, in calls and in test calls (Q.767 D.2.1.8; Table 6, T24 to T27). */
#include "../supervision/supervision.h"
#include "call.h"

bool continuity_is_due(struct isup_trunk *trunk)
{
	trunk->check_credit += trunk->config.continuity_percent;
	if (trunk->check_credit < PERCENT)
		return false;
	trunk->check_credit -= PERCENT;
	return true;
}

static void send_cot(struct circuit *c, bool successful)
{
	struct isup_message cot;

	isup_message_init(&cot, ISUP_COT);
	isup_set(&cot, ISUP_F_CONTINUITY, successful);
	send_message(c, &cot);
}

static void enter_test(struct circuit *c, bool outgoing, enum isup_circuit_state state)
{
	circuit_clear(c, state);
	c->rec.outgoing = outgoing;
}

/* The end that sends the tone. */

void continuity_start_check(struct circuit *c)
{
	tally(c, ISUP_COUNT_CONTINUITY_CHECKS);
	circuit_set_bearer(c, ISUP_BEARER_CHECK_TONE);
	timer_start(c, SLOT_CHECK, ISUP_T24);
}

static void start_test_call(struct circuit *c)
{
	enter_test(c, OUTGOING, ISUP_CIRCUIT_TESTING);
	send_plain(c, ISUP_CCR);
	continuity_start_check(c);
}

enum isup_result isup_check(struct isup_relation *relation, uint16_t cic, isup_time now)
{
	struct circuit *c = circuit_at(relation, cic);

	if (!c)
		return ISUP_ERR_UNKNOWN_CIRCUIT;
	if (c->rec.state != ISUP_CIRCUIT_IDLE &&
	    !in_phase(c, OUTGOING, ISUP_CIRCUIT_AWAITING_RECHECK))
		return ISUP_ERR_STATE;
	relation->now = now;
	start_test_call(c);
	return deliver(relation, ISUP_OK);
}

void continuity_recheck(struct circuit *c, enum isup_timer timer)
{
	(void)timer;
	start_test_call(c);
}

/* One COT speaks for this circuit and all earlier ones, so it waits for the last to pass. */
static void call_check_passed(struct circuit *c)
{
	timer_stop(c, SLOT_CHECK);
	circuit_set_bearer(c, ISUP_BEARER_NORMAL);
	echo_engage(c, c->rec.call.echo_device);
	if (!c->rec.call.previous_check)
		send_cot(c, true);
	call_report(c, ISUP_EVENT_CHECKED, NULL);
}

enum isup_result continuity_send_cot(struct circuit *c, struct isup_message *message)
{
	if (!c->rec.call.previous_check)
		return ISUP_ERR_STATE;
	/* A failure is not passed on: the onward circuit is sound, and is simply released. */
	if (isup_get(message, ISUP_F_CONTINUITY) <= 0)
		return ISUP_ERR_INVALID;
	c->rec.call.previous_check = false;
	if (c->rec.bearer != ISUP_BEARER_CHECK_TONE)
		send_cot(c, true);
	return ISUP_OK;
}

void isup_tone_returned(struct isup_relation *relation, uint16_t cic, isup_time now)
{
	struct circuit *c = circuit_at(relation, cic);

	if (!c || c->rec.bearer != ISUP_BEARER_CHECK_TONE)
		return;
	relation->now = now;
	if (has_call(c)) {
		call_check_passed(c);
	} else {
		release_circuit(c, ISUP_CAUSE_NORMAL_CLEARING);
		alert(c, ISUP_ALERT_CONTINUITY_PASSED);
	}
	deliver(relation, ISUP_OK);
}

void continuity_no_tone(struct circuit *c, enum isup_timer timer)
{
	const bool in_call = has_call(c);
	struct eviction eviction = evict(c, ISUP_RELEASE_CONTINUITY, true);

	(void)timer;
	tally(c, ISUP_COUNT_CONTINUITY_FAILURES);
	enter_test(c, OUTGOING, ISUP_CIRCUIT_AWAITING_RECHECK);
	send_cot(c, false);
	timer_start(c, SLOT_CHECK, in_call ? ISUP_T25 : ISUP_T26);
	alert(c, in_call ? ISUP_ALERT_CONTINUITY_FAILED : ISUP_ALERT_RECHECK_FAILED);
	eviction_finish(c, &eviction);
}

/* The end that loops. */

void continuity_await_cot(struct circuit *c, const struct isup_message *iam)
{
	const int check = isup_get(iam, ISUP_F_CONTINUITY_CHECK);

	if (check != ISUP_CHECK_THIS_CIRCUIT && check != ISUP_CHECK_PREVIOUS_CIRCUIT)
		return;
	if (check == ISUP_CHECK_THIS_CIRCUIT)
		circuit_set_bearer(c, ISUP_BEARER_LOOP);
	c->rec.call.awaiting_cot = true;
	timer_start(c, SLOT_CHECK, ISUP_T8);
}

bool continuity_receive_ccr(struct circuit *c, struct isup_message *message)
{
	(void)message;
	/* It has crossed our IAM, which comes first, or our CCR, and control decides. */
	if (is_attempt(c) || (in_phase(c, OUTGOING, ISUP_CIRCUIT_TESTING) && we_control(c))) {
		c->rec.call.won_dual_seizure = has_call(c);
		return true;
	}
	if (c->rec.state != ISUP_CIRCUIT_IDLE && !is_testing(c))
		return false;
	enter_test(c, INCOMING, ISUP_CIRCUIT_TESTING);
	alert_clear(c, ISUP_ALERT_RECHECK_FAILED);
	circuit_set_bearer(c, ISUP_BEARER_LOOP);
	timer_start(c, SLOT_CHECK, ISUP_T36);
	if (!is_q767(c->trunk))
		send_plain(c, ISUP_LPA);
	return true;
}

static void far_check_failed(struct circuit *c)
{
	struct eviction eviction = evict(c, ISUP_RELEASE_CONTINUITY, false);

	enter_test(c, INCOMING, ISUP_CIRCUIT_AWAITING_RECHECK);
	timer_start(c, SLOT_CHECK, ISUP_T27);
	alert(c, ISUP_ALERT_FAR_CHECK_FAILED);
	eviction_finish(c, &eviction);
}

static void far_call_check_passed(struct circuit *c, const struct isup_message *cot)
{
	struct isup_message acm;

	c->rec.call.awaiting_cot = false;
	timer_stop(c, SLOT_CHECK);
	circuit_set_bearer(c, ISUP_BEARER_NORMAL);
	if (c->rec.call.acm_due) {
		isup_message_init(&acm, ISUP_ACM);
		incoming_send_acm(c, &acm);
	}
	call_report(c, ISUP_EVENT_CONTINUITY, cot);
}

bool continuity_receive_cot(struct circuit *c, struct isup_message *message)
{
	if (!c->rec.call.awaiting_cot && !in_phase(c, INCOMING, ISUP_CIRCUIT_TESTING))
		return false;
	if (!isup_get(message, ISUP_F_CONTINUITY)) {
		far_check_failed(c);
	} else if (has_call(c)) {
		far_call_check_passed(c, message);
	} else {
		/* The REL that ends the test call is still to come, and must be waited for. */
		circuit_set_bearer(c, ISUP_BEARER_NORMAL);
		timer_start(c, SLOT_CHECK, ISUP_T36);
	}
	return true;
}

void continuity_abandoned(struct circuit *c, enum isup_timer timer)
{
	(void)timer;
	reset_circuit(c, ISUP_RELEASE_RESET);
	alert(c, ISUP_ALERT_NO_RECHECK);
}
