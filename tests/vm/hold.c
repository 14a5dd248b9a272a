// SPDX-License-Identifier: GPL-2.0-or-later
/* A link whose descriptor is closed: what the far end sees, and what the next owner finds. */
#include <poll.h>
#include <unistd.h>

#include "tests/vm/rig.h"

#define DEFAULT_HOLD_MS 5000
#define HOLD_MS 300
#define LIMIT_MS 600
#define SLACK_MS 50
#define LINE_OCTETS_PER_MS 8

static struct end a, b;
static struct mtp2_config config;

static void begin(uint32_t hold_ms)
{
	rig_begin();
	mtp2_config_defaults(&config);
	config.hold_ms = hold_ms;
	config.outage_limit_ms = LIMIT_MS;
	make_link_with("a", channel_at(1, SIGNALLING), &config);
	make_link("b", channel_at(2, SIGNALLING));
	connect_links(&a, &b);
}

static void expect_elapsed(usec_t since, unsigned int ms)
{
	assert_in_range(now() - since, MILLISECONDS(ms - 1), MILLISECONDS(ms + SLACK_MS));
}

TEST(the_far_end_sees_an_outage_after_the_hold_and_a_failure_after_the_limit)
{
	usec_t closed;

	begin(HOLD_MS);
	listen_to_events();
	closed = now();
	let_go(a.device);
	send_numbered(&b, 1);
	expect(&b, MTP2_REMOTE_OUTAGE);
	expect_elapsed(closed, HOLD_MS);
	expect_failure(&b, MTP2_REASON_RECEIVED_SIOS);
	expect_elapsed(closed, HOLD_MS + LIMIT_MS);
	assert_int_equal(await_state_event("a", MTP2_STATE_OUT_OF_SERVICE), MTP2_REASON_ABANDONED);

	attach(&a, "a");
	expect_numbered(&a, MTP2_MSU, 1);
	expect_failure(&a, MTP2_REASON_ABANDONED);
}

TEST(a_default_hold_of_a_full_line_goes_unnoticed)
{
	const uint32_t line_octets = DEFAULT_HOLD_MS * LINE_OCTETS_PER_MS;
	uint8_t record[DAHDI_MTP2_RECORD_MAX];
	struct mtp2_status far;
	uint32_t count = 0;

	begin(DEFAULT_HOLD_MS);
	for (size_t given = 0; given < line_octets; given += put_numbered(record, count++))
		send_numbered(&b, count);
	let_go(a.device);
	usleep(MILLISECONDS(DEFAULT_HOLD_MS - SLACK_MS));
	assert_true(status_of("a").counters[MTP2_OCTETS_RECEIVED] > line_octets * 9 / 10);
	attach(&a, "a");
	for (uint32_t number = 0; number < count; number++)
		expect_numbered(&a, MTP2_MSU, number);

	assert_false(await(a.device, POLLIN, LIMIT_MS));
	far = status_of("b");
	assert_int_equal(far.state, MTP2_STATE_IN_SERVICE);
	assert_int_equal(far.counters[MTP2_SIBS_RECEIVED], 0);
	assert_int_equal(far.counters[MTP2_REMOTE_OUTAGES], 0);
	assert_int_equal(far.counters[MTP2_MSUS_RETRANSMITTED], 0);
}

TEST(an_owner_that_comes_in_the_outage_finds_it_and_recovers_with_no_msu_lost)
{
	begin(HOLD_MS);
	let_go(a.device);
	expect(&b, MTP2_REMOTE_OUTAGE);
	send_numbered(&b, 1);
	attach(&a, "a");
	assert_false(await(b.device, POLLIN, 2 * LIMIT_MS));
	assert_true(status_of("a").local_outage);

	command(&a, MTP2_COMMAND_LOCAL_RECOVERED);
	command(&a, MTP2_COMMAND_CONTINUE);
	expect(&b, MTP2_REMOTE_RECOVERED);
	command(&b, MTP2_COMMAND_CONTINUE);
	expect_numbered(&a, MTP2_MSU, 1);
}

TEST(a_link_that_never_had_a_descriptor_is_not_held)
{
	begin(HOLD_MS);
	make_link_with("c", 1, &config);
	assert_int_equal(module_command(&module, "c", MTP2_COMMAND_START, 0), 0);
	usleep(MILLISECONDS(HOLD_MS + LIMIT_MS + SLACK_MS));
	assert_int_equal(status_of("c").state, MTP2_STATE_NOT_ALIGNED);
}

TEST(the_next_owner_is_told_of_a_faulty_line_again)
{
	begin(HOLD_MS);
	cable("cut 1 1");
	expect_failure(&a, MTP2_REASON_ALARM);
	let_go(a.device);
	attach(&a, "a");
	assert_int_equal(next_record(&a)->type, DAHDI_MTP2_RECORD_LINE);
}

TEST(a_link_is_recognised_only_by_its_name_its_channel_and_every_setting)
{
	begin(HOLD_MS);
	assert_true(module_has_link(&module, "a", SIGNALLING, &config));
	assert_false(module_has_link(&module, "absent", SIGNALLING, &config));
	assert_false(module_has_link(&module, "a", SIGNALLING + 1, &config));
	for (size_t i = 0; i < sizeof(config); i++) {
		struct mtp2_config other = config;

		((uint8_t *)&other)[i] ^= 1;
		assert_false(module_has_link(&module, "a", SIGNALLING, &other));
	}
}

int main(void)
{
	return RUN_TESTS();
}
