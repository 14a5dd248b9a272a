// SPDX-License-Identifier: GPL-2.0-or-later
/* Link state control: every unit, command and loss of the line, in every state. */
#include "tester.h"

#define BIT(n) (1U << (n))

static const enum signal sent_in[MTP2_STATE_COUNT] = {
	[MTP2_STATE_OUT_OF_SERVICE] = SIOS, [MTP2_STATE_NOT_ALIGNED] = SIO,
	[MTP2_STATE_ALIGNED] = SIN,	    [MTP2_STATE_PROVING] = SIN,
	[MTP2_STATE_ALIGNED_READY] = FISU,  [MTP2_STATE_ALIGNED_NOT_READY] = SIPO,
	[MTP2_STATE_IN_SERVICE] = FISU,	    [MTP2_STATE_PROCESSOR_OUTAGE] = SIPO,
};

static void expect_undisturbed(enum mtp2_state state)
{
	expect_sending(sent_in[state]);
	expect_backward(127, 1);
	expect_state(state);
	expect_no_indication();
}

TEST(units_that_mean_nothing_in_a_state_are_ignored)
{
	static const unsigned int meaningless[MTP2_STATE_COUNT] = {
		[MTP2_STATE_OUT_OF_SERVICE] = ~0U,
		[MTP2_STATE_NOT_ALIGNED] = BIT(SIOS) | BIT(SIPO) | BIT(FISU) | BIT(MSU),
		[MTP2_STATE_ALIGNED] = BIT(SIO) | BIT(SIPO) | BIT(FISU) | BIT(MSU),
		[MTP2_STATE_PROVING] = BIT(SIN) | BIT(SIPO) | BIT(FISU) | BIT(MSU),
		[MTP2_STATE_ALIGNED_READY] = BIT(SIN) | BIT(SIE),
		[MTP2_STATE_ALIGNED_NOT_READY] = BIT(SIN) | BIT(SIE),
		[MTP2_STATE_IN_SERVICE] = BIT(FISU),
		[MTP2_STATE_PROCESSOR_OUTAGE] = BIT(FISU) | BIT(MSU),
	};
	const unsigned int always = BIT(SIB) | BIT(STATUS_6) | BIT(STATUS_7);

	for (enum mtp2_state state = 0; state < MTP2_STATE_COUNT; state++) {
		bring_to(state);
		for (enum signal signal = SIO; signal <= MSU; signal++) {
			if (!((meaningless[state] | always) & BIT(signal)))
				continue;
			if (signal == MSU)
				far_queues_msu(1, USUAL_LENGTH);
			else
				far_queues_many(signal, 10);
			expect_undisturbed(state);
		}
	}
}

TEST(commands_that_mean_nothing_in_a_state_are_refused)
{
	for (enum mtp2_state state = 0; state < MTP2_STATE_COUNT; state++) {
		const bool outage = sent_in[state] == SIPO;

		bring_to(state);
		if (state == MTP2_STATE_OUT_OF_SERVICE) {
			assert_false(mtp2_command(engine, MTP2_COMMAND_STOP, 0));
		} else {
			assert_false(mtp2_command(engine, MTP2_COMMAND_START, 0));
			assert_false(mtp2_command(engine, MTP2_COMMAND_RETRIEVE, 127));
		}
		if (state != MTP2_STATE_PROCESSOR_OUTAGE) {
			assert_false(mtp2_command(engine, MTP2_COMMAND_CONTINUE, 0));
			assert_false(mtp2_command(engine, MTP2_COMMAND_FLUSH, 0));
		}
		assert_false(mtp2_command(
			engine, outage ? MTP2_COMMAND_LOCAL_OUTAGE : MTP2_COMMAND_LOCAL_RECOVERED,
			0));
		assert_false(mtp2_command(engine, MTP2_COMMAND_COUNT, 0));
		expect_undisturbed(state);
	}
}

TEST(an_emergency_after_proving_changes_nothing)
{
	for (enum mtp2_state state = MTP2_STATE_ALIGNED_READY; state < MTP2_STATE_COUNT; state++) {
		bring_to(state);
		command(MTP2_COMMAND_EMERGENCY);
		expect_undisturbed(state);
	}
}

/* And that it stays down, with no timer left running, and can then be aligned again. */
static void expect_down(enum mtp2_reason reason)
{
	expect_out_of_service(reason);
	run_ms(2100);
	expect_undisturbed(MTP2_STATE_OUT_OF_SERVICE);
	realign();
	expect_indication(MTP2_IN_SERVICE);
}

