// SPDX-License-Identifier: GPL-2.0-or-later
/* The scripted far end, and the benches built from it. */
#include "script.h"

#include <ctype.h>

#include "base/parse.h"

#define RESTART_DELAY MILLISECONDS(200)
#define ROUND_TRIP MILLISECONDS(15)
#define HEX_SIZE (3 * MTP2_MSU_MAX + 1)
#define HEADING_AT 5
#define FSN_COUNT 128

void script_command(struct end *end, enum mtp2_command command)
{
	end->soft->level2.ops->command(&end->soft->level2, command, 0);
}

static void transmit(struct end *end, const uint8_t *msu, size_t length)
{
	assert_true(end->soft->level2.ops->send(&end->soft->level2, msu, length));
}

/* The same message with another heading, from this end to A. */
static void echo(struct end *end, const uint8_t *msu, size_t length, uint8_t heading)
{
	uint8_t answer[MTP2_MSU_MAX];

	memcpy(answer, msu, length);
	answer[1] = A;
	answer[2] = end->point_code << 6;
	answer[3] = end->point_code >> 2;
	answer[HEADING_AT] = heading;
	transmit(end, answer, length);
}

static void receive(struct script *script, const uint8_t *msu, size_t length)
{
	uint8_t service = msu[0] & 0x0f, heading = length > HEADING_AT ? msu[HEADING_AT] : 0;

	if (ledger_arrived(script->end, msu, length)) {
		ledger_delivered(msu + MTP3_HEADER_LENGTH);
	} else if (service == 1 && heading == 0x11 && !script->leaves_tests) {
		echo(script->end, msu, length, 0x21);
	} else if (service == 0 && heading == 0x17 && !script->leaves_tra) {
		echo(script->end, msu, length, 0x17);
	} else if (script->reader) {
		script->reader(msu, length);
	} else {
		assert_true(script->waiting < INBOX_MAX);
		memcpy(script->inbox[script->waiting].octets, msu, length);
		script->inbox[script->waiting++].length = length;
	}
}

static void indicate(void *user, const struct mtp2_indication *indication)
{
	struct script *script = user;

	if (indication->type == MTP2_MSU) {
		receive(script, indication->msu, indication->length);
	} else if (indication->type == MTP2_IN_SERVICE) {
		script->aligned = true;
	} else if (indication->type == MTP2_OUT_OF_SERVICE) {
		if (script->aligned)
			script->bsnt = indication->bsnt;
		script->aligned = false;
		timer_start(&script->restart, RESTART_DELAY);
	}
}

static void restart(struct timer *timer)
{
	struct script *script = container_of(timer, struct script, restart);

	if (script->stays_down)
		timer_start(timer, RESTART_DELAY);
	else
		script_command(script->end, MTP2_COMMAND_START);
}

struct end *script_new(struct node *node, point_code_t adjacent, uint8_t slc)
{
	struct end *end = wire_from(node, adjacent, slc)->other;

	end->script = xcalloc(1, sizeof(*end->script));
	end->script->end = end;
	end->soft->level2.indicate = indicate;
	end->soft->level2.user = end->script;
	timer_init(&end->script->restart, &sim.clock, restart);
	timer_start(&end->script->restart, 0);
	return end;
}

static PRINTF(2, 0) void post_list(struct end *end, const char *format, va_list arguments)
{
	char hex[HEX_SIZE];
	struct error error;
	struct msu msu;

	vsnprintf(hex, sizeof(hex), format, arguments);
	if (!parse_hex(hex, msu.octets, sizeof(msu.octets), &msu.length, &error))
		fail_msg("%s", error.text);
	transmit(end, msu.octets, msu.length);
}

void post(struct end *end, const char *format, ...)
{
	va_list arguments;

	va_start(arguments, format);
	post_list(end, format, arguments);
	va_end(arguments);
}

void say(struct end *end, const char *format, ...)
{
	va_list arguments;

	va_start(arguments, format);
	post_list(end, format, arguments);
	va_end(arguments);
	run(ROUND_TRIP);
}

static bool matches(const char *hex, const char *pattern)
{
	for (; *pattern; pattern++) {
		if (isspace((unsigned char)*pattern))
			continue;
		if (!*hex || (*pattern != '.' && *pattern != *hex))
			return false;
		hex++;
	}
	return !*hex;
}

struct msu script_expect(struct end *end, const char *file, int line, const char *format, ...)
{
	char pattern[HEX_SIZE], hex[HEX_SIZE] = "nothing";
	struct script *script = end->script;
	struct msu msu = { .length = 0 };
	va_list arguments;

	for (usec_t waited = 0; !script->waiting && waited < SLACK; waited += TICK)
		run(TICK);
	if (script->waiting) {
		msu = script->inbox[0];
		memmove(script->inbox, script->inbox + 1, --script->waiting * sizeof(msu));
		hex_format(hex, msu.octets, msu.length);
	}
	va_start(arguments, format);
	vsnprintf(pattern, sizeof(pattern), format, arguments);
	va_end(arguments);
	if (!matches(hex, pattern))
		fail_msg("%s:%d: expected \"%s\", found %s", file, line, pattern, hex);
	return msu;
}

uint8_t last_fsn(const struct end *end)
{
	struct mtp2_status status;

	mtp2_get_status(end->soft->engine, &status);
	return (status.counters[MTP2_MSUS_SENT] - 1) % FSN_COUNT;
}

void strand_and_cut(struct end *end)
{
	set_line(end->other, LINE_DEAF);
	run(MILLISECONDS(150));
	set_line(end, LINE_DEAF);
	run(MILLISECONDS(150));
	cut(end);
}

void cut_and_change_over(struct end *end, struct end *path)
{
	strand_and_cut(end);
	expect(path, SNM " 02 40 00 %x0 " COO "..", end->slc);
	say(path, SNM " 01 80 00 %x0 " COA "%02x", end->slc, end->script->bsnt);
}

struct bench bench_linkset(size_t links)
{
	struct bench bench = { NULL };

	sim_begin();
	bench.a = node_new(A);
	for (size_t slc = 0; slc < links; slc++)
		bench.b[slc] = script_new(bench.a, B, slc);
	run_until_all_up();
	return bench;
}

struct bench bench_two_stps(uint8_t priority_of_c)
{
	struct bench bench = { NULL };

	sim_begin();
	bench.a = node_new(A);
	bench.b[0] = script_new(bench.a, B, 0);
	bench.c = script_new(bench.a, C, 0);
	add_route(bench.a, B, C, 1);
	add_route(bench.a, C, B, 1);
	add_route(bench.a, D, B, 1);
	add_route(bench.a, D, C, priority_of_c);
	run_until_all_up();
	return bench;
}

struct bench bench_as_stp(void)
{
	struct bench bench = { NULL };

	sim_begin();
	bench.a = stp_new(A);
	bench.b[0] = script_new(bench.a, B, 0);
	bench.c = script_new(bench.a, C, 0);
	add_route(bench.a, D, C, 1);
	run_until_all_up();
	bench.b[0]->script->waiting = bench.c->script->waiting = 0;
	return bench;
}
