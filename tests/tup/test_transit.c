// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * An exchange between ISUP and TUP, seen from the wire. One raw user part of each plays the far
 * ends. Calls are on ISUP's CIC 1 and TUP's CIC 18, in the timeslots of those numbers.
 */
#include <string.h>

#include "tests/lib/nodes.h"

enum part {
	TUP = 4,
	ISUP = 5,
};

#define AT_ONCE MILLISECONDS(300)

/* Both are for the international number 3312345 or 4412345 and ST, from an ordinary caller. */
#define ISUP_IAM_IN "01 00 2000 0a 00 02 00 06 0410 332143f5"
#define TUP_IAM_OUT "11 0a 03 84 332143f5"
#define TUP_IAM_IN "11 0a 03 84 442143f5"
/* ISUP has not been used and is not required all the way; 3.1 kHz audio. */
#define ISUP_IAM_OUT "01 00 4000 0a 03 02 00 06 0410 442143f5"
#define ISUP_RLC "10 00"
#define CLF "46"
#define RLG "17"

static struct sim *sim;
static struct sim_client *exchange, *ends[ISUP + 1];

static void put(enum part part, const char *hex)
{
	result_of(ends[part], "msu.send",
		  json_of("{'service': %d, 'dpc': 4897, 'sls': %d, 'data': '%s %s'}", part,
			  part == TUP ? 2 : 1, part == TUP ? "01" : "0100", hex));
}

/* From the type or heading on, without blanks; "" if nothing comes in time. */
static const char *next_from(enum part part, usec_t patience)
{
	static char hex[600];
	json_t *message = sim_await(ends[part], "msu.received", patience);

	snprintf(hex, sizeof(hex), "%s",
		 message ? text_at(message, "params.data") + (part == TUP ? 2 : 4) : "");
	if (message)
		assert_int_equal(number_at(message, "params.sls"), part == TUP ? 2 : 1);
	json_decref(message);
	return hex;
}

static const char *squeezed(const char *hex)
{
	static char text[600];
	char *end = text;

	for (; *hex; hex++)
		if (*hex != ' ')
			*end++ = *hex;
	*end = '\0';
	return text;
}

#define expect_within(part, time, hex) assert_string_equal(next_from(part, time), squeezed(hex))
#define expect(part, hex) expect_within(part, AT_ONCE, hex)

static void start(const char *tup_keys)
{
	char *config = xasprintf(NODE_A "[trunk isup]\nnetwork = net\ndestination = 2-016-3\n"
					"circuits = 1 on e1\n[dial 44]\ntrunks = isup\n"
					"[dial 33]\ntrunks = tup\n"
					"[trunk tup]\nnetwork = net\ndestination = 2-016-3\n"
					"protocol = tup\ncircuits = 18 on e1\n%s\n",
				 tup_keys);

	sim = begin_simulation();
	exchange = start_node("exchange", config);
	free(config);
	ends[ISUP] = start_node("ends", NODE_B);
	ends[TUP] = sim_connect(ends[ISUP]->node);
	for (enum part part = TUP; part <= ISUP; part++)
		result_of(ends[part], "msu.bind", json_of("{'service': %d}", part));
	await_links(exchange);
	expect_within(ISUP, SECONDS(15), "12");
	expect_within(TUP, SECONDS(15), "77");
	put(ISUP, ISUP_RLC);
	put(TUP, RLG);
	sim_run(sim, AT_ONCE);
}

static void play(unsigned int timeslot, const char *signal)
{
	result_of(ends[ISUP], "bearer.play",
		  json_of("{'span': 'e1', 'timeslot': %u, 'signal': '%s'}", timeslot, signal));
}

/* To the nearest 100 Hz; 0 for silence. */
static json_int_t heard(unsigned int timeslot)
{
	sim_run(sim, MILLISECONDS(100));
	return (number_at(result_of(ends[ISUP], "bearer.listen",
				    json_of("{'span': 'e1', 'timeslot': %u}", timeslot)),
			  "hertz") +
		50) /
	       100 * 100;
}

static void answer_from_tup(void)
{
	put(ISUP, ISUP_IAM_IN);
	expect(TUP, TUP_IAM_OUT);
	put(TUP, "14 25");
	expect(ISUP, "06 0600 00");
	put(TUP, "16");
	expect(ISUP, "09 01 11 02 0200 00");
}

