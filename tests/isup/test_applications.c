// SPDX-License-Identifier: GPL-2.0-or-later
/* Applications: what their methods put on the wire, what they are told, and their failures. */
#include <string.h>

#include "tests/isup/rig.h"

#define ENTRIES "[dial 33]\naction = app\napp-timeout = 2s\n[dial 44]\ntrunks = east\n"

static struct sim_client *listener(struct rig rig, const char *more)
{
	struct sim_client *app = sim_connect(rig.exchange->node);

	result_of(app, "call.listen", json_of("{'prefix': '33' %s}", more));
	return app;
}

static json_t *told(struct sim_client *app, const char *method)
{
	return await_event(app, method, SECONDS(1));
}

static void act(struct sim_client *app, const char *method, int id, const char *more)
{
	result_of(app, method, json_of("{'id': %d %s}", id, more));
}

static bool shows(const json_t *notification, const char *digits)
{
	char *text = json_dumps(notification, 0);
	const bool found = strstr(text, digits);

	free(text);
	return found;
}

TEST(an_offered_call_shows_its_services_and_its_timeslot)
{
	const struct rig rig = RIG(.sections = "[dial 33]\naction = app\ncug = 0262:17\n");
	struct sim_client *app = listener(rig, "");
	const json_t *offer;

	put(rig.west, "0200 01 00 a000 0a 00 02 08" PARIS "0a 04 0413 4421 08 01 83 1a 04 02620011"
		      "20 03 046869 03 04 71028050 00");
	offer = told(app, "call.offered");
	assert_string_equal(text_at(offer, "number"), "3312345");
	assert_string_equal(text_at(offer, "from"), "4412");
	assert_string_equal(text_at(offer, "cug"), "0262:17");
	assert_string_equal(text_at(offer, "uui"), "046869");
	assert_string_equal(text_at(offer, "called_subaddress"), "8050");
	assert_true(json_is_true(json_at(offer, "request_connected")));
	assert_string_equal(text_at(offer, "parameters.calling_party_category.category"),
			    "ordinary");
	assert_string_equal(text_at(offer, "span"), "west");
	assert_int_equal(number_at(offer, "timeslot"), 2);
}

TEST(a_restricted_number_is_shown_only_to_one_that_asks)
{
	const struct rig rig = RIG(.sections = ENTRIES);
	struct sim_client *app = listener(rig, "");

	put(rig.west, "0100" IAM "02 08" PARIS "0a 04 0417 4421 00");
	assert_null(json_string_value(json_at(told(app, "call.offered"), "from")));
	result_of(app, "call.unlisten", json_of("{'prefix': '33'}"));
	app = listener(rig, ", 'show_restricted': true");
	put(rig.west, "0200" IAM "02 08" PARIS "0a 04 0417 4421 00");
	assert_string_equal(text_at(told(app, "call.offered"), "from"), "4412");
}

TEST(it_rings_answers_suspends_and_releases_a_call)
{
	const struct rig rig = RIG(.sections = ENTRIES);
	struct sim_client *app = listener(rig, "");

	put(rig.west, "0100" IAM "02 08" PARIS "08 01 80 20 02 0468 00");
	told(app, "call.offered");
	act(app, "call.proceed", 1, "");
	expect(rig.west, "0100 06 0204 00");
	act(app, "call.progress", 1, ", 'uui': '0469'");
	expect(rig.west, "0100 2c 02 01 20 02 0469 00");
	act(app, "call.alert", 1, "");
	expect(rig.west, "0100 2c 01 01 11 02 0604 00");
	assert_int_equal(heard(rig.west, 1), RINGING_HERTZ);
	act(app, "call.answer", 1, ", 'connected': '3399', 'restricted': true");
	expect(rig.west, "0100 09 01 21 04 0417 3399 00");
	assert_int_equal(heard(rig.west, 1), SILENCE);
	act(app, "call.audio", 1, ", 'signal': 'check-tone'");
	assert_int_equal(heard(rig.west, 1), CHECK_HERTZ);
	act(app, "call.suspend", 1, ", 'initiator': 'network'");
	expect(rig.west, "0100 0d 01 00");
	act(app, "call.resume", 1, ", 'initiator': 'network'");
	expect(rig.west, "0100 0e 01 00");
	act(app, "call.release", 1, ", 'cause': 21, 'uui': '046a'");
	expect(rig.west, "0100 0c 02 04 02 8095 20 02 046a 00");
}

