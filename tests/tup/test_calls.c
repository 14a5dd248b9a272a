// SPDX-License-Identifier: GPL-2.0-or-later
/* What TUP's calls do that the sheets of Q.783 leave untested. */
#include "tests/tup/bench.h"

#define ISUP_ACM_FREE "06 0604 00"
#define ISUP_ANM_PLAIN "09 00"

static void come_in(void)
{
	bench_receive("1:" IAM_1234);
	DID("1:incoming");
}

static const char *digits(enum isup_field field)
{
	static char text[ISUP_TEXT_MAX];

	isup_get_text(&bench.message, field, text, sizeof(text));
	return text;
}

TEST(a_number_of_more_than_16_signals_goes_on_in_sam_or_sao)
{
	START();
	OK(PLACE(iam_to("0123456789012345F")));
	DID("1:110a02041032547698103254 1:410f");
	OK(PLACE(iam_to("012345678901234567F")));
	DID("2:110a02041032547698103254 2:3130760f");
	assert_int_equal(PLACE(iam_to("01234567890123456789012345678901234567890")),
			 ISUP_ERR_TOO_LONG);
}

TEST(a_repeat_attempt_has_the_digits_of_later_messages_and_keeps_its_identity)
{
	START();
	OK(PLACE(iam_to("12")));
	OK(bench_send("02 02 00 03 80 43 0f"));
	DID("1:110a022421 1:3130430f");
	bench_receive("1:77");
	DID("1:46 2:" IAM_1234 " 2:repeated");
	OK(bench_send("0c 02 00 02 8090"));
	DID("2:46");
}

TEST(a_call_is_not_repeated_for_ever)
{
	START();
	OK(PLACE(iam_to("1234F")));
	bench_receive("1:77 1:17 2:77 2:17 1:77 1:17 2:77 2:17 1:77 1:17");
	bench_transcript();
	bench_receive("2:77");
	DID("2:46 2:released/34");
}

TEST(the_winner_of_a_dual_seizure_ignores_the_rest_of_the_other_attempt)
{
	START();
	OK(PLACE(iam_to("1234F"), .on_circuit = true, .cic = 2));
	bench_receive("2:110a122421 2:4103 2:32 2:1400");
	DID("2:" IAM_1234 " 2:address-complete");
}

TEST(grq_is_answered_with_what_it_asks_for_and_ends_repeat_attempts)
{
	struct isup_message *iam = iam_to("1234F");

	START(.echo = ISUP_ECHO_ON_REQUEST);
	isup_set(iam, ISUP_F_CALLING_NATURE, ISUP_NATURE_INTERNATIONAL);
	isup_set(iam, ISUP_F_CALLING_PRESENTATION, ISUP_PRESENTATION_RESTRICTED);
	isup_set_text(iam, ISUP_F_CALLING_DIGITS, "441", NULL);
	OK(PLACE(iam, .calling_on_request = true));
	DID("1:" IAM_1234);
	bench_receive("1:1301");
	DID("1:12010a");
	bench_receive("1:133e");
	DID("1:1212374401");
	assert_int_equal(bench.echo, ISUP_ECHO_OUTGOING_HALF);
	bench_receive("1:77");
	DID("1:46 1:released/31");
}

TEST(inr_goes_as_grq_and_gsm_comes_back_as_inf)
{
	START();
	come_in();
	OK(bench_send("03 0900 00"));
	DID("1:1303");
	bench_receive("1:12030b334401");
	DID("1:information");
	assert_int_equal(isup_get(&bench.message, ISUP_F_CALLING_RESPONSE), ISUP_CALLING_INCLUDED);
	assert_int_equal(isup_get(&bench.message, ISUP_F_CATEGORY), ISUP_CATEGORY_PRIORITY);
	assert_string_equal(digits(ISUP_F_CALLING_DIGITS), "441");
}

TEST(identities_that_tup_cannot_carry_whole_or_restricted_are_left_out)
{
	struct isup_message *iam = iam_to("1234F");

	START();
	isup_set_text(iam, ISUP_F_CALLING_DIGITS, "0123456789012345", NULL);
	isup_set_text(iam, ISUP_F_ORIGINAL_DIGITS, "45", NULL);
	isup_set(iam, ISUP_F_ORIGINAL_PRESENTATION, ISUP_PRESENTATION_RESTRICTED);
	OK(PLACE(iam));
	DID("1:" IAM_1234);
}

TEST(a_call_that_requires_isup_finds_no_circuit)
{
	struct isup_message *iam = iam_to("1234F");

	START();
	isup_set(iam, ISUP_F_PREFERENCE, ISUP_REQUIRED);
	assert_int_equal(PLACE(iam), ISUP_ERR_NO_CIRCUIT);
}

TEST(a_closed_user_group_that_cannot_be_read_bars_the_call)
{
	START();
	bench_receive("1:210a02202103ff0390331234");
	DID("1:a5");
}

TEST(after_acm_a_refusal_is_cfl_unless_it_is_congestion_before_the_subscriber_was_free)
{
	START();
	come_in();
	OK(bench_send("06 0204 00"));
	OK(bench_send("0c 02 00 02 8091"));
	DID("1:1421 1:55");
	bench_receive("1:46 1:" IAM_1234);
	OK(bench_send(ISUP_ACM_FREE));
	OK(bench_send("0c 02 00 02 87a2"));
	DID("1:17 1:incoming 1:1425 1:55");
}

