// SPDX-License-Identifier: GPL-2.0-or-later
/* Supplementary services, in a call and across a gateway (Q.767 4.2 and annex E). */
#include "bench.h"

#define UUI "20 03 04 6869"
#define CALLING_SUBADDRESS "03 04 6d028031"
#define CONNECTED_SUBADDRESS "03 04 4d028031"
#define COL_REQUEST "08 01 80"
#define NOT_AVAILABLE "21 02 000b"
#define ANM_AND(optional) "09 01 " optional " 00"
/* As a gateway hands it to the national network: marked as international. */
#define NATIONAL_IAM "01 00 2100 0a 00 0200 04 0310 2143"
#define NATIONAL_IAM_AND(optional) "01 00 2100 0a 00 0206 04 0310 2143 " optional " 00"

static const struct isup_call_options local;
static struct isup_gateway gateway;
static isup_gateway_memory memory;

static void start_gateway(uint32_t lacks)
{
	gateway = (struct isup_gateway){
		.size = sizeof(gateway),
		.country_code = "44",
		.national_prefix = "0",
		.international_prefix = "00",
		.lacks = lacks,
	};
	memory = 0;
}

static const struct isup_message *crossed(const char *hex, bool outward)
{
	struct isup_message *m = message(hex);

	assert_int_equal((outward ? isup_to_international : isup_to_national)(&gateway, m, &memory),
			 ISUP_PASS);
	return m;
}

#define OUT(from, to) ENCODES(crossed(from, true), to)
#define IN(from, to) ENCODES(crossed(from, false), to)

TEST(D_2_1_1_1_the_country_code_stops_short_of_the_incoming_gateway_which_marks_the_call)
{
	start_gateway(0);
	OUT("01 00 2000 0a 00 0200 06 0210 00332143", "01 00 2000 0a 00 0200 05 0410 332143");
	gateway.far_country_code = "33";
	OUT("01 00 2000 0a 00 0200 05 0410 332143", IAM);
	OUT("01 00 2000 0a 00 0200 05 0410 942143", "01 00 2000 0a 00 0200 05 0410 942143");
	IN(IAM, NATIONAL_IAM);
	IN("01 00 2000 0a 00 0200 05 0410 442143", NATIONAL_IAM);
}

TEST(E_4_1_1_1_a_calling_number_leaves_complete_and_international_or_not_at_all)
{
	start_gateway(0);
	OUT(IAM_AND("0a 04 8311 1002"), IAM_AND("0a 04 0411 4421"));
	OUT(IAM_AND("0a 03 0317 21"), IAM_AND("0a 04 0417 4421"));
	OUT(IAM_AND("0a 04 0213 0033"), IAM_AND("0a 03 0413 33"));
	OUT(IAM_AND("0a 03 0393 21"), IAM);
	OUT(IAM_AND("0a 03 0113 21"), IAM);
	OUT(IAM_AND("0a 03 0310 21"), IAM);
	OUT(IAM_AND("0a 02 000b"), IAM);
	OUT(IAM_AND("0a 02 0413"), IAM);
	gateway.withhold_restricted = true;
	OUT(IAM_AND("0a 03 0317 21" CALLING_SUBADDRESS), IAM);
	OUT(IAM_AND("0a 03 0413 21"), IAM_AND("0a 03 0413 21"));
}

TEST(E_4_2_2_3_a_network_that_cannot_carry_the_restriction_gets_no_number_or_subaddress)
{
	start_gateway(ISUP_LACKS_RESTRICTION);
	IN(IAM_AND("0a 03 0417 21" CALLING_SUBADDRESS), NATIONAL_IAM);
	IN(IAM_AND("0a 03 0413 21"), NATIONAL_IAM_AND("0a 03 0413 21"));
	IN(ANM_AND("21 03 0417 21" CONNECTED_SUBADDRESS), ANM);
	start_gateway(ISUP_LACKS_CLIP);
	IN(IAM_AND("0a 03 0413 21"), NATIONAL_IAM);
}

TEST(E_4_2_1_a_user_is_shown_that_a_number_is_restricted_but_not_the_number)
{
	struct isup_message *m =
		message(IAM_AND("0a 03 0417 21 c0 04 06 0417 21" CALLING_SUBADDRESS));

	isup_hide_restricted(m);
	ENCODES(m, IAM_AND("0a 02 0417"));
	m = message(ANM_AND("21 03 0413 21" CONNECTED_SUBADDRESS));
	isup_hide_restricted(m);
	ENCODES(m, ANM_AND("21 03 0413 21" CONNECTED_SUBADDRESS));
}