/* The called, calling and connected subaddresses are the elements 0x71, 0x6d and 0x4d. */
TEST(subaddresses_go_both_ways_in_the_access_transport)
{
	const struct rig rig = RIG(.sections = ENTRIES);
	struct sim_client *app = listener(rig, "");

	put(rig.west, "0100" IAM "02 08" PARIS "0a 04 0413 4421 08 01 80 03 04 6d028051 00");
	assert_string_equal(text_at(told(app, "call.offered"), "calling_subaddress"), "8051");
	act(app, "call.answer", 1, ", 'connected': '3399', 'connected_subaddress': '8052'");
	expect(rig.west, "0100 07 0604 01 21 04 0413 3399 03 04 4d028052 00");

	result_of(app, "call.originate",
		  json_of("{'number': '4420', 'from': '3312', 'request_connected': true,"
			  " 'called_subaddress': '8053', 'calling_subaddress': '8054'}"));
	expect(rig.east, "0100" IAM "02 07 05 8410 44020f"
			 "0a 04 0413 3321 08 01 80 03 08 6d028054 71028053 00");
	put(rig.east, "0100 07 0604 01 21 04 0413 4402 03 04 4d028055 00");
	assert_string_equal(text_at(told(app, "call.answered"), "connected_subaddress"), "8055");
}

TEST(an_answer_without_acm_is_con_and_can_report_discarded_uui)
{
	const struct rig rig = RIG(.sections = ENTRIES);
	struct sim_client *app = listener(rig, "");

	put(rig.west, "0100" IAM "02 08" PARIS "20 02 0468 00");
	told(app, "call.offered");
	act(app, "call.answer", 1, ", 'discard_uui': true");
	expect(rig.west, "0100 07 0604 01 2a 01 81 00");
}

TEST(it_asks_for_a_missing_calling_number)
{
	const struct rig rig = RIG(.sections = ENTRIES, .west_trunk = "profile = itu");
	struct sim_client *app = listener(rig, "");

	put(rig.west, "0100" IAM "02 00" PARIS);
	told(app, "call.offered");
	act(app, "call.identify", 1, "");
	expect(rig.west, "0100 03 0100 00");
	put(rig.west, "0100 04 0300 01 0a 04 0413 4421 00");
	assert_string_equal(text_at(told(app, "call.information"), "from"), "4412");
	assert_string_equal(text_at(result_of(app, "call.list", NULL), "0.calling"), "4412");
}

TEST(a_request_for_the_calling_number_that_cannot_cross_the_gateway_is_refused)
{
	const struct rig rig = rig_start((struct rig_options){
		.national = true, .sections = "[dial 33]\naction = app\nnetwork = west\n" });
	struct sim_client *app = listener(rig, "");

	put(rig.east, "0100" IAM "02 00" PARIS);
	told(app, "call.offered");
	assert_contains(refusal_of(app, "call.identify", json_of("{'id': 1}")), "INR was not sent");
	expect_nothing(rig.east);
}

TEST(its_call_in_overlap_ends_at_t35_with_too_few_digits_and_goes_on_at_t10_with_enough)
{
	const struct rig rig =
		RIG(.sections = "[dial 44]\ntrunks = east\nmin-digits = 4\noverlap = no\n");
	struct sim_client *app = rig.exchange;

	result_of(app, "call.originate", json_of("{'number': '44', 'overlap': true}"));
	sim_run(rig.sim, SECONDS(10));
	act(app, "call.digits", 1, ", 'digits': '2'");
	assert_null(sim_await(app, "call.released", MILLISECONDS(16900)));
	assert_int_equal(number_at(told(app, "call.released"), "cause_decimal"), 28);
	result_of(app, "call.originate", json_of("{'number': '4420', 'overlap': true}"));
	assert_null(sim_await(app, "call.circuit", MILLISECONDS(4900)));
	told(app, "call.circuit");
}

