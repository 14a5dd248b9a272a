// SPDX-License-Identifier: GPL-2.0-or-later
/* The built-in test lines: answer, echo, busy and ring. */
#include "switch/internal.h"

/* False if the call has ended. */
static bool reply(struct call *call, enum bearer_mode audio, enum isup_message_type type)
{
	const call_id_t id = call->id;
	struct isup_message message;

	isup_message_init(&message, type);
	if (type == ISUP_ACM)
		isup_set(&message, ISUP_F_CALLED_STATUS, ISUP_STATUS_FREE);
	call_set_audio(call, CALLED, audio);
	if (call->id == id)
		call_receive(call, CALLED, &message);
	return call->id == id;
}

static int seize(struct call *call, UNUSED const struct isup_message *iam)
{
	const enum dial_action line = call->dial->action;

	if (line == DIAL_BUSY)
		call_hang_up(call, CALLED, ISUP_CAUSE_USER_BUSY);
	else if (line == DIAL_RING)
		reply(call, BEARER_RINGING_TONE, ISUP_ACM);
	else if (reply(call, BEARER_IDLE, ISUP_ACM))
		reply(call, line == DIAL_ECHO ? BEARER_LOOP : BEARER_TEST_TONE, ISUP_ANM);
	return ISUP_PASS;
}

static enum isup_result ignore(UNUSED struct call *call, UNUSED enum side side,
			       UNUSED const struct isup_message *message)
{
	return ISUP_OK;
}

void test_lines_init(struct exchange *exchange)
{
	static const struct party_ops ops = { .seize = seize, .send = ignore };

	for (enum dial_action line = DIAL_ANSWER; line <= DIAL_RING; line++)
		exchange->test_lines[line] = (struct party){ &ops, dial_action_names[line], NULL };
}