TEST(an_acm_without_charge_is_followed_by_ann)
{
	START();
	come_in();
	OK(bench_send("06 0504 00"));
	OK(bench_send("2c 01 00"));
	OK(bench_send(ISUP_ANM_PLAIN));
	DID("1:1426 1:26");
}

TEST(a_clear_back_that_brings_no_clf_is_followed_by_cfl)
{
	START();
	come_in();
	OK(bench_send(ISUP_ANM_PLAIN));
	OK(bench_send("0c 02 00 02 8090"));
	DID("1:1425 1:16 1:36");
	bench_wait(MINUTES(2));
	DID("");
	bench_wait(SECONDS(30));
	DID("1:55");
}

TEST(the_incoming_gateway_gives_up_a_cleared_back_call_with_cause_102_and_a_transit_does_not)
{
	START();
	come_in();
	OK(tup_call_accept(bench.relation, bench.call, 1, ISUP_ROLE_TRANSIT));
	OK(bench_send(ISUP_ANM_PLAIN));
	OK(bench_send("0d 01 00"));
	bench_wait(MINUTES(10));
	OK(bench_send("0e 01 00"));
	OK(tup_call_accept(bench.relation, bench.call, 1, ISUP_ROLE_INCOMING_GATEWAY));
	OK(bench_send("0d 01 00"));
	DID("1:1425 1:16 1:36 1:56 1:36");
	bench_wait(SECONDS(150));
	DID("1:55 1:released/102");
}

TEST(without_cot_in_t1_the_call_fails_with_cause_127)
{
	START();
	bench_receive("1:110a122421");
	assert_int_equal(bench_send(ISUP_ACM_FREE), ISUP_ERR_CONTINUITY);
	bench_wait(SECONDS(10));
	DID("1:incoming");
	bench_wait(SECONDS(5));
	DID("1:55 1:released/127");
}

TEST(the_acm_for_an_address_that_has_timed_out_waits_for_cot)
{
	START();
	bench_receive("1:110a222421");
	OK(tup_call_await(bench.relation, bench.call, ISUP_T10, bench.now));
	bench_wait(SECONDS(6));
	DID("1:incoming 1:address-timeout");
	bench_receive("1:32");
	DID("1:1421 1:continuity");
}

TEST(clf_is_repeated_for_a_minute_and_then_the_circuit_is_reset_with_an_alert)
{
	START();
	OK(PLACE(iam_to("1234F")));
	bench_receive("1:f5010100");
	DID("1:" IAM_1234 " 1:46 1:released/17");
	bench_wait(MINUTES(1));
	DID("1:46 1:46 1:46 1:46 1:46 1:77");
	assert_true(RAISED(NO_RLC) && bench_circuit(1).out_of_service);
	bench_receive("1:17");
	assert_true(!RAISED(NO_RLC) && bench_circuit(1).available);
}

TEST(an_unreasonable_signal_resets_an_idle_circuit_and_a_malformed_one_is_only_counted)
{
	START();
	bench_receive("1:1400 2:14 3:2c");
	DID("1:77");
	assert_int_equal(tup_trunk_counter(bench.trunk, ISUP_COUNT_FORMAT_ERRORS), 1);
	assert_int_equal(tup_trunk_counter(bench.trunk, ISUP_COUNT_UNRECOGNISED_MESSAGES), 1);
}

TEST(forward_transfer_passes_only_after_acm)
{
	START();
	OK(PLACE(iam_to("1234F")));
	assert_int_equal(bench_send("08 00"), ISUP_ERR_STATE);
	bench_receive("1:1400");
	OK(bench_send("08 00"));
	DID("1:" IAM_1234 " 1:address-complete 1:66");
	bench_receive("2:" IAM_1234);
	OK(bench_send(ISUP_ACM_FREE));
	bench_receive("2:66");
	DID("2:incoming 2:1425 2:forward-transfer");
}

static unsigned int refused_of_ten(void)
{
	unsigned int refused = 0;

	for (int i = 0; i < 10; i++) {
		refused += PLACE(iam_to("1234F")) == ISUP_ERR_CONGESTED;
		bench_send("0c 02 00 02 8090");
		bench_receive("1:17");
	}
	return refused;
}

TEST(congestion_and_acc_hold_back_a_share_of_calls_for_a_while)
{
	START();
	tup_congested(bench.relation, bench.now);
	tup_congested(bench.relation, bench.now);
	assert_int_equal(refused_of_ten(), 1);
	bench_receive("1:1a02");
	assert_int_equal(refused_of_ten(), 6);
	bench_wait(SECONDS(5));
	assert_int_equal(refused_of_ten(), 0);
	assert_int_equal(bench.alerts, 0);
}

TEST(our_own_overload_is_told_before_each_rlg)
{
	START();
	tup_set_overload(bench.relation, 1);
	bench_receive("1:46");
	DID("1:1a01 1:17");
}

TEST(removing_a_trunk_ends_its_calls_and_its_timers)
{
	START();
	OK(PLACE(iam_to("1234F")));
	bench_receive("2:" IAM_1234 " 3:27 3:1a01");
	bench_transcript();
	tup_trunk_free(bench.trunk, bench.now);
	DID("1:46 1:released/127 2:55 2:released/127");
	assert_true(tup_next_deadline(bench.relation) == NEVER);
	assert_int_equal(bench.alerts, 0);
}

int main(void)
{
	return RUN_TESTS();
}
