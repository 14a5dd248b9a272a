// SPDX-License-Identifier: GPL-2.0-or-later
/* A link whose level 3 goes away: the hold, the outage after it, and level 3's return. */
#include "tester.h"

#define HOLD_MS 5000
#define LIMIT_MS 2100
#define LONG_MS (2 * (HOLD_MS + LIMIT_MS))

static void leave_in_service(uint32_t hold_ms, uint32_t outage_limit_ms)
{
	struct mtp2_config config;

	mtp2_config_defaults(&config);
	config.hold_ms = hold_ms;
	config.outage_limit_ms = outage_limit_ms;
	bring_into_service(&config);
	mtp2_level3_away(engine);
}

static void expect_after(unsigned int ms, enum mtp2_state state)
{
	const unsigned int taken = ms_until_state_changes();

	assert_int_equal(taken, ms);
	expect_state(state);
}

TEST(the_hold_leads_to_an_outage_and_that_to_a_failure_behind_the_msus)
{
	leave_in_service(HOLD_MS, LIMIT_MS);
	far_queues_msu(1, USUAL_LENGTH);
	expect_after(HOLD_MS, MTP2_STATE_PROCESSOR_OUTAGE);
	assert_true(status().local_outage);
	expect_after(LIMIT_MS, MTP2_STATE_OUT_OF_SERVICE);
	assert_true(sent_count[SIPO] > 0);
	expect_sending(SIOS);
	assert_int_equal(status().last_failure, MTP2_REASON_ABANDONED);
	expect_msus_up(MTP2_MSU, 1, 1);
	expect_out_of_service(MTP2_REASON_ABANDONED);
}

TEST(a_whole_default_hold_of_a_full_line_is_acknowledged_without_sib_or_sipo)
{
	static const size_t lengths[] = { MTP2_MSU_MIN, USUAL_LENGTH, MTP2_MSU_MAX };

	for (size_t i = 0; i < COUNT_OF(lengths); i++) {
		unsigned int count = 0;

		leave_in_service(HOLD_MS, LIMIT_MS);
		for (unsigned int ms = 1; ms < HOLD_MS; ms++) {
			while (plain_octets_ready(&far.line) < 8)
				far_queues_msu(count++, lengths[i]);
			run_ms(1);
		}
		mtp2_level3_present(engine);
		expect_backward(far.fsn, 1);
		assert_int_equal(sent_count[SIB] + sent_count[SIPO], 0);
		expect_msus_up(MTP2_MSU, 0, count);
		expect_no_indication();
	}
}

TEST(a_return_cancels_the_hold_and_the_next_absence_has_all_of_it)
{
	leave_in_service(HOLD_MS, LIMIT_MS);
	run_ms(HOLD_MS - 1);
	mtp2_level3_present(engine);
	run_ms(LONG_MS);
	assert_int_equal(counter(MTP2_LOCAL_OUTAGES), 0);
	mtp2_level3_away(engine);
	expect_after(HOLD_MS, MTP2_STATE_PROCESSOR_OUTAGE);
}

TEST(a_return_leaves_the_outage_for_level_3_to_end)
{
	leave_in_service(HOLD_MS, LIMIT_MS);
	run_ms(HOLD_MS + LIMIT_MS - 1);
	mtp2_level3_present(engine);
	run_ms(LONG_MS);
	expect_sending(SIPO);
	command(MTP2_COMMAND_LOCAL_RECOVERED);
	command(MTP2_COMMAND_CONTINUE);
	expect_state(MTP2_STATE_IN_SERVICE);
	expect_no_indication();
}

TEST(zero_is_for_ever)
{
	leave_in_service(0, LIMIT_MS);
	run_ms(LONG_MS);
	expect_sending(FISU);
	leave_in_service(HOLD_MS, 0);
	run_ms(LONG_MS);
	expect_sending(SIPO);
}

TEST(a_link_that_fails_in_the_hold_keeps_its_reason_and_gets_no_outage)
{
	leave_in_service(HOLD_MS, LIMIT_MS);
	far_repeats(SIOS);
	run_ms(LONG_MS);
	expect_out_of_service(MTP2_REASON_RECEIVED_SIOS);
	expect_no_indication();
	assert_false(status().local_outage);
}

TEST(a_link_started_while_level_3_is_away_is_held_anew)
{
	leave_in_service(HOLD_MS, LIMIT_MS);
	run_ms(LONG_MS);
	command(MTP2_COMMAND_START);
	expect_after(HOLD_MS + LIMIT_MS, MTP2_STATE_OUT_OF_SERVICE);
	assert_int_equal(counter(MTP2_LOCAL_OUTAGES), 2);
}

int main(void)
{
	return RUN_TESTS();
}
