// SPDX-License-Identifier: GPL-2.0-or-later
/* Links of the module on good lines: MSUs, their order, flow control, the trace and events. */
#include <fcntl.h>
#include <poll.h>
#include <string.h>
#include <sys/ioctl.h>
#include <unistd.h>

#include "tests/vm/rig.h"

#define BATCH 20
#define UNIT_HEADER 3 /* BSN, FSN and LI */
#define ROUND_TRIPS 200

static struct end a, b;

static void set_trace(const struct end *end, uint32_t on)
{
	assert_int_equal(ioctl(end->device, DAHDI_MTP2_TRACE, &on), 0);
}

TEST(msus_cross_in_batches_on_any_timeslot)
{
	static const unsigned int timeslots[] = { 1, SIGNALLING, TIMESLOTS };
	uint8_t batch[BATCH * DAHDI_MTP2_RECORD_MAX];
	size_t size = 0;

	for (uint32_t number = 0; number < BATCH; number++)
		size += put_numbered(batch + size, number);
	for (size_t i = 0; i < ARRAY_SIZE(timeslots); i++) {
		rig_begin();
		connect_pair(&a, &b, timeslots[i]);
		assert_int_equal(write(a.device, batch, size), size);
		assert_int_equal(write(b.device, batch, size), size);
		for (uint32_t number = 0; number < BATCH; number++)
			expect_numbered(&b, MTP2_MSU, number);
		for (uint32_t number = 0; number < BATCH; number++)
			expect_numbered(&a, MTP2_MSU, number);
		assert_int_equal(status_of("a").counters[MTP2_MSUS_SENT], BATCH);
		assert_int_equal(status_of("b").counters[MTP2_MSUS_RECEIVED], BATCH);
		assert_int_equal(status_of("b").counters[MTP2_MSUS_RETRANSMITTED], 0);
	}
}

static void tick_off(struct nlattr *const *attributes, void *context)
{
	const uint32_t channel = nla_get_u32(attributes[DAHDI_MTP2_A_CHANNEL]);
	unsigned int *seen = context;

	assert_int_equal(channel, channel_at(nla_get_u32(attributes[DAHDI_MTP2_A_SPAN]),
					     nla_get_u32(attributes[DAHDI_MTP2_A_TIMESLOT])));
	assert_int_equal(strtoul(nla_get_string(attributes[DAHDI_MTP2_A_NAME]), NULL, 0), channel);
	assert_int_equal(nla_get_u8(attributes[DAHDI_MTP2_A_STATE]), MTP2_STATE_IN_SERVICE);
	assert_non_null(attributes[DAHDI_MTP2_A_ATTACHED]);
	seen[channel - 1]++;
}

TEST(every_timeslot_of_two_spans_carries_a_link_at_once)
{
	static struct end ends[2 * TIMESLOTS];
	unsigned int seen[ARRAY_SIZE(ends)] = { 0 };

	rig_begin();
	for (size_t i = 0; i < ARRAY_SIZE(ends); i++) {
		char name[8];

		snprintf(name, sizeof(name), "%zu", i + 1);
		make_link(name, i + 1);
		attach(&ends[i], name);
		start(&ends[i]);
	}
	for (size_t i = 0; i < ARRAY_SIZE(ends); i++) {
		expect(&ends[i], MTP2_IN_SERVICE);
		send_numbered(&ends[i], i);
	}
	for (size_t i = 0; i < ARRAY_SIZE(ends); i++)
		expect_numbered(&ends[(i + TIMESLOTS) % ARRAY_SIZE(ends)], MTP2_MSU, i);

	module_ask(&module, module_request(&module, DAHDI_MTP2_CMD_GET, NULL), tick_off, seen);
	for (size_t i = 0; i < ARRAY_SIZE(ends); i++)
		assert_int_equal(seen[i], 1);
}