static void answer_from_isup(void)
{
	put(TUP, TUP_IAM_IN);
	expect(ISUP, ISUP_IAM_OUT);
	put(ISUP, "06 1604 00");
	expect(TUP, "14 25");
	put(ISUP, "09 00");
	expect(TUP, "16");
}

TEST(a_call_from_isup_to_tup_has_speech_both_ways_and_rel_becomes_clf)
{
	start("");
	answer_from_tup();
	play(1, "check-tone");
	play(18, "test-tone");
	assert_int_equal(heard(18), 2000);
	assert_int_equal(heard(1), 1000);
	put(ISUP, "0c 02 00 02 8090");
	expect(ISUP, ISUP_RLC);
	expect(TUP, CLF);
	assert_int_equal(heard(18), 0);
}

TEST(in_a_call_from_tup_to_isup_clf_becomes_cause_16_beyond_an_interworking_point)
{
	start("");
	answer_from_isup();
	put(TUP, CLF);
	expect(TUP, RLG);
	expect(ISUP, "0c 02 00 02 8a90");
}

/* Q.767 Table 11: a TUP heading, and the cause as it is on the wire. */
static const char *const table_11[][2] = {
	{ "65", "91" }, { "15", "aa" }, { "25", "a2" }, { "85", "9b" },
	{ "75", "81" }, { "55", "9f" }, { "a5", "d8" }, { "45", "9c" },
	{ "b5", "c1" }, { "95", "84" }, { "35", "a2" }, { "77", "9f" },
};
/* The last two have the causes of earlier rows. */
#define REVERSIBLE (ARRAY_SIZE(table_11) - 2)

static const char *rel(const char *location, const char *cause)
{
	static char hex[32];

	snprintf(hex, sizeof(hex), "0c 02 00 02 %s%s", location, cause);
	return hex;
}

TEST(each_signal_of_table_11_becomes_its_cause)
{
	start("");
	for (size_t i = 0; i < ARRAY_SIZE(table_11); i++) {
		const bool is_reset = i == ARRAY_SIZE(table_11) - 1;

		put(ISUP, ISUP_IAM_IN);
		expect(TUP, TUP_IAM_OUT);
		if (is_reset) {
			put(TUP, "14 20");
			expect(ISUP, "06 0000 00");
		}
		put(TUP, table_11[i][0]);
		expect(TUP, CLF);
		put(TUP, RLG);
		expect(ISUP, rel("8a", table_11[i][1]));
		put(ISUP, ISUP_RLC);
	}
}

static void refused_by_isup(const char *location, const char *cause, const char *signal)
{
	put(TUP, TUP_IAM_IN);
	expect(ISUP, ISUP_IAM_OUT);
	put(ISUP, rel(location, cause));
	expect(ISUP, ISUP_RLC);
	expect(TUP, signal);
	put(TUP, CLF);
	expect(TUP, RLG);
}

TEST(each_cause_of_table_11_becomes_its_signal_national_congestion_nnc_and_another_cfl)
{
	start("");
	for (size_t i = 0; i < REVERSIBLE; i++)
		refused_by_isup("87", table_11[i][1], table_11[i][0]);
	refused_by_isup("84", "a2", "35");
	refused_by_isup("80", "95", "55");
}

TEST(the_expiry_of_t2_is_cause_127_from_this_exchange)
{
	start("t2 = 20s");
	put(ISUP, ISUP_IAM_IN);
	expect(TUP, TUP_IAM_OUT);
	expect_within(TUP, SECONDS(19), "");
	expect_within(TUP, SECONDS(2), CLF);
	expect(ISUP, rel("87", "ff"));
}

TEST(a_restricted_calling_number_goes_in_an_iai_and_comes_out_of_one)
{
	start("");
	put(ISUP, "01 00 2000 0a 00 02 08 06 0410 332143f5 0a 04 8417 4401 00");
	expect(TUP, "21 0a 03 84 332143f5 10 37 4401");
	start("");
	put(TUP, "21 0a 03 84 442143f5 10 37 3301");
	expect(ISUP, "01 00 4000 0a 03 02 08 06 0410 442143f5 0a 04 8417 3301 00");
}

TEST(satellite_echo_digital_path_and_interworking_are_carried_over)
{
	start("");
	put(ISUP, "01 11 2800 0b 02 02 00 06 0410 332143f5");
	expect(TUP, "11 0b 47 82 332143f5");
	put(TUP, "14 0a");
	expect(ISUP, "06 0121 00");
	start("");
	put(TUP, "11 0b 47 82 442143f5");
	expect(ISUP, "01 11 4800 0b 02 02 00 06 0410 442143f5");
	put(ISUP, "06 0121 00");
	expect(TUP, "14 0a");
}