TEST(E_8_1_1_the_connected_number_is_sent_only_on_request_and_then_always)
{
	START();
	rx(1, IAM);
	OK(tx("07 0604 01 21 03 0413 21 00"));
	SENT(CON);
	rx(2, IAM_AND(COL_REQUEST));
	OK(tx("07 0604 01 21 03 0413 21 00"));
	SENT("07 0604 01 21 03 0413 21 00");
	rx(3, IAM_AND(COL_REQUEST));
	OK(tx(ACM));
	OK(tx(ANM));
	SENT(ACM);
	SENT(ANM_AND(NOT_AVAILABLE));
}

TEST(E_8_1_1_2_a_connected_number_that_was_not_asked_for_is_no_error)
{
	START();
	OK(PLACE());
	RX(1, "07 0604 01 21 03 0413 21 00", "IAM/1 answered/1");
	GOT("07 0604 01 21 03 0413 21 00");
}

TEST(E_8_2_1_a_gateway_makes_the_connected_number_international_or_not_available)
{
	start_gateway(0);
	IN(IAM_AND(COL_REQUEST), NATIONAL_IAM_AND(COL_REQUEST));
	OUT(ANM_AND("21 03 0317 21"), ANM_AND("21 04 0417 4421"));
	OUT(ANM, ANM_AND(NOT_AVAILABLE));
	gateway.withhold_restricted = true;
	OUT(ANM_AND("21 03 0317 21" CONNECTED_SUBADDRESS), ANM_AND(NOT_AVAILABLE));
	gateway.lacks = ISUP_LACKS_COLP;
	OUT(ANM_AND("21 03 0413 21"), ANM_AND(NOT_AVAILABLE));
	IN(IAM, NATIONAL_IAM);
	OUT(ANM_AND("21 03 0413 21"), ANM);
}

#define INTERLOCK "1a 04 04410007"
#define CUG_CALL IAM_AND("08 01 03" INTERLOCK)
#define CUG_CALL_WITH_ACCESS IAM_AND("08 01 02" INTERLOCK)

TEST(E_3_2_1_a_CUG_call_requires_ISUP_and_with_outgoing_access_prefers_it)
{
	struct isup_message *m = message("01 00 6000 0a 00 0200 04 0310 2143");

	OK(isup_cug_set(m, 0x04410007, true));
	ENCODES(m, CUG_CALL_WITH_ACCESS);
	OK(isup_cug_set(m, 0x04410007, false));
	ENCODES(m, "01 00 a000 0a 00 0206 04 0310 2143 08 01 03" INTERLOCK "00");
}

TEST(table_E_1_a_network_without_CUG_refuses_with_87_or_makes_the_call_ordinary)
{
	start_gateway(ISUP_LACKS_CUG);
	assert_int_equal(isup_to_national(&gateway, message(CUG_CALL), &memory), 87);
	IN(CUG_CALL_WITH_ACCESS, NATIONAL_IAM);
	IN(IAM_AND("08 01 82" INTERLOCK), NATIONAL_IAM_AND(COL_REQUEST));
}

TEST(E_3_2_2_a_gateway_converts_interlock_codes_and_lets_no_national_one_out)
{
	static const struct isup_interlock_pair pairs[] = { { 0x00000001, 0x04410007 } };

	start_gateway(0);
	OUT(CUG_CALL, CUG_CALL);
	gateway.interlocks = pairs;
	gateway.interlock_count = COUNT(pairs);
	OUT(IAM_AND("08 01 03 1a 04 00000001"), CUG_CALL);
	IN(CUG_CALL, NATIONAL_IAM_AND("08 01 03 1a 04 00000001"));
	OUT(IAM_AND("08 01 02 1a 04 00000002"), IAM);
	assert_int_equal(isup_to_international(
				 &gateway, message(IAM_AND("08 01 03 1a 04 00000002")), &memory),
			 87);
}

