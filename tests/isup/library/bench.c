// SPDX-License-Identifier: GPL-2.0-or-later
/* The test bench of bench.h. */
#include "bench.h"

#define CIC_OCTETS 2
#define HEX_MAX 2048

struct bench bench;

static size_t written;
static uint8_t reset_ranges[ISUP_CIC_MAX + 1]; /* by CIC: the circuits in the last RSC or GRS */

__attribute__((format(printf, 1, 2))) static void note(const char *format, ...)
{
	va_list arguments;

	va_start(arguments, format);
	written += vsnprintf(bench.transcript + written, sizeof(bench.transcript) - written, format,
			     arguments);
	va_end(arguments);
	assert_true(written < sizeof(bench.transcript));
}

void forget(void)
{
	written = 0;
	bench.transcript[0] = '\0';
}

size_t from_hex(uint8_t *octets, const char *hex)
{
	size_t length = 0;

	for (hex += strspn(hex, " "); *hex; hex += 2 + strspn(hex + 2, " ")) {
		const char pair[] = { hex[0], hex[1], '\0' };

		assert_int_equal(strspn(pair, "0123456789abcdef"), 2);
		octets[length++] = strtoul(pair, NULL, 16);
	}
	return length;
}

static void to_hex(char *hex, const uint8_t *octets, size_t length)
{
	hex[0] = '\0';
	for (size_t i = 0; i < length; i++)
		snprintf(hex + 2 * i, 3, "%02x", octets[i]);
}

static void note_details(const struct isup_message *m)
{
	char text[ISUP_TEXT_MAX];

	if (m->type == ISUP_REL || m->type == ISUP_CFN)
		note("(%d)", isup_get(m, ISUP_F_CAUSE));
	else if (isup_get_text(m, ISUP_F_STATUS, text, sizeof(text)) > 0)
		note("(%s%s)", isup_get(m, ISUP_F_SUPERVISION) > 0 ? "hardware " : "", text);
	else if (isup_get_text(m, ISUP_F_RANGE, text, sizeof(text)) > 0 ||
		 isup_get_text(m, ISUP_F_CONTINUITY, text, sizeof(text)) > 0)
		note("(%s)", text);
}

static void on_send(void *user, uint16_t cic, const uint8_t *octets, size_t length)
{
	const struct isup_message_spec *spec = isup_message_spec(octets[CIC_OCTETS]);
	struct isup_message m;

	assert_ptr_equal(user, &bench);
	assert_int_equal(isup_decode(&m, octets, length, NULL),
			 spec ? ISUP_OK : ISUP_ERR_UNKNOWN_MESSAGE);
	assert_int_equal(m.cic, cic);
	to_hex(bench.sent[m.type], octets + CIC_OCTETS, length - CIC_OCTETS);
	note(" %s/%u", spec ? spec->name : "unknown", cic);
	note_details(&m);
	if (m.type == ISUP_RSC || m.type == ISUP_GRS)
		reset_ranges[cic] = m.type == ISUP_RSC ? 1 : isup_get(&m, ISUP_F_RANGE) + 1;
	if (bench.on_send)
		bench.on_send();
}

static void on_event(void *user, const struct isup_event *event)
{
	(void)user;
	bench.event = *event;
	if (event->message)
		bench.message = *event->message;
	if (event->type == ISUP_EVENT_INCOMING)
		bench.call = event->call;
	note(" %s/%u", isup_event_name(event->type), event->cic);
	if (event->type == ISUP_EVENT_RELEASED)
		note("(%s %d)",
		     event->reason == ISUP_RELEASE_TIMEOUT ?
			     isup_timer_spec(event->timer)->name :
			     isup_release_reason_name(event->reason),
		     isup_get(&bench.message, ISUP_F_CAUSE));
	if (bench.on_event)
		bench.on_event(event);
}

static void on_alert(void *user, const struct isup_alert *alert)
{
	(void)user;
	bench.alert = *alert;
	note(" %c%s/%u", alert->cleared ? '~' : '!', isup_alert_spec(alert->type)->name,
	     alert->cic);
	if (alert->last_cic != alert->cic)
		note("-%u", alert->last_cic);
}

static void on_bearer(void *user, uint16_t cic, enum isup_bearer bearer)
{
	static const char *const names[] = { "normal", "loop", "tone" };

	(void)user;
	note(" %s/%u", names[bearer], cic);
}

static void on_echo(void *user, uint16_t cic, enum isup_echo_device device)
{
	static const char *const names[] = { "off", "out", "in" };

	(void)user;
	note(" echo-%s/%u", names[device], cic);
}

static void on_wake(void *user, isup_time deadline)
{
	(void)user;
	bench.wake = deadline;
}

void start_empty(struct isup_relation_config relation, struct isup_trunk_config trunk)
{
	isup_relation_free(bench.relation);
	memset(&bench, 0, sizeof(bench));
	memset(reset_ranges, 0, sizeof(reset_ranges));
	forget();
	bench.now = SECONDS(1000);
	bench.wake = ISUP_NEVER;
	relation.size = sizeof(relation);
	relation.far_point_code = 100;
	relation.user = &bench;
	relation.send = on_send;
	relation.event = on_event;
	relation.alert = on_alert;
	relation.bearer = on_bearer;
	relation.echo_control = on_echo;
	relation.wake = on_wake;
	trunk.size = sizeof(trunk);
	OK(isup_relation_new(&relation, &bench.relation));
	OK(isup_trunk_new(bench.relation, &trunk, &bench.trunk));
}

