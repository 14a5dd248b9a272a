// SPDX-License-Identifier: LGPL-2.1-or-later
/* What is counted. */
#include <isup/relation.h>

#include "../util.h"

#define COUNTER(counter, name, meaning) [ISUP_COUNT_##counter] = { name, meaning }

static const struct isup_counter_spec counters[ISUP_COUNTER_COUNT] = {
	COUNTER(MESSAGES_SENT, "messages-sent", "messages sent"),
	COUNTER(MESSAGES_RECEIVED, "messages-received", "messages received"),
	COUNTER(CALLS_OUT, "calls-out", "outgoing calls that seized a circuit"),
	COUNTER(CALLS_IN, "calls-in", "incoming calls"),
	COUNTER(ANSWERED_OUT, "answered-out", "outgoing calls answered"),
	COUNTER(ANSWERED_IN, "answered-in", "incoming calls answered"),
	COUNTER(NO_CIRCUIT, "no-circuit", "calls and repeat attempts that found no circuit"),
	COUNTER(UNREACHABLE, "unreachable", "calls refused while the far end was unreachable"),
	COUNTER(CONGESTED, "congested", "calls refused by congestion control"),
	COUNTER(DUAL_SEIZURES, "dual-seizures", "dual seizures, won or lost"),
	COUNTER(REPEAT_ATTEMPTS, "repeat-attempts", "automatic repeat attempts"),
	COUNTER(CONTINUITY_CHECKS, "continuity-checks", "continuity checks made"),
	COUNTER(CONTINUITY_FAILURES, "continuity-failures", "continuity checks that failed"),
	COUNTER(TIMEOUTS, "timeouts", "calls released by a timer"),
	COUNTER(RESETS_SENT, "resets-sent", "circuits reset by this end"),
	COUNTER(RESETS_RECEIVED, "resets-received", "circuits reset by the far end"),
	COUNTER(FORMAT_ERRORS, "format-errors", "messages discarded as malformed"),
	COUNTER(UNKNOWN_CIRCUITS, "unknown-circuits", "messages for a CIC that is in no trunk"),
	COUNTER(UNRECOGNISED_MESSAGES, "unrecognised-messages",
		"messages of an unrecognised type, or refused for an unrecognised value"),
	COUNTER(UNRECOGNISED_PARAMETERS, "unrecognised-parameters",
		"parameters discarded from received messages"),
	COUNTER(UNEXPECTED_MESSAGES, "unexpected-messages", "messages received in the wrong state"),
	COUNTER(MESSAGES_NOT_KEPT, "messages-not-kept",
		"IAMs and first segments for which the pool had no room"),
	COUNTER(CALLBACKS_LOST, "callbacks-lost", "messages and events lost for lack of memory"),
};

const struct isup_counter_spec *isup_counter_spec(enum isup_counter counter)
{
	return ROW(counters, counter);
}
