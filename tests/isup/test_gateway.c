// SPDX-License-Identifier: GPL-2.0-or-later
/* A gateway between a national network in the west, of country 44, and the international one. */
#include "tests/isup/rig.h"

#define COUNTRY "country-code = 44\nnational-prefix = 0\ninternational-prefix = 00\n"
#define GATEWAY(keys, ...) \
	rig_start((struct rig_options){ \
		.national = true, .west_network = COUNTRY keys, __VA_ARGS__ })

/* 4420123 and ST, and what the national network is sent for it. */
#define LONDON "06 0410 440221f3"
#define NATIONAL_IAM "01 00 2100 0a 00"
#define NATIONAL_LONDON "05 0310 0221f3"

TEST(a_call_leaves_with_international_numbers)
{
	const struct rig rig = GATEWAY("", .sections = "[dial 0033]\ntrunks = east\n");

	/* 003312345 of unknown nature, from the national number 0207946. */
	put(rig.west, "0100" IAM "02 09 07 0210 00332143f5 0a 06 8313 20704906 00");
	expect(rig.east, "0100" IAM "02 08" PARIS "0a 06 0413 44029764 00");
}

TEST(a_call_arrives_without_our_country_code_and_marked_international)
{
	const struct rig rig = GATEWAY("");

	put(rig.east, "0100" IAM "02 08" LONDON "0a 04 0413 3321 00");
	expect(rig.west, "0100" NATIONAL_IAM "02 07" NATIONAL_LONDON "0a 04 0413 3321 00");
}

TEST(a_restricted_number_crosses_as_restricted_unless_it_is_to_be_withheld)
{
	struct rig rig = GATEWAY("");

	put(rig.west, "0100" IAM "02 08" PARIS "0a 04 0317 0297 00");
	expect(rig.east, "0100" IAM "02 08" PARIS "0a 05 0417 440297 00");
	rig = GATEWAY("", .east_trunk = "withhold-restricted = yes");
	put(rig.west, "0100" IAM "02 08" PARIS "0a 04 0317 0297 00");
	expect(rig.east, "0100" IAM "02 00" PARIS);
}

TEST(a_network_that_would_show_a_restricted_number_is_not_given_it)
{
	const struct rig rig = GATEWAY("lacks = restriction");

	put(rig.east, "0100" IAM "02 08" LONDON "0a 04 0417 3321 00");
	expect(rig.west, "0100" NATIONAL_IAM "02 00" NATIONAL_LONDON);
}

TEST(the_connected_number_is_made_international_or_said_not_to_be_available)
{
	const struct rig rig = GATEWAY("");

	put(rig.east, "0100" IAM "02 08" LONDON "08 01 80 00");
	put(rig.east, "0200" IAM "02 08" LONDON "08 01 80 00");
	expect(rig.west, "0100" NATIONAL_IAM "02 07" NATIONAL_LONDON "08 01 80 00");
	put(rig.west, "0100 07 0604 01 21 04 0313 0297 00");
	expect(rig.east, "0100 07 0604 01 21 05 0413 440297 00");
	put(rig.west, "0200 07 0604 00");
	expect(rig.east, "0200 07 0604 01 21 02 000b 00");
}

TEST(interlock_codes_are_converted_both_ways_and_one_without_a_match_is_refused)
{
	const struct rig rig = GATEWAY("interlock = 0044:5, 0262:17");

	put(rig.west, "0100 01 00 a000 0a 00 02 08" PARIS "08 01 03 1a 04 00440005 00");
	expect(rig.east, "0100 01 00 a000 0a 00 02 08" PARIS "08 01 03 1a 04 02620011 00");
	put(rig.east, "0200 01 00 a000 0a 00 02 08" LONDON "08 01 03 1a 04 02620011 00");
	expect(rig.west,
	       "0200 01 00 a100 0a 00 02 07" NATIONAL_LONDON "08 01 03 1a 04 00440005 00");
	put(rig.west, "0300 01 00 a000 0a 00 02 08" PARIS "08 01 03 1a 04 00440006 00");
	expect(rig.west, "0300" REL(87, d7));
}