TEST(table_E_2_the_destination_screens_every_kind_of_call_for_every_class_of_user)
{
	enum {
		ORDINARY = 0,
		CUG_AND_ACCESS = 2,
		CUG = 3,
		NO_GROUP = 4
	};
	/* Columns: CUG; barred; CUG with incoming access; that, barred; not in any group. */
	static const struct {
		const char *iam;
		bool match;
		int outcomes[5];
	} rows[] = {
		{ CUG_CALL, true, { CUG, 55, CUG, 55, 87 } },
		{ CUG_CALL, false, { 87, 87, 87, 87, 87 } },
		{ CUG_CALL_WITH_ACCESS, true, { CUG, 55, CUG_AND_ACCESS, ORDINARY, ORDINARY } },
		{ CUG_CALL_WITH_ACCESS, false, { 87, 87, ORDINARY, ORDINARY, ORDINARY } },
		{ IAM, false, { 87, 87, ORDINARY, ORDINARY, ORDINARY } },
	};

	for (size_t row = 0; row < COUNT(rows); row++) {
		for (int user = 0; user <= NO_GROUP; user++) {
			const struct isup_cug_membership group = { rows[row].match ? 0x04410007 : 1,
								   user & 1 };
			struct isup_message *m = message(rows[row].iam);
			int outcome = isup_cug_screen(m, &group, user != NO_GROUP, user & 2);

			if (outcome == ISUP_PASS && isup_find(m, ISUP_P_INTERLOCK, NULL))
				outcome = isup_get(m, ISUP_F_CUG);
			assert_int_equal(outcome, rows[row].outcomes[user]);
		}
	}
}

TEST(E_2_2_1_2_UUI_travels_only_in_a_call_whose_IAM_had_some_unless_this_is_a_transit)
{
	START();
	rx(1, IAM_AND(UUI));
	OK(tx("07 0604 01" UUI "00"));
	SENT("07 0604 01" UUI "00");
	rx(1, "0c 0204 02 8090" UUI "00");
	GOT("0c 0204 02 8090" UUI "00");
	rx(2, IAM);
	OK(tx("07 0604 01" UUI "00"));
	SENT(CON);
	rx(2, "0c 0204 02 8090" UUI "00");
	GOT(REL);
	rx(3, IAM);
	accept_as(ISUP_ROLE_TRANSIT);
	OK(tx("07 0604 01" UUI "00"));
	SENT("07 0604 01" UUI "00");
}

TEST(E_2_2_1_4_UUI_discarded_from_an_IAM_is_reported_in_ACM_or_CON_alone)
{
	START();
	rx(1, IAM_AND(UUI));
	OK(isup_call_discard_uui(bench.relation, bench.call));
	OK(tx(ACM));
	OK(tx(ANM_AND(UUI)));
	SENT("06 0604 01 2a 01 81 00");
	SENT(ANM);
	rx(2, IAM);
	OK(isup_call_discard_uui(bench.relation, bench.call));
	OK(tx(CON));
	SENT(CON);

	start_gateway(ISUP_LACKS_UUS);
	IN(IAM_AND(UUI), NATIONAL_IAM);
	OUT(CON, "07 0604 01 2a 01 81 00");
	IN("0c 0204 02 8090" UUI "00", REL);
}

TEST(E_1_3_UUI_is_never_cut_short_and_is_the_first_to_go_from_an_overlong_message)
{
	struct isup_message iam;

	START();
	OK(place_with(padded("01 00 2000 0a 00 0206 04 0310 2143 20 81", 129, "00"), local));
	SENT(padded("01 00 2000 0a 00 0206 04 0310 2143 20 81", 129, "00"));
	OK(place_with(padded("01 00 2000 0a 00 0206 04 0310 2143 20 82", 130, "00"), local));
	SENT(IAM);

	iam = *message(padded("01 00 2000 0a 00 0206 04 0310 2143 03 f8", 248, UUI "00"));
	OK(isup_call_place(bench.trunk, &iam, NULL, bench.now, &bench.call));
	SENT(padded("01 00 2000 0a 00 0206 04 0310 2143 03 f8", 248, "00"));
	rx(3, ACM);
	GOT("06 0604 01 2a 01 81 00");
}

TEST(table_12_subaddresses_and_user_suspension_are_dropped_in_silence_where_unsupported)
{
	start_gateway(ISUP_LACKS_SUBADDRESS | ISUP_LACKS_PORTABILITY);
	IN(IAM_AND("03 0c 6d028031 71028032 7d029181"), NATIONAL_IAM_AND("03 04 7d029181"));
	assert_int_equal(isup_to_national(&gateway, message(USER_SUS), &memory), ISUP_DISCARD);
	assert_int_equal(isup_to_national(&gateway, message(USER_RES), &memory), ISUP_DISCARD);
	OUT(NETWORK_SUS, NETWORK_SUS);
	start_gateway(0);
	IN(USER_SUS, USER_SUS);
	IN(IAM_AND("03 03 71ff80"), NATIONAL_IAM_AND("03 03 71ff80"));
}

int main(void)
{
	return RUN_TESTS();
}
