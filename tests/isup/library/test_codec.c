// SPDX-License-Identifier: GPL-2.0-or-later
/* The codec and its tables (Q.767 annex C and 4.1.1.3). */
#include "bench.h"

static const char *text_of(const struct isup_message *m, enum isup_field field)
{
	static char text[ISUP_TEXT_MAX];

	return isup_get_text(m, field, text, sizeof(text)) < 0 ? "absent" : text;
}

static const char *format_error(const char *hex)
{
	static struct isup_error error;
	uint8_t octets[1024] = { 0 };
	struct isup_message m;

	assert_int_equal(isup_decode(&m, octets, 2 + from_hex(octets + 2, hex), &error),
			 ISUP_ERR_FORMAT);
	return error.text;
}

TEST(table_C_3_the_international_interface_has_just_24_messages)
{
	char names[256] = "";
	size_t used = 0;

	for (unsigned int type = 0; type <= UINT8_MAX; type++) {
		const struct isup_message_spec *spec = isup_message_spec(type);

		if (spec && spec->q767)
			used += snprintf(names + used, sizeof(names) - used, "%s ", spec->name);
	}
	assert_string_equal(names, "IAM SAM COT ACM CON FOT ANM REL SUS RES RLC CCR RSC BLO UBL "
				   "BLA UBA GRS CGB CGU CGBA CGUA GRA CPG ");
}

TEST(C_1_2_the_CIC_is_twelve_bits_low_octet_first_and_the_spare_bits_are_ignored)
{
	static const uint8_t spare_bits_set[] = { 0xbc, 0xfa, 0x13 },
			     plain[] = { 0xbc, 0x0a, 0x13 };
	uint8_t octets[ISUP_WIRE_MAX];
	struct isup_message m;
	size_t length;

	OK(isup_decode(&m, spare_bits_set, sizeof(spare_bits_set), NULL));
	assert_int_equal(m.cic, 0xabc);
	OK(isup_encode(&m, octets, &length, NULL));
	assert_int_equal(length, sizeof(plain));
	assert_memory_equal(octets, plain, sizeof(plain));
	m.cic = 4096;
	assert_int_equal(isup_encode(&m, octets, &length, NULL), ISUP_ERR_INVALID);
}

TEST(Q767_4_1_1_3_a_format_error_says_what_is_wrong)
{
	assert_string_equal(format_error(""),
			    "the message has 2 octets, but its CIC and type need 3");
	assert_string_equal(format_error("01 00 2000 0a 00 02"),
			    "IAM: it has 9 octets, but its fixed part and pointers need 10");
	assert_string_equal(format_error("0c 0500 02 8090"),
			    "REL: the pointer to the cause-indicators leads to octet 9, past the "
			    "end of the message");
	assert_string_equal(format_error("0c 0000 02 8090"),
			    "REL: the pointer to the cause-indicators leads to octet 4, which is a "
			    "pointer");
	assert_string_equal(format_error("0c 0200 03 8090"),
			    "REL: the cause-indicators (0x12) has a length of 3, but only 2 octets "
			    "follow");
	assert_string_equal(format_error("09 01"), "ANM: the pointer to the optional part leads to "
						   "octet 5, past the end of the message");
	assert_string_equal(format_error("09 01 f4"),
			    "ANM: it ends before the length of the unknown parameter (0xf4)");
}

TEST(Q767_4_1_1_3_a_malformed_message_is_dropped_and_the_call_goes_on)
{
	START();
	OK(PLACE());
	assert_int_equal(rx(1, "06 06"), ISUP_ERR_FORMAT);
	assert_int_equal(rx(1, "0c 0200 03 8090"), ISUP_ERR_FORMAT);
	assert_int_equal(rx(1, "06 0604 01 29 02 01"), ISUP_ERR_FORMAT);
	assert_int_equal(rx(1, ""), ISUP_ERR_FORMAT);
	RX(1, ACM, "IAM/1 address-complete/1");
	assert_int_equal(counted(ISUP_COUNT_FORMAT_ERRORS), 4);
}

TEST(unknown_parameters_trailing_octets_and_a_missing_end_octet_are_tolerated)
{
	ENCODES(message("09 01 f4 02 abcd 11 02 0604 00"), "09 01 f4 02 abcd 11 02 0604 00");
	assert_int_equal(message("09 00 1234")->trailing, 2);
	assert_int_equal(message("0c 0204 02 8090 27 01 01 00 ff")->trailing, 1);
	ENCODES(message("09 01 11 02 0604"), "09 01 11 02 0604 00");
}