TEST(into_a_network_without_cug_only_outgoing_access_gets_through)
{
	const struct rig rig = GATEWAY("lacks = cug");

	put(rig.east, "0100 01 00 a000 0a 00 02 08" LONDON "08 01 03 1a 04 02620011 00");
	expect(rig.east, "0100" REL(87, d7));
	put(rig.east, "0200" IAM "02 08" LONDON "08 01 02 1a 04 02620011 00");
	expect(rig.west, "0100" NATIONAL_IAM "02 00" NATIONAL_LONDON);
}

TEST(user_to_user_information_that_cannot_cross_is_reported_as_discarded)
{
	const struct rig rig = GATEWAY("lacks = uus, subaddress");

	put(rig.east, "0100" IAM "02 08" LONDON "20 03 046869 03 04 71028050 00");
	expect(rig.west, "0100" NATIONAL_IAM "02 00" NATIONAL_LONDON);
	put(rig.west, "0100" ACM);
	expect(rig.east, "0100 06 0604 01 2a 01 81 00");
}

/* Cause 69 is not Q.767's, and becomes 79. */
TEST(a_local_location_becomes_remote_and_a_national_cause_that_of_its_class)
{
	const struct rig rig = GATEWAY("");

	put(rig.east, "0100" IAM "02 00" LONDON);
	expect(rig.west, "0100" NATIONAL_IAM "02 00" NATIONAL_LONDON);
	put(rig.west, "0100 0c 02 00 03 82 c5 01");
	expect(rig.east, "0100" REL(84, cf));
}

TEST(table_9_releases_on_an_unknown_preference_and_replaces_an_unknown_category)
{
	const struct rig rig = GATEWAY("");

	put(rig.east, "0100 01 00 e000 0a 00 02 00" LONDON);
	expect(rig.east, "0100" REL(87, ef));
	put(rig.east, "0200 01 00 2000 77 00 02 00" LONDON);
	expect(rig.west, "0100" NATIONAL_IAM "02 00" NATIONAL_LONDON);
}

TEST(the_outgoing_gateway_times_the_answer_with_t9_and_a_suspension_with_t6)
{
	const struct rig rig = GATEWAY("", .east_trunk = "t9 = 1s\nt6 = 2s");

	put(rig.west, "0100" IAM "02 00" PARIS);
	expect(rig.east, "0100" IAM "02 00" PARIS);
	put(rig.east, "0100" ACM);
	expect(rig.west, "0100" ACM);
	expect_after(rig.west, SECONDS(1), "0100" REL(87, 93));
	expect(rig.east, "0100" REL(87, 93));

	put(rig.west, "0200" IAM "02 00" PARIS);
	expect(rig.east, "0200" IAM "02 00" PARIS);
	put(rig.east, "0200 07 0604 00");
	expect(rig.west, "0200 07 0604 00");
	put(rig.east, "0200 0d 01 00");
	expect(rig.west, "0200 0d 01 00");
	expect_after(rig.west, SECONDS(2), "0200" REL(87, e6));
}

TEST(a_local_caller_in_the_national_network_goes_through_the_gateway_rules)
{
	const struct rig rig = GATEWAY("");

	result_of(rig.exchange, "call.originate",
		  json_of("{'number': '3312345', 'from': '2079', 'network': 'west'}"));
	expect(rig.east, "0100" IAM "02 08" PARIS "0a 05 0413 440297 00");
}

TEST(a_trunk_withholds_restricted_numbers_from_calls_that_cross_no_gateway_too)
{
	const struct rig rig = RIG(.east_trunk = "withhold-restricted = yes");

	result_of(rig.exchange, "call.originate",
		  json_of("{'number': '3312345', 'from': '4412', 'restricted': true}"));
	expect(rig.east, "0100" IAM "02 00" PARIS);
	put(rig.west, "0100" IAM "02 08" PARIS "0a 04 0417 4421 00");
	expect(rig.east, "0200" IAM "02 00" PARIS);

	put(rig.east, "0300" IAM "02 08" LONDON "0a 04 0417 3321 08 01 80 00");
	expect(rig.west, "0200" IAM "02 08" LONDON "0a 04 0417 3321 08 01 80 00");
	put(rig.west, "0200 07 0604 01 21 04 0417 4421 00");
	expect(rig.east, "0300 07 0604 01 21 02 000b 00");
}

int main(void)
{
	return RUN_TESTS();
}
