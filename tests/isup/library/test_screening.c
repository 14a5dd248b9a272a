// SPDX-License-Identifier: GPL-2.0-or-later
/* Unrecognised information (Q.767 4.1.1, Tables 8 and 9) and causes (4.1.2). */
#include "bench.h"

#define CALLING(octets) IAM_AND("0a 04 " octets)
#define CONNECTED(octets) "09 01 21 04 " octets " 00"

static int verdict_on(const char *hex, enum isup_role role)
{
	return isup_screen(message(hex), role);
}

static const struct isup_message *screened(const char *hex, enum isup_role role)
{
	struct isup_message *m = message(hex);

	assert_int_equal(isup_screen(m, role), ISUP_PASS);
	return m;
}

#define IN_TRANSIT(from, to) ENCODES(screened(from, ISUP_ROLE_TRANSIT), to)
/* What a gateway changes here, a transit leaves as it is. */
#define AT_GATEWAY_ONLY(from, to) \
	(ENCODES(screened(from, ISUP_ROLE_INCOMING_GATEWAY), to), IN_TRANSIT(from, from))

TEST(Q767_4_1_1_1_unrecognised_messages_and_parameters_are_dropped_in_silence)
{
	static const char *const excluded[] = {
		"03 0100 00",	 "04 0000 00", "2f 0200 02 80e1",  "2e", "2a 01 01 01", "24",
		"2d 0200 01 00", "38 00",      "fe 01 38 01 82 00"
	};

	START();
	OK(PLACE());
	forget();
	for (size_t i = 0; i < COUNT(excluded); i++) {
		assert_int_equal(rx(1, excluded[i]), ISUP_ERR_UNKNOWN_MESSAGE);
		assert_int_equal(rx(2, excluded[i]), ISUP_ERR_UNKNOWN_MESSAGE);
		assert_int_equal(verdict_on(excluded[i], ISUP_ROLE_TRANSIT), ISUP_DISCARD);
	}
	RX(1, "06 0604 01 f4 01 00 39 02 f486 29 01 01 00", "address-complete/1");
	GOT("06 0604 01 29 01 01 00");
	RX(99, IAM, "!unknown-circuit/99");
	RX(2, IAM, "incoming/2");
	assert_int_equal(tx("03 0100 00"), ISUP_ERR_UNKNOWN_MESSAGE);
	assert_int_equal(counted(ISUP_COUNT_UNRECOGNISED_PARAMETERS), 2);
}

TEST(C_4_each_message_keeps_only_the_parameters_that_its_table_allows)
{
	IN_TRANSIT("10 01 12 02 8090 00", RLC);
	IN_TRANSIT("2c 01 01 12 02 8090 2a 01 81 21 02 000b 00", CPG);
	IN_TRANSIT("0c 0204 02 8090 03 01 a1 13 01 03 00", REL);
	IN_TRANSIT("09 01 29 01 01 2a 01 81 00", ANM);
	IN_TRANSIT("07 0604 01 29 01 01 2a 01 81 21 02 000b 00",
		   "07 0604 01 2a 01 81 21 02 000b 00");
	IN_TRANSIT("06 0604 01 21 02 000b 2a 01 81 00", "06 0604 01 2a 01 81 00");
	IN_TRANSIT(IAM_AND("01 05 0102030405 0b 02 0310 13 01 03 28 02 0310 2a 01 81"), IAM);
	START();
	OK(place_with(IAM_AND("0b 02 0310 f4 01 00"), (struct isup_call_options){ 0 }));
	SENT(IAM);
}

TEST(a_second_calling_number_or_a_truncated_one_does_not_get_in)
{
	START_ITU();
	rx(1, IAM_AND("0a 03 0417 21 0a 03 0413 43"));
	GOT(IAM_AND("0a 03 0417 21"));
	rx(2, IAM_AND("0a 01 04"));
	GOT(IAM);
}

