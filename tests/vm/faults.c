// SPDX-License-Identifier: GPL-2.0-or-later
/* What can happen to a line fails its link with the right reason, and the link can come back. */
#include <fcntl.h>
#include <poll.h>
#include <sys/ioctl.h>
#include <sys/syscall.h>
#include <unistd.h>

#include "tests/vm/rig.h"

static struct end a, b;

static void begin(void)
{
	rig_begin();
	listen_to_events();
	connect_pair(&a, &b, SIGNALLING);
}

static void expect_line(struct end *end, enum mtp2_reason fault)
{
	const struct dahdi_mtp2_record *record = next_record(end);

	assert_int_equal(record->type, DAHDI_MTP2_RECORD_LINE);
	assert_int_equal(*(const uint8_t *)(record + 1), fault);
}

/* In the stream, by multicast and in the link's description. */
static void expect_line_failure(enum mtp2_reason reason)
{
	expect_line(&a, reason);
	expect_failure(&a, reason);
	assert_int_equal(await_state_event("a", MTP2_STATE_OUT_OF_SERVICE), reason);
	assert_int_equal(status_of("a").last_failure, reason);
	assert_int_equal(status_of("a").hearing, MTP2_HEARING_NO_LINE);
}

static void expect_traffic(void)
{
	send_numbered(&a, 1);
	send_numbered(&b, 2);
	expect_numbered(&b, MTP2_MSU, 1);
	expect_numbered(&a, MTP2_MSU, 2);
}

static void expect_recovery(void)
{
	expect_line(&a, MTP2_REASON_NONE);
	assert_int_equal(next_indication(&b)->type, MTP2_OUT_OF_SERVICE);
	start(&a);
	start(&b);
	expect(&a, MTP2_IN_SERVICE);
	expect(&b, MTP2_IN_SERVICE);
	expect_traffic();
}

TEST(an_alarm_fails_the_link_until_it_clears)
{
	begin();
	cable("cut 1 1");
	expect_line_failure(MTP2_REASON_ALARM);
	cable("cut 1 0");
	expect_recovery();
}

TEST(a_link_made_during_an_alarm_knows_of_it)
{
	rig_begin();
	cable("cut 1 1");
	make_link("a", SIGNALLING);
	attach(&a, "a");
	expect_line(&a, MTP2_REASON_ALARM);
}

TEST(a_span_that_stops_ticking_fails_the_link_until_it_starts_again)
{
	begin();
	cable("stop 1 1");
	expect_line_failure(MTP2_REASON_NO_CLOCK);
	cable("stop 1 0");
	expect_recovery();
}

TEST(a_timeslot_taken_out_of_clear_mode_fails_the_link_until_it_is_put_back)
{
	begin();
	configure_channel(SIGNALLING, DAHDI_SIG_HARDHDLC, 0);
	expect_line_failure(MTP2_REASON_RECONFIGURED);
	configure_channel(SIGNALLING, DAHDI_SIG_CLEAR, 0);
	expect_recovery();
}

/* DAHDI would frame the engine's octets, and the far end of a D channel would get the frames. */
TEST(nothing_is_sent_on_a_timeslot_while_it_is_not_clear)
{
	const int far = channel_at(2, SIGNALLING);

	rig_begin();
	make_link("a", SIGNALLING);
	attach(&a, "a");
	configure_channel(SIGNALLING, DAHDI_SIG_HDLCFCS, 0);
	configure_channel(far, DAHDI_SIG_HDLCFCS, 0);
	expect_line(&a, MTP2_REASON_RECONFIGURED);
	assert_false(await(open_channel(far), POLLIN | POLLPRI, 500));
	configure_channel(SIGNALLING, DAHDI_SIG_CLEAR, 0);
	expect_line(&a, MTP2_REASON_NONE);
}

TEST(a_dead_timeslot_fails_the_link_by_its_error_rate)
{
	begin();
	cable("kill 1 %u", SIGNALLING);
	expect_failure(&a, MTP2_REASON_SUERM);
	assert_int_equal(await_state_event("a", MTP2_STATE_OUT_OF_SERVICE), MTP2_REASON_SUERM);
	assert_int_equal(status_of("a").last_failure, MTP2_REASON_SUERM);
}

TEST(removing_the_span_fails_the_link_which_keeps_its_msus_and_takes_a_new_channel)
{
	begin();
	await_child(start_removal(1));
	expect_line_failure(MTP2_REASON_SPAN_REMOVED);
	send_numbered(&a, 3);
	command(&a, MTP2_COMMAND_RETRIEVE_UNSENT);
	expect_numbered(&a, MTP2_RETRIEVED, 3);
	expect(&a, MTP2_RETRIEVAL_COMPLETE);

	return_span(1);
	assert_int_equal(module_set_channel(&module, "a", open_channel(SIGNALLING)), 0);
	expect_recovery();
}

/* The cable unmaps the channel, so touching it afterwards is an oops. */
TEST(a_link_that_missed_the_notice_lets_go_when_its_channel_is_unregistered)
{
	struct mtp2_config config;
	pid_t removal;
	int channel;

	rig_begin();
	mtp2_config_defaults(&config);
	channel = open_channel(SIGNALLING);
	removal = start_removal(1);
	swallow_removal_notice(channel);
	assert_int_equal(module_new_link(&module, "a", channel, &config), 0);
	attach(&a, "a");
	expect_line(&a, MTP2_REASON_ALARM);

	await_child(removal);
	expect_line(&a, MTP2_REASON_SPAN_REMOVED);
	assert_int_equal(module_new_link(&module, "b", channel, &config), -ENOTTY);
	assert_false(await(a.device, POLLIN, 300));
}

/* Returns the descriptor of a's channel, which the module shares. */
static int connect_and_keep_channel(void)
{
	struct mtp2_config config;
	int channel;

	rig_begin();
	mtp2_config_defaults(&config);
	channel = open_channel(SIGNALLING);
	assert_int_equal(module_new_link(&module, "a", channel, &config), 0);
	make_link("b", channel_at(2, SIGNALLING));
	connect_links(&a, &b);
	return channel;
}

TEST(another_holder_that_resizes_or_flushes_the_buffers_loses_no_msu)
{
	static const struct dahdi_bufferinfo sizes[] = {
		{ .numbufs = 2, .bufsize = 16 },
		{ .numbufs = DAHDI_MAX_NUM_BUFS,
		  .bufsize = 17,
		  .txbufpolicy = DAHDI_POLICY_WHEN_FULL },
		{ .numbufs = 3, .bufsize = 100, .txbufpolicy = DAHDI_POLICY_HALF_FULL },
		{ .numbufs = 4, .bufsize = DAHDI_MAX_BLOCKSIZE },
	};
	const int everything = DAHDI_FLUSH_ALL;

	for (size_t i = 0; i < ARRAY_SIZE(sizes); i++) {
		const int channel = connect_and_keep_channel();

		assert_int_equal(ioctl(channel, DAHDI_SET_BUFINFO, &sizes[i]), 0);
		expect_traffic();
		assert_int_equal(ioctl(channel, DAHDI_FLUSH, &everything), 0);
		expect_traffic();
	}
}

TEST(a_link_keeps_the_cable_and_dahdi_loaded)
{
	rig_begin();
	make_link("a", SIGNALLING);
	assert_fails(syscall(SYS_delete_module, "dahdi_cable", O_NONBLOCK), EWOULDBLOCK);
}

int main(void)
{
	return RUN_TESTS();
}
