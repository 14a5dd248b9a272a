// SPDX-License-Identifier: LGPL-2.1-or-later
/*
 * Two exchanges in one program, and a call between them.
 *
 *   cc example.c $(pkg-config --cflags --libs libisup)
 *
 * A real program hands the octets to MTP, reads the time from a monotonic clock, and calls
 * isup_expire() at isup_next_deadline(). Here messages arrive at once, so no timer runs out.
 */
#include <stdio.h>
#include <stdlib.h>

#include <isup/isup.h>

#define CIRCUITS 15

struct exchange {
	const char *name;
	struct exchange *far_end;
	struct isup_relation *relation;
	struct isup_trunk *trunk;
};

static const isup_time now = 0;

static void check(enum isup_result result)
{
	if (result != ISUP_OK) {
		fprintf(stderr, "example: %s\n", isup_strerror(result));
		exit(EXIT_FAILURE);
	}
}

static void on_send(void *user, uint16_t cic, const uint8_t *octets, size_t length)
{
	const struct exchange *exchange = user;
	struct isup_message message;

	check(isup_decode(&message, octets, length, NULL));
	printf("%s sends %s on CIC %u\n", exchange->name, isup_message_spec(message.type)->name,
	       cic);
	check(isup_relation_receive(exchange->far_end->relation, octets, length, now));
}

static void on_event(void *user, const struct isup_event *event)
{
	const struct exchange *exchange = user;
	struct isup_relation *relation = exchange->relation;
	char digits[ISUP_TEXT_MAX];

	switch (event->type) {
	case ISUP_EVENT_INCOMING:
		isup_get_text(event->message, ISUP_F_CALLED_DIGITS, digits, sizeof(digits));
		printf("%s is called on %s\n", exchange->name, digits);
		check(isup_call_accept(relation, event->call, 0, ISUP_ROLE_LOCAL, now));
		check(isup_call_alert(relation, event->call, now));
		check(isup_call_answer(relation, event->call, now));
		break;
	case ISUP_EVENT_ANSWERED:
		printf("%s hears the answer\n", exchange->name);
		check(isup_call_release(relation, event->call, ISUP_CAUSE_NORMAL_CLEARING, now));
		break;
	case ISUP_EVENT_RELEASED:
		printf("%s is released: %s\n", exchange->name,
		       isup_cause_name(isup_get(event->message, ISUP_F_CAUSE)));
		break;
	default:
		break;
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
	const struct isup_trunk_config trunk = { .size = sizeof(trunk) };

	check(isup_relation_new(&relation, &exchange->relation));
	check(isup_trunk_new(exchange->relation, &trunk, &exchange->trunk));
	for (uint16_t cic = 1; cic <= CIRCUITS; cic++)
		check(isup_circuit_add(exchange->trunk, cic));
}

int main(void)
{
	struct exchange london = { .name = "london" }, paris = { .name = "paris" };
	struct isup_message iam;
	isup_call_id call;

	london.far_end = &paris;
	paris.far_end = &london;
	set_up(&london, 1, 2);
	set_up(&paris, 2, 1);
	isup_resume(london.relation, now);
	isup_resume(paris.relation, now);

	isup_message_init(&iam, ISUP_IAM);
	check(isup_set_text(&iam, ISUP_F_CALLED_DIGITS, "123456789F", NULL));
	check(isup_call_place(london.trunk, &iam, NULL, now, &call));

	isup_relation_free(london.relation);
	isup_relation_free(paris.relation);
	return 0;
}