TEST(it_places_a_call_in_overlap_with_services_and_follows_it)
{
	const struct rig rig = RIG(.sections = ENTRIES);
	struct sim_client *app = rig.exchange;

	result_of(app, "call.originate",
		  json_of("{'number': '4420', 'overlap': true, 'from': '3312', 'restricted': true,"
			  " 'request_connected': true, 'cug': '0262:17', 'outgoing_access': true,"
			  " 'parameters': {'calling-party-category': {'category': 'priority'}}}"));
	assert_int_equal(number_at(told(app, "call.circuit"), "timeslot"), 1);
	expect(rig.east, "0100 01 00 2000 0b 00 02 06 04 0410 4402"
			 "0a 04 0417 3321 08 01 82 1a 04 02620011 00");
	act(app, "call.digits", 1, ", 'digits': '7', 'last': true");
	expect(rig.east, "0100 02 02 00 02 00 f7");
	put(rig.east, "0100" ACM);
	told(app, "call.address_complete");
	act(app, "call.forward_transfer", 1, "");
	expect(rig.east, "0100 08 00");
	put(rig.east, "0100 09 01 21 04 0413 4402 00");
	assert_string_equal(text_at(told(app, "call.answered"), "connected"), "4420");
	put(rig.east, "0100" REL(80, 90));
	assert_int_equal(number_at(told(app, "call.released"), "cause_decimal"), 16);
}

TEST(it_chooses_a_circuit_and_has_it_checked_before_its_audio_starts)
{
	const struct rig rig = RIG();

	result_of(rig.exchange, "call.originate",
		  json_of("{'number': '3312345', 'trunk': 'west', 'cic': 3, 'check': true}"));
	act(rig.exchange, "call.audio", 1, ", 'signal': 'ringing-tone'");
	expect(rig.west, "0300 01 04 2000 0a 00 02 00" PARIS);
	assert_int_equal(heard(rig.west, 3), CHECK_HERTZ);
	play(rig.west, 3, "loop");
	expect(rig.west, "0300" COT_PASSED);
	assert_int_equal(heard(rig.west, 3), RINGING_HERTZ);
}

TEST(requests_that_are_wrong_or_out_of_place_are_refused_with_the_reason)
{
	const struct rig rig = RIG(.sections = ENTRIES);
	struct sim_client *app = listener(rig, "");

	assert_contains(refusal_of(rig.exchange, "call.listen", json_of("{'prefix': '33'}")),
			"another connection");
	assert_contains(refusal_of(app, "call.listen", json_of("{'prefix': '44'}")),
			"action = app");
	assert_contains(refusal_of(app, "call.originate", json_of("{'number': '12x'}")),
			"found \"12x\"");
	assert_contains(refusal_of(app, "call.originate",
				   json_of("{'number': '1', 'trunk': 'east', 'cic': 9}")),
			"no CIC 9");
	put(rig.west, "0100" IAM "02 00" PARIS);
	told(app, "call.offered");
	assert_contains(refusal_of(rig.exchange, "call.answer", json_of("{'id': 1}")), "no call 1");
	assert_contains(refusal_of(app, "call.suspend", json_of("{'id': 1}")), "SUS was not sent");
	assert_contains(refusal_of(app, "call.progress", json_of("{'id': 1}")), "CPG was not sent");
	expect_nothing(rig.west);
}

static struct sim_client *with_an_answered_call(struct rig rig)
{
	struct sim_client *app = listener(rig, "");

	put(rig.west, "0100" IAM "02 00" PARIS);
	told(app, "call.offered");
	act(app, "call.answer", 1, "");
	expect(rig.west, "0100 07 0604 00");
	return app;
}

TEST(when_it_dies_its_calls_are_released_and_its_prefix_is_out_of_order)
{
	const struct rig rig = RIG(.sections = ENTRIES);

	sim_disconnect(with_an_answered_call(rig));
	expect(rig.west, "0100" REL(87, a9));
	put(rig.west, "0200" IAM "02 00" PARIS);
	expect(rig.west, "0200" REL(87, 9b));
}