TEST(overlap_digits_pass_as_sam_or_sao_and_back_as_sam)
{
	start("");
	put(ISUP, "01 00 2000 0a 00 02 00 04 0410 3321");
	expect(TUP, "11 0a 03 44 3321");
	put(ISUP, "02 02 00 02 80 03");
	expect(TUP, "41 03");
	put(ISUP, "02 02 00 03 80 540f");
	expect(TUP, "31 30 540f");
	start("");
	put(TUP, "11 0a 03 44 4421");
	expect(ISUP, "01 00 4000 0a 03 02 00 04 0410 4421");
	put(TUP, "41 03");
	expect(ISUP, "02 02 00 02 80 03");
	put(TUP, "31 30 540f");
	expect(ISUP, "02 02 00 03 80 540f");
}

TEST(cot_goes_to_tup_only_when_both_the_isup_circuit_and_its_own_have_passed)
{
	start("continuity = always");
	put(ISUP, "01 04 2000 0a 00 02 00 06 0410 332143f5");
	expect(TUP, "11 0a 13 84 332143f5");
	assert_int_equal(heard(18), 2000);
	play(18, "loop");
	expect(TUP, "");
	assert_int_equal(heard(18), 0);
	put(ISUP, "05 01");
	expect(TUP, "32");
}

TEST(a_check_on_the_tup_circuit_is_one_on_a_previous_circuit_to_isup)
{
	start("");
	put(TUP, "11 0a 13 84 442143f5");
	expect(ISUP, "01 08 4000 0a 03 02 00 06 0410 442143f5");
	play(18, "check-tone");
	assert_int_equal(heard(18), 2000);
	assert_int_equal(heard(1), 0);
	put(TUP, "32");
	expect(ISUP, "05 01");
}

TEST(a_failed_check_on_either_side_releases_the_other)
{
	start("");
	put(TUP, "11 0a 13 84 442143f5");
	expect(ISUP, "01 08 4000 0a 03 02 00 06 0410 442143f5");
	put(TUP, "42");
	expect(ISUP, rel("87", "ff"));
	expect(TUP, "");
	start("");
	put(ISUP, "01 04 2000 0a 00 02 00 06 0410 332143f5");
	expect(TUP, "11 0a 23 84 332143f5");
	put(ISUP, "05 00");
	expect(TUP, CLF);
}

TEST(clear_back_and_re_answer_become_suspend_and_resume_by_the_network)
{
	start("");
	answer_from_tup();
	put(TUP, "36");
	expect(ISUP, "0d 01 00");
	put(TUP, "56");
	expect(ISUP, "0e 01 00");
}

TEST(the_networks_suspend_becomes_clear_back_a_users_nothing_and_rel_no_second_cbk)
{
	start("");
	answer_from_isup();
	put(ISUP, "0d 00 00");
	put(ISUP, "0e 00 00");
	expect(TUP, "");
	put(ISUP, "0d 01 00");
	expect(TUP, "36");
	put(ISUP, "0e 01 00");
	expect(TUP, "56");
	put(ISUP, "0d 01 00");
	expect(TUP, "36");
	put(ISUP, rel("80", "90"));
	expect(ISUP, ISUP_RLC);
	expect(TUP, "");
	put(TUP, CLF);
	expect(TUP, RLG);
}

TEST(con_becomes_acm_and_answer_and_a_later_rel_becomes_clear_back)
{
	start("");
	put(TUP, TUP_IAM_IN);
	expect(ISUP, ISUP_IAM_OUT);
	put(ISUP, "07 0504 00");
	expect(TUP, "14 26");
	expect(TUP, "26");
	put(ISUP, rel("80", "90"));
	expect(TUP, "36");
}

TEST(an_alarm_of_a_tup_trunk_is_in_tups_words)
{
	start("t6 = 4s\nt7 = 5s");
	put(ISUP, ISUP_IAM_IN);
	expect(TUP, TUP_IAM_OUT);
	put(ISUP, rel("80", "90"));
	sim_run(sim, SECONDS(6));
	assert_int_equal(sim_logged(exchange->node, "CIC 18: no CLF within T5, or no RLG"), 1);
}

int main(void)
{
	const int status = RUN_TESTS();

	end_simulation();
	return status;
}