TEST(a_link_outlives_its_maker_and_keeps_what_arrives_for_the_next_process)
{
	pid_t maker;

	rig_begin();
	maker = fork();
	if (!maker) {
		connect_pair(&a, &b, SIGNALLING);
		send_numbered(&a, 1);
		send_numbered(&a, 2);
		_exit(EXIT_SUCCESS);
	}
	await_child(maker);
	/* The child has used the socket's sequence numbers. */
	module_close(&module);
	assert_true(module_open(&module, &(struct error){ 0 }));
	sleep(2);

	assert_int_equal(status_of("a").state, MTP2_STATE_IN_SERVICE);
	assert_int_equal(status_of("b").counters[MTP2_MSUS_RECEIVED], 2);
	attach(&b, "b");
	expect_numbered(&b, MTP2_MSU, 1);
	expect_numbered(&b, MTP2_MSU, 2);
}

TEST(an_idle_link_never_wakes_its_reader)
{
	long before;

	rig_begin();
	connect_pair(&a, &b, SIGNALLING);
	assert_false(await(a.device, POLLIN, 1));
	before = wake_ups();
	assert_false(await(a.device, POLLIN, 2000));
	/* By the time-out. */
	assert_int_equal(wake_ups() - before, 1);
}

TEST(an_event_does_not_overtake_the_msus_before_it)
{
	rig_begin();
	listen_to_events();
	connect_pair(&a, &b, SIGNALLING);
	for (uint32_t number = 0; number < BATCH; number++)
		send_numbered(&a, number);
	while (status_of("b").counters[MTP2_MSUS_RECEIVED] < BATCH)
		usleep(MILLISECONDS(50));
	command(&a, MTP2_COMMAND_STOP);
	await_state_event("b", MTP2_STATE_OUT_OF_SERVICE);

	for (uint32_t number = 0; number < BATCH; number++)
		expect_numbered(&b, MTP2_MSU, number);
	expect_failure(&b, MTP2_REASON_RECEIVED_SIOS);
}

TEST(commands_and_msus_take_effect_in_the_order_given)
{
	rig_begin();
	make_link("a", 1);
	attach(&a, "a");
	send_numbered(&a, 1);
	command(&a, MTP2_COMMAND_RETRIEVE_UNSENT);
	send_numbered(&a, 2);
	command(&a, MTP2_COMMAND_START);
	send_numbered(&a, 3);
	command(&a, MTP2_COMMAND_RETRIEVE_UNSENT);

	expect_numbered(&a, MTP2_RETRIEVED, 1);
	expect(&a, MTP2_RETRIEVAL_COMPLETE);
	expect_numbered(&a, MTP2_RETRIEVED, 3);
	expect(&a, MTP2_RETRIEVAL_COMPLETE);
}

/* Returns how many it took. */
static uint32_t fill_transmit_buffer(const struct end *end)
{
	uint8_t record[DAHDI_MTP2_RECORD_MAX];
	uint32_t count = 0;

	while (write(end->device, record, put_numbered(record, count)) > 0)
		count++;
	assert_int_equal(errno, EAGAIN);
	return count;
}

TEST(a_slow_reader_holds_the_writer_back_and_loses_only_trace_records)
{
	uint8_t record[DAHDI_MTP2_RECORD_MAX];
	uint32_t count;

	rig_begin();
	connect_pair(&a, &b, SIGNALLING);
	set_trace(&b, true);
	count = fill_transmit_buffer(&a);
	assert_true(await(a.device, POLLOUT, PATIENCE_MS));
	assert_int_equal(fcntl(a.device, F_SETFL, 0), 0);
	for (uint32_t last = count + BATCH; count < last; count++)
		assert_true(write(a.device, record, put_numbered(record, count)) > 0);

	while (!status_of("a").counters[MTP2_SIBS_RECEIVED])
		usleep(MILLISECONDS(100));
	assert_true(status_of("b").receive_congested);
	for (uint32_t number = 0; number < count; number++)
		expect_numbered(&b, MTP2_MSU, number);
	assert_int_equal(status_of("a").counters[MTP2_FAILURES], 0);
	assert_true(b.traces_dropped > 0);
}