TEST(when_it_does_nothing_after_an_offer_all_its_calls_are_released)
{
	const struct rig rig = RIG(.sections = ENTRIES);

	with_an_answered_call(rig);
	put(rig.west, "0200" IAM "02 00" PARIS);
	expect_after(rig.west, SECONDS(2), "0200" REL(87, 92));
	expect(rig.west, "0100" REL(87, a9));
}

TEST(when_it_only_misses_one_offer_its_other_calls_go_on)
{
	const struct rig rig = RIG(.sections = ENTRIES);
	struct sim_client *app = with_an_answered_call(rig);

	put(rig.west, "0200" IAM "02 00" PARIS);
	told(app, "call.offered");
	act(app, "call.audio", 1, ", 'signal': 'loop'");
	expect_after(rig.west, SECONDS(2), "0200" REL(87, 92));
	expect_nothing(rig.west);
}

TEST(when_it_does_not_read_its_calls_are_released_until_it_does)
{
	const struct rig rig = RIG(.sections = ENTRIES);
	struct sim_client *app = with_an_answered_call(rig);

	app->behind = true;
	put(rig.west, "0200" IAM "02 00" PARIS);
	expect(rig.west, "0200" REL(87, a9));
	expect(rig.west, "0100" REL(87, a9));
	app->behind = false;
	put(rig.west, "0300" IAM "02 00" PARIS);
	assert_int_equal(number_at(told(app, "call.offered"), "cic"), 3);
}

/* Q.763: a connected number, a generic number and a call transfer number, all restricted. */
TEST(restricted_numbers_in_acm_and_cpg_are_hidden_too)
{
	static const char *const restricted[] = { "21 04 0417 7777", "c0 05 05 0417 7777",
						  "45 04 0417 7777", "0c 04 0410 7777 40 01 01" };
	const struct rig rig = RIG(.east_trunk = "profile = itu");

	result_of(rig.exchange, "call.originate", json_of("{'number': '3312345'}"));
	put(rig.east, "0100 06 0604 01 c0 05 05 0417 7777 00");
	assert_false(shows(told(rig.exchange, "call.address_complete"), "7777"));
	for (size_t i = 0; i < ARRAY_SIZE(restricted); i++) {
		char *cpg = xasprintf("0100 2c 02 01 %s 00", restricted[i]);

		put(rig.east, cpg);
		free(cpg);
		assert_false(shows(told(rig.exchange, "call.progress"), "7777"));
	}
	put(rig.east, "0100 2c 02 01 21 04 0413 7777 0c 04 0410 8888 40 01 00 00");
	assert_true(shows(told(rig.exchange, "call.progress"), "8888"));
}

TEST(restricted_also_covers_the_entrys_connected_number)
{
	const struct rig rig = RIG(.sections = "[dial 33]\naction = app\nconnected-number = 3399\n"
					       "[dial bare]\nprefix = 44\naction = app\n");
	struct sim_client *app = listener(rig, "");

	put(rig.west, "0100" IAM "02 08" PARIS "08 01 80 00");
	told(app, "call.offered");
	act(app, "call.answer", 1, ", 'restricted': true");
	expect(rig.west, "0100 07 0604 01 21 04 0417 3399 00");

	result_of(app, "call.listen", json_of("{'prefix': 'bare'}"));
	put(rig.west, "0200" IAM "02 06 04 0410 44f1 08 01 80 00");
	told(app, "call.offered");
	act(app, "call.answer", 2, ", 'restricted': true");
	expect(rig.west, "0200 07 0604 01 21 02 000b 00");
}

TEST(restricted_also_covers_a_calling_number_that_is_given_as_a_parameter)
{
	const struct rig rig = RIG();

	result_of(rig.exchange, "call.originate",
		  json_of("{'number': '3312345', 'restricted': true,"
			  " 'parameters': {'calling-party-number': '04134421'}}"));
	expect(rig.east, "0100" IAM "02 08" PARIS "0a 04 0417 4421 00");
	result_of(rig.exchange, "call.originate",
		  json_of("{'number': '3312345', 'restricted': true}"));
	expect(rig.east, "0200" IAM "02 00" PARIS);
}

int main(void)
{
	return RUN_TESTS();
}