TEST(C_3_an_IAM_is_built_from_named_fields)
{
	static const char *const fields[][3] = {
		{ "called-party-number", "digits", "3312345f" },
		{ "called-party-number", "nature-of-address", "International" },
		{ "calling-party-number", "digits", "44B" },
		{ "calling-party-number", "presentation", "restricted" },
		{ "cug-interlock-code", "network-identity", "0441" },
		{ "cug-interlock-code", "binary-code", "258" },
		{ "user-to-user-information", "information", "69" },
		{ "Calling-Party-Category", "Category", "13" },
	};
	struct isup_message m;

	isup_message_init(&m, isup_message_named("iam")->type);
	for (size_t i = 0; i < COUNT(fields); i++)
		OK(isup_set_text(
			&m,
			isup_field_named(isup_parameter_named(fields[i][0])->code, fields[i][1]),
			fields[i][2], NULL));
	ENCODES(&m, "01 00 2000 0d 00 0208 06 0410 332143f5"
		    "0a 04 8417 440b 1a 04 0441 0102 20 02 00 69 00");
	assert_string_equal(text_of(&m, ISUP_F_CALLED_DIGITS), "3312345F");
	assert_string_equal(text_of(&m, ISUP_F_CALLING_DIGITS), "44B");
	assert_string_equal(text_of(&m, ISUP_F_CATEGORY), "test");
	assert_string_equal(text_of(&m, ISUP_F_INTERLOCK_NETWORK), "0441");
	assert_string_equal(text_of(&m, ISUP_F_INTERLOCK_CODE), "258");
	assert_string_equal(text_of(&m, ISUP_F_CONNECTED_DIGITS), "absent");
}

TEST(a_bad_value_is_refused_by_name_and_changes_nothing)
{
	struct isup_message *m = message(IAM);
	struct isup_error error;

	assert_int_equal(isup_set_text(m, ISUP_F_CALLING_PRESENTATION, "hidden", &error),
			 ISUP_ERR_INVALID);
	assert_string_equal(error.text,
			    "calling-party-number.presentation: found \"hidden\", expected 0 to 3, "
			    "or one of allowed, restricted, not-available");
	assert_int_equal(isup_set_text(m, ISUP_F_SATELLITE, "4", NULL), ISUP_ERR_INVALID);
	assert_int_equal(isup_set_text(m, ISUP_F_CALLED_DIGITS, "+33", NULL), ISUP_ERR_INVALID);
	assert_int_equal(isup_set_text(m, ISUP_F_UUI, "abc", NULL), ISUP_ERR_INVALID);
	assert_int_equal(isup_set_text(m, ISUP_F_STATUS, "012", NULL), ISUP_ERR_INVALID);
	assert_int_equal(isup_set_text(m, ISUP_F_INTERLOCK_NETWORK, "123", NULL), ISUP_ERR_INVALID);
	assert_int_equal(isup_set(m, ISUP_F_CALLED_DIGITS, 1), ISUP_ERR_INVALID);
	assert_int_equal(isup_set(m, ISUP_F_NONE, 0), ISUP_ERR_INVALID);
	ENCODES(m, IAM);
}

TEST(a_message_that_cannot_be_encoded_says_why)
{
	static const uint8_t filler[255];
	struct isup_message *m = message(IAM);
	uint8_t octets[ISUP_WIRE_MAX];
	struct isup_error error;
	size_t length;

	OK(isup_add(m, ISUP_P_ACCESS_TRANSPORT, filler, 250));
	OK(isup_encode(m, octets, &length, NULL));
	assert_int_equal(length, 268);
	OK(isup_put(m, ISUP_P_ACCESS_TRANSPORT, filler, 251));
	assert_int_equal(isup_encode(m, octets, &length, &error), ISUP_ERR_TOO_LONG);
	assert_string_equal(error.text, "IAM: it needs 269 octets; the most is 268");
	OK(isup_add(m, 0xf4, filler, 255));
	assert_int_equal(isup_add(m, 0xf5, filler, 255), ISUP_ERR_TOO_LONG);
	isup_remove(m, ISUP_P_CALLED);
	assert_int_equal(isup_encode(m, octets, &length, &error), ISUP_ERR_MISSING);
	assert_string_equal(error.text, "IAM: the called-party-number is mandatory, and missing");
}

