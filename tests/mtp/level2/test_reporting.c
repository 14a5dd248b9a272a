// SPDX-License-Identifier: GPL-2.0-or-later
/* What an operator is shown: what the line brings in, the monitor, names, and configuration errors.
 */
#include <string.h>

#include "tester.h"

#define STALE_MS 300

static void expect_hearing(enum signal signal, enum mtp2_hearing hearing)
{
	far_repeats(signal);
	run_ms(STALE_MS);
	for (int ms = 0; ms < 1000; ms++) {
		assert_int_equal(status().hearing, hearing);
		run_ms(1);
	}
}

TEST(hearing_follows_the_line_even_out_of_service)
{
	power_on(NULL);
	expect_hearing(SIO, MTP2_HEARING_SIO);
	expect_hearing(FLAGS, MTP2_HEARING_NO_UNITS);
	expect_hearing(SIN, MTP2_HEARING_SIN);
	expect_hearing(ONES, MTP2_HEARING_NO_FLAGS);
	expect_hearing(SIE, MTP2_HEARING_SIE);
	expect_hearing(ZEROS, MTP2_HEARING_NO_FLAGS);
	expect_hearing(SIOS, MTP2_HEARING_SIOS);
	expect_hearing(BAD_FCS, MTP2_HEARING_NO_UNITS);
	expect_hearing(SIPO, MTP2_HEARING_SIPO);
	expect_hearing(SIB, MTP2_HEARING_SIB);
	expect_hearing(FISU, MTP2_HEARING_TRAFFIC);
	expect_hearing(STATUS_7, MTP2_HEARING_NO_UNITS);
}

TEST(nothing_heard_outlasts_the_line)
{
	power_on(NULL);
	mtp2_line_down(engine, MTP2_REASON_ALARM);
	assert_int_equal(status().hearing, MTP2_HEARING_NO_LINE);
	mtp2_line_up(engine);
	assert_int_equal(status().hearing, MTP2_HEARING_NO_FLAGS);
}

TEST(a_busy_far_end_is_heard_as_sib_between_its_sibs)
{
	bring_into_service(NULL);
	far_queues(SIB);
	run_ms(120);
	assert_int_equal(status().hearing, MTP2_HEARING_SIB);
	expect_hearing(FISU, MTP2_HEARING_TRAFFIC);
}

#define SEEN_SIZE 256

static void note_unit(void *context, enum mtp2_direction direction, const uint8_t *unit,
		      size_t length)
{
	char *seen = ((char(*)[SEEN_SIZE])context)[direction];
	size_t used = strlen(seen);

	assert_true(used + 2 * length + 2 <= SEEN_SIZE);
	for (size_t i = 0; i < length; i++)
		used += sprintf(seen + used, i + 1 < length ? "%02x" : "%02x ", unit[i]);
}

TEST(the_monitor_sees_alignment_and_msus_but_no_repeats_and_no_bad_units)
{
	char seen[2][SEEN_SIZE] = { "", "" };

	power_on(NULL);
	run_ms(100);
	mtp2_set_monitor(engine, note_unit, seen);
	realign();
	far_queues(BAD_FCS);
	send_msus(1, 1, 3);
	run_ms(100);
	far_queues_msu(2, 3);
	run_ms(100);
	mtp2_set_monitor(engine, NULL, NULL);
	far_repeats(SIOS);
	run_ms(100);

	assert_string_equal(seen[MTP2_SENT],
			    "ffff0103 ffff0100 ffff0101 ffff00 ff8003010023 ff8000 808000 ");
	assert_string_equal(seen[MTP2_RECEIVED],
			    "ffff0103 ffff0100 ffff0101 ffff0102 ffff00 ff8003020042 ff8000 ");
}

TEST(time_in_service_adds_up_over_restarts)
{
	bring_into_service(NULL);
	run_ms(1000);
	assert_about(counter(MTP2_IN_SERVICE_MS), 1000);
	command(MTP2_COMMAND_STOP);
	realign();
	run_ms(700);
	assert_about(counter(MTP2_IN_SERVICE_MS), 1700);
}

static void check_terms(const struct mtp2_term *terms, size_t count)
{
	for (size_t i = 0; i < count; i++) {
		assert_non_null(terms[i].name);
		assert_non_null(terms[i].meaning);
		assert_int_equal(strspn(terms[i].name, "abcdefghijklmnopqrstuvwxyz0123456789-"),
				 strlen(terms[i].name));
		for (size_t earlier = 0; earlier < i; earlier++)
			assert_string_not_equal(terms[i].name, terms[earlier].name);
	}
}

TEST(every_state_reason_hearing_and_counter_has_a_name_of_its_own)
{
	check_terms(mtp2_states, MTP2_STATE_COUNT);
	check_terms(mtp2_reasons, MTP2_REASON_COUNT);
	check_terms(mtp2_hearings, MTP2_HEARING_COUNT);
	check_terms(mtp2_counters, MTP2_COUNTER_COUNT);
}

static void expect_range(struct mtp2_config *config, uint32_t *field, uint32_t low, uint32_t high,
			 const char *name)
{
	const uint32_t values[] = { low - 1, high + 1, low, high };

	for (size_t i = 0; i < COUNT_OF(values); i++) {
		const char *complaint;

		*field = values[i];
		complaint = mtp2_config_check(config);
		if (values[i] == low || values[i] == high)
			assert_null(complaint);
		else
			assert_true(complaint && strstr(complaint, name));
	}
}

TEST(a_value_outside_its_range_is_refused_by_name)
{
	struct mtp2_config config;

	mtp2_config_defaults(&config);
	expect_range(&config, &config.timer_ms[MTP2_T1], 40000, 50000, "t1");
	expect_range(&config, &config.timer_ms[MTP2_T2], 5000, 150000, "t2");
	expect_range(&config, &config.timer_ms[MTP2_T3], 1000, 2000, "t3");
	expect_range(&config, &config.timer_ms[MTP2_T4N], 7500, 9500, "t4n");
	expect_range(&config, &config.timer_ms[MTP2_T4E], 400, 600, "t4e");
	expect_range(&config, &config.timer_ms[MTP2_T5], 80, 120, "t5");
	expect_range(&config, &config.timer_ms[MTP2_T6], 3000, 6000, "t6");
	expect_range(&config, &config.timer_ms[MTP2_T7], 500, 2000, "t7");
	config.correction = MTP2_CORRECTION_PCR;
	expect_range(&config, &config.timer_ms[MTP2_T7], 800, 2000, "t7");
	expect_range(&config, &config.n1, 1, 127, "n1");
	expect_range(&config, &config.n2, 1, 127 * 273, "n2");
	expect_range(&config, &config.congestion_onset, 2001, 60000, "onset");
	expect_range(&config, &config.congestion_abatement, 0, 59999, "abatement");
	config.correction = MTP2_CORRECTION_COUNT;
	assert_non_null(mtp2_config_check(&config));
}

int main(void)
{
	return RUN_TESTS();
}
