// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * Calls of IAM, ACM, ANM, REL and RLC between two exchanges in one thread, 30 at a time. Each call
 * is built from its digits, encoded, decoded, screened by Q.767 and timed, at both ends.
 */
#include <err.h>
#include <stdlib.h>
#include <string.h>

#include <isup/isup.h>

#include "tests/bench/bench.h"
#include "tests/bench/libss7_pair.h"

#define ROUNDS 250
#define CALLS 6000
#define LIBSS7_CALLS 300
#define TARGET 1e6

struct exchange {
	struct isup_relation *relation;
	struct isup_trunk *trunk;
	/* What it has sent, and the far end has yet to receive. */
	size_t count;
	struct {
		size_t length;
		uint8_t octets[ISUP_WIRE_MAX];
	} sent[2 * PAIR_CIRCUITS];
};

static struct exchange caller, callee;
static isup_time now;
static unsigned long completed;

static void check(enum isup_result result)
{
	if (result)
		errx(EXIT_FAILURE, "libisup: %s", isup_strerror(result));
}

static void on_send(void *user, uint16_t cic, const uint8_t *octets, size_t length)
{
	struct exchange *exchange = user;

	(void)cic;
	exchange->sent[exchange->count].length = length;
	memcpy(exchange->sent[exchange->count++].octets, octets, length);
}

static void answer(struct isup_relation *relation, const struct isup_event *event)
{
	char digits[ISUP_TEXT_MAX];

	isup_get_text(event->message, ISUP_F_CALLED_DIGITS, digits, sizeof(digits));
	if (strcmp(digits, PAIR_CALLED "F") != 0)
		errx(EXIT_FAILURE, "libisup: a call came for %s", digits);
	check(isup_call_accept(relation, event->call, 0, ISUP_ROLE_LOCAL, now));
	check(isup_call_alert(relation, event->call, now));
	check(isup_call_answer(relation, event->call, now));
}

static void on_event(void *user, const struct isup_event *event)
{
	struct isup_relation *relation = ((struct exchange *)user)->relation;

	if (event->type == ISUP_EVENT_INCOMING)
		answer(relation, event);
	else if (event->type == ISUP_EVENT_ANSWERED)
		check(isup_call_release(relation, event->call, ISUP_CAUSE_NORMAL_CLEARING, now));
	else if (event->type == ISUP_EVENT_RELEASED)
		completed += isup_get(event->message, ISUP_F_CAUSE) == ISUP_CAUSE_NORMAL_CLEARING;
}

static void carry(struct exchange *from, const struct exchange *to)
{
	for (size_t i = 0; i < from->count; i++)
		check(isup_relation_receive(to->relation, from->sent[i].octets,
					    from->sent[i].length, ++now));
	from->count = 0;
}

static void carry_all(void)
{
	while (caller.count || callee.count) {
		carry(&caller, &callee);
		carry(&callee, &caller);
	}
}

static void set_up(struct exchange *exchange, uint32_t own_point_code, uint32_t far_point_code)
{
	const struct isup_relation_config relation = {
		.size = sizeof(relation),
		.own_point_code = own_point_code,
		.far_point_code = far_point_code,
		.user = exchange,
		.send = on_send,
		.event = on_event,
	};
	const struct isup_trunk_config trunk = { .size = sizeof(trunk),
						 .profile = ISUP_PROFILE_Q767 };

	check(isup_relation_new(&relation, &exchange->relation));
	check(isup_trunk_new(exchange->relation, &trunk, &exchange->trunk));
	for (uint16_t cic = 1; cic <= PAIR_CIRCUITS; cic++)
		check(isup_circuit_add(exchange->trunk, cic));
	isup_resume(exchange->relation, now);
}

static void place_call(void)
{
	struct isup_message iam;
	isup_call_id call;

	isup_message_init(&iam, ISUP_IAM);
	check(isup_set(&iam, ISUP_F_CALLED_NATURE, ISUP_NATURE_INTERNATIONAL));
	check(isup_set_text(&iam, ISUP_F_CALLED_DIGITS, PAIR_CALLED "F", NULL));
	check(isup_set_text(&iam, ISUP_F_CALLING_DIGITS, PAIR_CALLING, NULL));
	check(isup_call_place(caller.trunk, &iam, NULL, ++now, &call));
}

static void libisup_calls(unsigned int count)
{
	completed = 0;
	for (unsigned int placed = 0; placed < count; placed += PAIR_CIRCUITS) {
		for (int i = 0; i < PAIR_CIRCUITS; i++)
			place_call();
		carry_all();
	}
	if (completed != count)
		errx(EXIT_FAILURE, "libisup: %lu of %u calls completed", completed, count);
}

static double rate_of(void (*make_calls)(unsigned int count), unsigned int count)
{
	const double began = cpu_seconds();

	make_calls(count);
	return count / (cpu_seconds() - began);
}

int main(void)
{
	double ours = 0, theirs = 0;

	set_up(&caller, 1, 2);
	set_up(&callee, 2, 1);
	carry_all();
	libss7_pair_start();
	for (int round = 0; round < ROUNDS; round++) {
		move_to_next_processor();
		ours = fmax(ours, rate_of(libisup_calls, CALLS));
		theirs = fmax(theirs, rate_of(libss7_pair_calls, LIBSS7_CALLS));
	}
	row("libisup: calls, both ends on one core", "a second", ours, theirs, ">=", TARGET);
	return EXIT_SUCCESS;
}