TEST(tables_8_and_9_release_for_the_called_number_with_28_and_the_medium_with_65)
{
	START();
	RX(1, "01 00 2000 0a 00 0200 04 0110 2143", "REL/1(28)");
	RX(2, "01 00 2000 0a 00 0200 04 0330 2143", "REL/2(28)");
	RX(3, "01 00 2000 0a 00 0200 00", "REL/3(28)");
	RX(4, "01 00 2000 0a 08 0200 04 0310 2143", "REL/4(65)");
	assert_int_equal(verdict_on("01 00 2000 0a 01 0200 02 0310", ISUP_ROLE_OUTGOING_GATEWAY),
			 65);
	assert_int_equal(isup_screen_digits("12BCF", 9), ISUP_PASS);
	assert_int_equal(isup_screen_digits("12D4", 2), ISUP_PASS);
	assert_int_equal(isup_screen_digits("12D4", 3), 28);
}

TEST(tables_8_and_9_drop_a_bad_supervision_type_or_congestion_level_and_zero_the_filler)
{
	START();
	RX(1, "18 02 01 02 01 03", "");
	RX(1, "18 fc 01 02 01 03", "!remote-maintenance-block/1-2 CGBA/1(11)");
	IN_TRANSIT("0c 0204 02 8090 27 01 03 00", REL);
	rx(3, "01 00 2000 0a 00 0200 04 8310 21f3");
	GOT("01 00 2000 0a 00 0200 04 8310 2103");
	rx(3, "02 0200 02 80 75");
	GOT("02 0200 02 80 05");
	IN_TRANSIT("01 e0 20f8 0a 00 0200 04 031f 2143", "01 e0 20f8 0a 00 0200 04 031f 2143");
}

TEST(table_8_a_transit_sends_on_the_defaults_for_satellite_and_continuity_and_nothing_else)
{
	START();
	RX(1, "01 0f f606 e0 00 0206 04 0310 2143 0a 03 01fe 21 00", "incoming/1");
	GOT("01 02 f606 e0 00 0206 04 0310 2143 0a 03 01fe 21 00");
	OK(place_with("01 03 f606 e0 00 0206 04 0310 2143 0a 03 01fe 21 00",
		      (struct isup_call_options){ .role = ISUP_ROLE_TRANSIT, .check = true }));
	SENT("01 06 f606 e0 00 0206 04 0310 2143 0a 03 01fe 21 00");
	OK(tx("0c 0200 02 cfe3"));
	SENT("0c 0200 02 cfe3");
}

TEST(table_9_a_gateway_releases_for_the_preference_with_111_and_defaults_the_forward_fields)
{
	assert_int_equal(verdict_on("01 00 e000 0a 00 0200 02 0310", ISUP_ROLE_INCOMING_GATEWAY),
			 111);
	AT_GATEWAY_ONLY("01 00 3606 00 00 0200 04 0310 2143", IAM);
	AT_GATEWAY_ONLY(IAM_AND("08 01 81 03 01 ff 1d 02 ffff 1a 04 ffffffff"),
			IAM_AND("08 01 80 03 01 ff 1d 02 ffff 1a 04 ffffffff"));
	ENCODES(screened(IAM_WITH("0f"), ISUP_ROLE_OUTGOING_GATEWAY), IAM_WITH("02"));
}

TEST(table_9_a_gateway_defaults_the_backward_fields_and_the_cause_but_not_the_event)
{
	AT_GATEWAY_ONLY("06 ffc6 01 29 01 03 2a 01 7e 00", "06 0204 01 29 01 01 2a 01 81 00");
	AT_GATEWAY_ONLY("06 0804 00", "06 0004 00");
	AT_GATEWAY_ONLY("0c 0200 02 c682", "0c 0200 02 879f");
	AT_GATEWAY_ONLY("0c 0200 02 84b2", "0c 0200 02 84bf");
	AT_GATEWAY_ONLY("0c 0200 02 84e3", "0c 0200 02 84ef");
	AT_GATEWAY_ONLY("2c 7e 00", "2c 7e 00");
}