void add_circuits(struct isup_trunk *trunk, uint16_t first, uint16_t last)
{
	for (unsigned int cic = first; cic <= last; cic++)
		OK(isup_circuit_add(trunk, cic));
}

void bring_up(void)
{
	isup_resume(bench.relation, bench.now);
	for (size_t cic = 0; cic < COUNT(reset_ranges); cic++) {
		const int count = reset_ranges[cic], octets = (count + 7) / 8;
		char gra[32];

		snprintf(gra, sizeof(gra), "29 01 %02x %02x %0*d", (uint8_t)(1 + octets),
			 (uint8_t)(count - 1), 2 * (octets & 7), 0);
		if (count)
			rx(cic, count > 1 ? gra : RLC);
		reset_ranges[cic] = 0;
	}
	forget();
}

void start_with(struct isup_trunk_config config)
{
	start_empty((struct isup_relation_config){ 0 }, config);
	add_circuits(bench.trunk, 1, 15);
	add_circuits(bench.trunk, 17, 31);
	bring_up();
}

struct isup_message *message(const char *hex)
{
	static struct isup_message messages[2];
	static unsigned int turn;
	struct isup_message *m = &messages[turn++ % COUNT(messages)];
	uint8_t octets[HEX_MAX] = { 0 };
	const size_t length = CIC_OCTETS + from_hex(octets + CIC_OCTETS, hex);
	struct isup_error error;

	if (isup_decode(m, octets, length, &error) == ISUP_ERR_FORMAT)
		fail_msg("%s", error.text);
	return m;
}

const char *padded(const char *head, size_t count, const char *tail)
{
	static char texts[2][HEX_MAX];
	static unsigned int turn;
	char *text = texts[turn++ % COUNT(texts)], padding[HEX_MAX / 2] = "";

	assert_true(2 * count < sizeof(padding));
	memset(padding, 'a', 2 * count);
	snprintf(text, HEX_MAX, "%s %s %s", head, padding, tail);
	return text;
}

/* The octets are on the heap, so that the sanitizer sees any reading beyond them. */
enum isup_result rx(uint16_t cic, const char *hex)
{
	uint8_t octets[HEX_MAX] = { cic & 0xff, cic >> 8 };
	const size_t length = CIC_OCTETS + from_hex(octets + CIC_OCTETS, hex);
	uint8_t *exact = malloc(length);
	enum isup_result result;

	memcpy(exact, octets, length);
	result = isup_relation_receive(bench.relation, exact, length, bench.now);
	free(exact);
	return result;
}

enum isup_result tx(const char *hex)
{
	return isup_call_send(bench.relation, bench.call, message(hex), bench.now);
}

enum isup_result place_with(const char *iam, struct isup_call_options options)
{
	options.size = sizeof(options);
	options.tag = TAG;
	return isup_call_place(bench.trunk, message(iam), &options, bench.now, &bench.call);
}

void accept_as(enum isup_role role)
{
	OK(isup_call_accept(bench.relation, bench.call, TAG, role, bench.now));
}

void outgoing_answered(enum isup_role role)
{
	OK(PLACE(.role = role));
	rx(1, CON);
	EXPECT("IAM/1 answered/1");
}

void incoming_answered(enum isup_role role)
{
	rx(1, IAM);
	accept_as(role);
	OK(tx(CON));
	EXPECT("incoming/1 CON/1");
}

/* Timers run only when the library has asked to be woken, as they would in a program. */
void pass_time(isup_time duration)
{
	const isup_time end = bench.now + duration;

	while (bench.wake <= end) {
		bench.now = bench.wake;
		bench.wake = ISUP_NEVER;
		isup_expire(bench.relation, bench.now);
	}
	bench.now = end;
}

struct isup_circuit_info circuit(uint16_t cic)
{
	struct isup_circuit_info info = { .size = sizeof(info) };

	OK(isup_circuit_info(bench.relation, cic, &info));
	return info;
}

uint64_t counted(enum isup_counter counter)
{
	return isup_relation_counter(bench.relation, counter);
}

void expect_at(const char *transcript, const char *file, int line)
{
	_assert_string_equal(bench.transcript + (written > 0), transcript, file, line);
	forget();
}

void after_at(isup_time duration, const char *transcript, const char *file, int line)
{
	pass_time(duration - 1);
	expect_at("", file, line);
	pass_time(1);
	expect_at(transcript, file, line);
}

static uint8_t without_spaces(char *compact, const char *hex)
{
	uint8_t octets[HEX_MAX] = { 0 };

	to_hex(compact, octets, from_hex(octets, hex));
	return octets[0];
}

void sent_at(const char *hex, const char *file, int line)
{
	char expected[HEX_MAX];
	const uint8_t type = without_spaces(expected, hex);

	_assert_string_equal(bench.sent[type], expected, file, line);
}

void encodes_at(const struct isup_message *found, const char *hex, const char *file, int line)
{
	char expected[HEX_MAX], actual[HEX_MAX];
	uint8_t octets[ISUP_WIRE_MAX];
	struct isup_error error;
	size_t length = CIC_OCTETS;

	if (isup_encode(found, octets, &length, &error))
		fail_msg("%s:%d: %s", file, line, error.text);
	to_hex(actual, octets + CIC_OCTETS, length - CIC_OCTETS);
	without_spaces(expected, hex);
	_assert_string_equal(actual, expected, file, line);
}