static const struct dahdi_mtp2_trace *next_traced_msu(struct end *end)
{
	const struct dahdi_mtp2_record *record;

	do
		record = next_record(end);
	while (record->type != DAHDI_MTP2_RECORD_TRACE ||
	       record->length < sizeof(struct dahdi_mtp2_trace) + UNIT_HEADER + MTP2_MSU_MIN);
	return (const void *)(record + 1);
}

static usec_t time_of(const struct dahdi_mtp2_trace *trace)
{
	return SECONDS(trace->seconds) + trace->nanoseconds / 1000;
}

TEST(the_trace_shows_units_with_their_direction_and_time_until_it_is_stopped)
{
	const struct dahdi_mtp2_trace *trace;
	usec_t before, sent;

	rig_begin();
	connect_pair(&a, &b, SIGNALLING);
	set_trace(&a, true);
	set_trace(&b, true);
	before = now();
	send_numbered(&a, 0);

	/* Q.703 5.2.1: the first MSU has FSN 0, and both indicator bits are still 1. */
	trace = next_traced_msu(&a);
	assert_int_equal(trace->direction, MTP2_SENT);
	assert_memory_equal(trace->unit, "\xff\x80\x03\x00\x01\x02", UNIT_HEADER + MTP2_MSU_MIN);
	sent = time_of(trace);
	trace = next_traced_msu(&b);
	assert_int_equal(trace->direction, MTP2_RECEIVED);
	assert_in_range(sent, before, time_of(trace) - 1);
	assert_true(time_of(trace) <= now());

	set_trace(&a, false);
	send_numbered(&a, 1);
	assert_false(await(a.device, POLLIN, 100));
}

TEST(an_answer_is_traced_after_the_msu_that_caused_it)
{
	usec_t slowest = 0;

	rig_begin();
	connect_pair(&a, &b, SIGNALLING);
	set_trace(&b, true);
	for (int i = 0; i < ROUND_TRIPS; i++) {
		usec_t received, answered;

		send_numbered(&a, 1);
		expect_numbered(&b, MTP2_MSU, 1);
		send_numbered(&b, 0);
		received = time_of(next_traced_msu(&b));
		answered = time_of(next_traced_msu(&b));
		assert_true(answered > received);
		slowest = MAX(slowest, answered - received);
		expect_numbered(&a, MTP2_MSU, 0);
	}
	printf("# from the tick of an MSU's end to that of its answer's start: at most %.2f ms\n",
	       slowest / 1000.0);
}

TEST(listeners_hear_of_a_links_whole_life)
{
	static const enum mtp2_state states[] = { MTP2_STATE_NOT_ALIGNED, MTP2_STATE_PROVING,
						  MTP2_STATE_IN_SERVICE };

	rig_begin();
	listen_to_events();
	connect_pair(&a, &b, SIGNALLING);
	assert_int_equal(force_delete("a"), 0);

	assert_int_equal(next_event("a").type, DAHDI_MTP2_CMD_NEW_EVENT);
	for (size_t i = 0; i < ARRAY_SIZE(states); i++)
		assert_int_equal(await_state_event("a", states[i]), MTP2_REASON_NONE);
	assert_int_equal(await_state_event("a", MTP2_STATE_OUT_OF_SERVICE), MTP2_REASON_STOPPED);
	assert_int_equal(next_event("a").type, DAHDI_MTP2_CMD_DELETE_EVENT);
}

TEST(deleting_a_link_wakes_its_reader_and_frees_its_channel)
{
	pid_t reader;

	rig_begin();
	make_link("a", 1);
	attach(&a, "a");
	assert_int_equal(fcntl(a.device, F_SETFL, 0), 0);
	reader = fork();
	if (!reader)
		_exit(read(a.device, a.records, sizeof(a.records)) != -1 || errno != ENODEV);
	usleep(MILLISECONDS(50));
	assert_int_equal(force_delete("a"), 0);
	await_child(reader);

	assert_true(await(a.device, 0, 0));
	assert_fails(write(a.device, a.records, put_numbered(a.records, 0)), ENODEV);
	make_link("a", 1);
}

int main(void)
{
	return RUN_TESTS();
}