TEST(a_cause_is_found_after_a_recommendation_octet_and_always_has_a_name)
{
	const struct isup_message *m = message("0c 0200 04 04 80 91 ab");

	assert_string_equal(text_of(m, ISUP_F_CAUSE), "user-busy");
	assert_string_equal(text_of(m, ISUP_F_DIAGNOSTIC), "ab");
	assert_string_equal(isup_cause_name(7), "normal-unspecified");
	assert_string_equal(isup_cause_name(35), "resource-unavailable");
	assert_string_equal(isup_cause_name(1000), "interworking");
}

TEST(a_repeatable_parameter_is_built_and_walked_one_at_a_time)
{
	static const char *const numbers[] = { "123", "45" };
	struct isup_message *m = message(ANM);
	struct isup_parameter p = { 0 };
	char text[3];

	for (size_t i = 0; i < COUNT(numbers); i++) {
		OK(isup_add(m, ISUP_P_GENERIC_NUMBER, NULL, 0));
		OK(isup_set_text(m, ISUP_F_GENERIC_DIGITS, numbers[i], NULL));
	}
	ENCODES(m, "09 01 c0 05 008413 2103 c0 04 000413 54 00");
	assert_true(isup_next(m, &p));
	assert_int_equal(isup_parameter_get_text(&p, ISUP_F_GENERIC_DIGITS, text, sizeof(text)), 3);
	assert_string_equal(text, "12");
	assert_true(isup_next(m, &p) && !isup_next(m, &p));
}

TEST(Q767_4_1_9_a_subaddress_of_up_to_20_octets_takes_its_place_in_the_access_transport)
{
	static const uint8_t subaddress[22] = { 0x80, 0x50, 0x31 };
	struct isup_message *m = message(IAM_AND("03 08 1e028183 7d029181"));
	size_t length;

	OK(isup_set_subaddress(m, ISUP_SUBADDRESS_CALLED, subaddress, 3));
	ENCODES(m, IAM_AND("03 0d 1e028183 7103805031 7d029181"));
	assert_memory_equal(isup_get_subaddress(m, ISUP_SUBADDRESS_CALLED, &length), subaddress, 3);
	assert_int_equal(length, 3);
	assert_null(isup_get_subaddress(m, ISUP_SUBADDRESS_CALLING, &length));
	OK(isup_set_subaddress(m, ISUP_SUBADDRESS_CALLED, subaddress, 21));
	assert_int_equal(isup_set_subaddress(m, ISUP_SUBADDRESS_CALLED, subaddress, 22),
			 ISUP_ERR_TOO_LONG);
	assert_null(isup_get_subaddress(message(IAM_AND("03 03 710580")), ISUP_SUBADDRESS_CALLED,
					&length));
}

TEST(every_row_of_the_tables_is_filled_in_and_found_by_its_name)
{
	for (unsigned int code = 0; code <= UINT8_MAX; code++) {
		const struct isup_parameter_spec *spec = isup_parameter_spec(code);

		if (!spec)
			continue;
		assert_ptr_equal(isup_parameter_named(spec->name), spec);
		for (unsigned int i = 0; i < spec->field_count; i++)
			assert_int_equal(
				isup_field_named(code, isup_field_spec(ISUP_FIELD(code, i))->name),
				ISUP_FIELD(code, i));
		assert_null(isup_field_spec(ISUP_FIELD(code, spec->field_count)));
	}
	for (enum isup_timer timer = 0; timer < ISUP_TIMER_COUNT; timer++) {
		const struct isup_timer_spec *spec = isup_timer_spec(timer);

		assert_true(spec->name && spec->meaning && spec->min > 0);
		assert_in_range(spec->standard, spec->min, spec->max);
	}
	for (enum isup_alert_type type = 0; type < ISUP_ALERT_COUNT; type++)
		assert_non_null(isup_alert_spec(type)->meaning);
	for (enum isup_counter counter = 0; counter < ISUP_COUNTER_COUNT; counter++)
		assert_non_null(isup_counter_spec(counter)->meaning);
	assert_true(!isup_timer_spec(ISUP_TIMER_COUNT) && !isup_alert_spec(ISUP_ALERT_COUNT) &&
		    !isup_counter_spec(ISUP_COUNTER_COUNT));
}

int main(void)
{
	return RUN_TESTS();
}