TEST(stop_takes_the_link_down_from_any_state_and_is_no_failure)
{
	for (enum mtp2_state state = MTP2_STATE_NOT_ALIGNED; state < MTP2_STATE_COUNT; state++) {
		bring_to(state);
		command(MTP2_COMMAND_STOP);
		expect_down(MTP2_REASON_STOPPED);
		assert_int_equal(status().last_failure, MTP2_REASON_NONE);
		assert_int_equal(counter(MTP2_FAILURES) + counter(MTP2_ALIGNMENT_FAILURES), 0);
	}
}

static void expect_fatal_from(enum mtp2_state first, enum signal signal, enum mtp2_reason reason)
{
	for (enum mtp2_state state = first; state < MTP2_STATE_COUNT; state++) {
		bring_to(state);
		far_queues(signal);
		expect_down(reason);
		assert_int_equal(status().last_failure, reason);
		assert_int_equal(counter(MTP2_FAILURES), state >= MTP2_STATE_IN_SERVICE);
	}
}

TEST(one_sios_fails_a_link_that_is_aligned_or_beyond)
{
	expect_fatal_from(MTP2_STATE_ALIGNED, SIOS, MTP2_REASON_RECEIVED_SIOS);
}

TEST(one_sio_fails_a_link_that_has_been_proved)
{
	expect_fatal_from(MTP2_STATE_ALIGNED_READY, SIO, MTP2_REASON_RECEIVED_SIO);
}

TEST(one_sin_or_sie_fails_a_link_in_service)
{
	expect_fatal_from(MTP2_STATE_IN_SERVICE, SIN, MTP2_REASON_RECEIVED_SIN);
	expect_fatal_from(MTP2_STATE_IN_SERVICE, SIE, MTP2_REASON_RECEIVED_SIE);
}

TEST(a_status_with_wrong_check_bits_is_not_acted_on)
{
	for (enum mtp2_state state = 0; state < MTP2_STATE_COUNT; state++) {
		bring_to(state);
		for (enum signal signal = SIO; signal <= SIPO; signal += 2)
			plain_put_unit(&far.line, (const uint8_t[]){ 0xff, 0xff, 1, signal }, 4, 1);
		far_queues(FLAGS);
		expect_undisturbed(state);
	}
}

TEST(losing_the_line_fails_a_link_that_is_aligned_or_beyond_with_the_reason_given)
{
	for (enum mtp2_state state = MTP2_STATE_ALIGNED; state < MTP2_STATE_COUNT; state++) {
		const enum mtp2_reason reason = MTP2_REASON_ALARM + state % 3;

		bring_to(state);
		mtp2_line_down(engine, reason);
		mtp2_line_down(engine, MTP2_REASON_NO_CLOCK);
		mtp2_line_up(engine);
		expect_down(reason);
	}
}

TEST(a_unit_that_the_loss_of_the_line_cut_in_two_is_no_error)
{
	bring_to(MTP2_STATE_NOT_ALIGNED);
	far_queues_msu(1, MTP2_MSU_MAX);
	run_ms(10);
	mtp2_line_down(engine, MTP2_REASON_ALARM);
	run_ms(10);
	mtp2_line_up(engine);
	settle();
	assert_int_equal(counter(MTP2_UNITS_IN_ERROR), 0);
}

TEST(alignment_waits_for_a_line_however_long_and_believes_nothing_on_it)
{
	bring_to(MTP2_STATE_NOT_ALIGNED);
	mtp2_line_down(engine, MTP2_REASON_ALARM);
	far_repeats(SIO);
	run_ms(31000);
	expect_undisturbed(MTP2_STATE_NOT_ALIGNED);
	mtp2_line_up(engine);
	expect_sending(SIN);
}

TEST(t2_runs_from_when_the_line_comes_up)
{
	power_on(NULL);
	mtp2_line_down(engine, MTP2_REASON_ALARM);
	command(MTP2_COMMAND_START);
	run_ms(31000);
	mtp2_line_up(engine);
	run_ms(1000);
	mtp2_line_up(engine);
	assert_about(ms_until_state_changes(), 29000);
	expect_out_of_service(MTP2_REASON_T2);
}

TEST(a_restart_numbers_from_the_beginning_in_both_directions)
{
	bring_into_service(NULL);
	send_msus(1, 3, USUAL_LENGTH);
	far_queues_msu(1, USUAL_LENGTH);
	far.fsn++;
	far.bib = 0;
	run_ms(50);
	expect_backward(0, 0);
	command(MTP2_COMMAND_STOP);

	realign();
	expect_backward(127, 1);
	forget_msus();
	send_msus(4, 1, USUAL_LENGTH);
	expect_msu(4, 0, 1);
	assert_int_equal(counter(MTP2_MSUS_FLUSHED), 3);
}

int main(void)
{
	return RUN_TESTS();
}