TEST(table_9_a_gateway_drops_a_number_with_a_bad_indicator_and_restricts_a_bad_presentation)
{
	AT_GATEWAY_ONLY(CALLING("0313 2143"), IAM);
	AT_GATEWAY_ONLY(CALLING("0433 2143"), IAM);
	AT_GATEWAY_ONLY(CALLING("0410 2143"), IAM);
	AT_GATEWAY_ONLY(CALLING("0493 2143"), IAM);
	AT_GATEWAY_ONLY(CALLING("841f edf3"), CALLING("8417 ed03"));
	AT_GATEWAY_ONLY(CALLING("041b 2143"), CALLING("0417 2143"));
	AT_GATEWAY_ONLY(CONNECTED("0313 2143"), ANM);
	AT_GATEWAY_ONLY(CONNECTED("0443 2143"), ANM);
	AT_GATEWAY_ONLY(CONNECTED("0412 2143"), ANM);
	AT_GATEWAY_ONLY(CONNECTED("841d 21f3"), CONNECTED("8415 2103"));
	AT_GATEWAY_ONLY("09 01 21 02 000b 00", "09 01 21 02 000b 00");
}

TEST(C_3_10_a_cause_has_two_octets_and_one_of_31_values)
{
	char kept[256] = "";
	size_t used = 0;

	IN_TRANSIT("0c 0200 04 04 80 91 ab", "0c 0200 02 8491");
	for (int cause = 0; cause <= 127; cause++) {
		START();
		outgoing_answered(ISUP_ROLE_LOCAL);
		RELEASE(cause);
		if (isup_get(message(bench.sent[ISUP_REL]), ISUP_F_CAUSE) == cause)
			used += snprintf(kept + used, sizeof(kept) - used, "%d ", cause);
	}
	assert_string_equal(kept, "1 3 4 16 17 18 19 21 22 27 28 29 31 34 38 41 42 44 47 55 57 58 "
				  "63 65 79 87 88 95 102 111 127 ");
}

TEST(Q767_4_1_2_2_our_causes_are_international_local_ones_become_remote_and_others_pass)
{
	static const char *const causes[][2] = {
		{ "0c 0200 02 8190", "0c 0200 02 8590" },
		{ "0c 0200 02 8290", "0c 0200 02 8490" },
		{ "0c 0200 02 8390", "0c 0200 02 8390" },
		{ "0c 0200 02 8aa2", "0c 0200 02 8aa2" },
		{ REL, REL },
	};

	for (size_t i = 0; i < COUNT(causes); i++) {
		START();
		outgoing_answered(ISUP_ROLE_OUTGOING_GATEWAY);
		OK(tx(causes[i][0]));
		SENT(causes[i][1]);
	}
	OK(PLACE());
	RELEASE(ISUP_CAUSE_NO_CIRCUIT);
	SENT("0c 0200 02 87a2");
}

TEST(Q767_4_1_2_1_the_other_leg_of_a_lost_circuit_gets_31_and_a_refused_call_34)
{
	START();
	outgoing_answered(ISUP_ROLE_TRANSIT);
	rx(1, RSC);
	GOT("0c 0200 02 879f");
	assert_int_equal(isup_result_cause(ISUP_ERR_NO_CIRCUIT), 34);
	assert_int_equal(isup_result_cause(ISUP_ERR_CONGESTED), 42);
}

TEST(C_3_7_a_q767_trunk_sends_no_other_called_number_medium_or_category)
{
	const struct isup_call_options local = { 0 };

	START();
	assert_int_equal(place_with("01 00 2000 0a 00 0200 03 0110 21", local), ISUP_ERR_INVALID);
	assert_int_equal(place_with("01 00 2000 0a 00 0200 03 0340 21", local), ISUP_ERR_INVALID);
	assert_int_equal(place_with("01 00 2000 0a 08 0200 03 0310 21", local), ISUP_ERR_INVALID);
	OK(place_with("01 00 2000 00 00 0200 04 0310 2143", local));
	EXPECT("IAM/1");
	SENT(IAM);
}

int main(void)
{
	return RUN_TESTS();
}
