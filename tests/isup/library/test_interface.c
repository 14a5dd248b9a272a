// SPDX-License-Identifier: GPL-2.0-or-later
/* What the headers promise: callbacks that call back, growing structs, changes while in use. */
#include "bench.h"

static isup_call_id legs[2];

/* A switch that sends each call back out on the trunk that it came in on. */
static void hairpin(const struct isup_event *event)
{
	const struct isup_call_options options = { .size = sizeof(options),
						   .tag = 1,
						   .role = ISUP_ROLE_TRANSIT };

	if (event->type == ISUP_EVENT_INCOMING) {
		legs[0] = event->call;
		OK(isup_call_accept(bench.relation, legs[0], 0, ISUP_ROLE_TRANSIT, bench.now));
		OK(isup_call_place(bench.trunk, event->message, &options, bench.now, &legs[1]));
	} else if (event->message) {
		OK(isup_call_send(bench.relation, legs[!event->tag], event->message, bench.now));
	}
}

TEST(a_transit_is_made_by_passing_each_events_message_to_the_other_leg)
{
	START();
	bench.on_event = hairpin;
	RX(5, IAM, "incoming/5 IAM/1");
	RX(5, SAM_56, "digits/5 SAM/1");
	RX(1, ACM, "address-complete/1 ACM/5");
	RX(1, ANM, "answered/1 ANM/5");
	RX(5, REL, "released/5(far-end 16) RLC/5 REL/1(16)");
}

TEST(a_call_that_the_user_has_released_has_no_more_events_even_if_one_was_due)
{
	START();
	bench.on_event = hairpin;
	rx(2, IAM);
	RX(1, CON, "incoming/2 IAM/1 answered/1 CON/2");
	RX(1, "17 01 01 01", "GRA/1(00) released/1(reset 31) !reset-by-far-end/1-2");
	assert_true(circuit(1).available && circuit(2).available);
}

static struct isup_relation *onward;
static struct isup_trunk *onward_trunk;

/* The onward relation's far end answers from within the sending of the IAM. */
static void onward_send(void *user, uint16_t cic, const uint8_t *octets, size_t length)
{
	const uint8_t answer[] = { cic, 0, ISUP_CON, 6, 4, 0 };
	const uint8_t release_complete[] = { cic, 0, ISUP_RLC, 0 };

	(void)user;
	(void)length;
	if (octets[2] == ISUP_IAM)
		OK(isup_relation_receive(onward, answer, sizeof(answer), bench.now));
	else
		OK(isup_relation_receive(onward, release_complete, sizeof(release_complete),
					 bench.now));
}

static void onward_event(void *user, const struct isup_event *event)
{
	(void)user;
	assert_true(event->call == legs[1]);
	OK(isup_call_send(bench.relation, bench.call, event->message, bench.now));
}

static void pass_onward(const struct isup_event *event)
{
	if (event->type == ISUP_EVENT_INCOMING)
		OK(isup_call_place(onward_trunk, event->message, NULL, bench.now, &legs[1]));
	else
		OK(isup_call_send(onward, legs[1], event->message, bench.now));
}

TEST(a_callback_may_call_into_another_relation_whose_callback_calls_back)
{
	const struct isup_relation_config relation = { .size = sizeof(relation),
						       .far_point_code = 1,
						       .send = onward_send,
						       .event = onward_event };
	const struct isup_trunk_config trunk = { .size = sizeof(trunk) };

	START();
	OK(isup_relation_new(&relation, &onward));
	OK(isup_trunk_new(onward, &trunk, &onward_trunk));
	add_circuits(onward_trunk, 1, 1);
	isup_resume(onward, bench.now);
	bench.on_event = pass_onward;
	for (int i = 0; i < 2; i++) {
		RX(5, IAM, "incoming/5 CON/5");
		RX(5, REL, "released/5(far-end 16) RLC/5");
	}
	isup_relation_free(onward);
}

static void place_two(const struct isup_event *event)
{
	(void)event;
	bench.on_event = NULL;
	OK(PLACE());
	OK(PLACE());
}

TEST(a_circuit_is_not_offered_again_until_the_user_has_heard_that_its_call_ended)
{
	START();
	rx(1, IAM);
	RX(2, IAM, "incoming/1 incoming/2");
	bench.on_event = place_two;
	RX(1, "17 01 01 01",
	   "GRA/1(00) released/1(reset 31) released/2(reset 31) !reset-by-far-end/1-2 IAM/1 IAM/3");
	assert_true(circuit(2).available);
}

static void release_on_sight(void)
{
	bench.on_send = NULL;
	rx(1, IAM);
	rx(1, REL);
}

static void accept_it(const struct isup_event *event)
{
	if (event->type == ISUP_EVENT_INCOMING)
		accept_as(ISUP_ROLE_LOCAL);
}

TEST(messages_may_be_received_from_within_send_and_their_events_get_the_tag)
{
	START();
	bench.on_send = release_on_sight;
	bench.on_event = accept_it;
	RX(9, REL, "RLC/9 incoming/1 released/1(far-end 16) RLC/1");
	assert_true(bench.event.tag == TAG);
}

static void free_relation(const struct isup_event *event)
{
	(void)event;
	isup_relation_free(bench.relation);
	bench.relation = NULL;
}

TEST(a_relation_may_be_freed_from_its_own_callback)
{
	START();
	outgoing_answered(ISUP_ROLE_LOCAL);
	bench.on_event = free_relation;
	RX(1, REL, "released/1(far-end 16)");
}

TEST(trunks_of_one_relation_have_their_own_circuits_profile_timers_and_counters)
{
	const struct isup_trunk_config config = { .size = sizeof(config),
						  .profile = ISUP_PROFILE_ITU,
						  .hunting = ISUP_HUNT_DESCENDING,
						  .user = legs };
	struct isup_trunk *first;

	START();
	first = bench.trunk;
	OK(isup_trunk_new(bench.relation, &config, &bench.trunk));
	assert_int_equal(isup_circuit_add(bench.trunk, 31), ISUP_ERR_EXISTS);
	assert_int_equal(isup_circuit_add(bench.trunk, 4096), ISUP_ERR_INVALID);
	add_circuits(bench.trunk, 33, 40);
	bring_up();
	OK(isup_trunk_set_timer(bench.trunk, ISUP_T7, SECONDS(21)));
	OK(PLACE());
	RX(1, "fe", "IAM/40");
	RX(33, "fe", "CFN/33(97)");
	AFTER(SECONDS(21), "REL/40(31) released/40(t7 31)");
	assert_ptr_equal(bench.event.trunk_user, legs);
	assert_int_equal(isup_trunk_counter(first, ISUP_COUNT_CALLS_OUT), 0);
	assert_int_equal(isup_trunk_counter(bench.trunk, ISUP_COUNT_CALLS_OUT), 1);
}

TEST(circuits_and_trunks_may_be_removed_in_use_and_other_calls_go_on)
{
	START();
	OK(PLACE());
	RX(1, RSC, "IAM/1 RLC/1 IAM/2 repeated/2 !reset-by-far-end/1");
	OK(isup_circuit_remove(bench.relation, 1, bench.now));
	OK(isup_circuit_add(bench.trunk, 1));
	OK(tx(SAM_56));
	BLOCK(ISUP_MAINTENANCE, 5, 6, 7);
	OK(isup_circuit_remove(bench.relation, 5, bench.now));
	EXPECT("SAM/2 CGB/5(111)");
	AFTER(SECONDS(10), "CGB/6(11)");
	isup_congested(bench.relation, bench.now);
	isup_trunk_free(bench.trunk, bench.now);
	EXPECT("!signalling-congestion/0 REL/2(31) released/2(removed 31) ~signalling-congestion/0");
	assert_true(isup_next_deadline(bench.relation) == ISUP_NEVER);
	assert_int_equal(counted(ISUP_COUNT_CALLS_OUT), 1);
}

TEST(each_circuit_may_have_requests_of_its_own_however_often_it_is_removed_with_them)
{
	static const uint16_t cics[] = { 0, 31, 32, 4095 };

	start_empty((struct isup_relation_config){ 0 }, (struct isup_trunk_config){ 0 });
	for (int round = 0; round < 50; round++) {
		for (size_t i = 0; i < COUNT(cics); i++) {
			isup_circuit_remove(bench.relation, cics[i], bench.now);
			OK(isup_circuit_add(bench.trunk, cics[i]));
			pass_time(MS(100));
			RESET(cics[i]);
		}
		EXPECT("RSC/0 RSC/31 RSC/32 RSC/4095");
	}
	RX(31, RLC, "");
	AFTER(MS(9700), "RSC/0");
	AFTER(MS(200), "RSC/32");
	AFTER(MS(100), "RSC/4095");
}

TEST(the_identity_of_a_call_is_void_once_it_ends_though_its_circuit_is_used_again)
{
	isup_call_id old;

	START();
	incoming_answered(ISUP_ROLE_LOCAL);
	old = bench.call;
	rx(1, REL);
	rx(1, IAM);
	assert_int_equal(isup_call_release(bench.relation, old, 16, bench.now),
			 ISUP_ERR_UNKNOWN_CALL);
	assert_int_equal(isup_call_release(bench.relation, 0, 16, bench.now),
			 ISUP_ERR_UNKNOWN_CALL);
	assert_int_equal(isup_call_answer(bench.relation, UINT64_MAX, bench.now),
			 ISUP_ERR_UNKNOWN_CALL);
	assert_int_equal(circuit(1).state, ISUP_CIRCUIT_SETUP);
}

TEST(structs_from_older_and_newer_programs_are_understood)
{
	struct {
		struct isup_call_options known;
		uint64_t later;
	} newer = { .known = { .size = sizeof(newer) }, .later = 1 };
	const struct isup_call_options older = { .size = offsetof(struct isup_call_options, check),
						 .tag = TAG,
						 .check = true };
	struct isup_circuit_info info = { .size = offsetof(struct isup_circuit_info, tag),
					  .tag = 7 };

	START();
	assert_int_equal(isup_call_place(bench.trunk, message(IAM), &newer.known, 0, &bench.call),
			 ISUP_ERR_INVALID);
	newer.later = 0;
	OK(isup_call_place(bench.trunk, message(IAM), &newer.known, bench.now, &bench.call));
	OK(isup_call_place(bench.trunk, message(IAM), &older, bench.now, &bench.call));
	EXPECT("IAM/1 IAM/2");
	OK(isup_circuit_info(bench.relation, 2, &info));
	assert_true(info.call == bench.call && info.tag == 7);
}

static unsigned int allocations;

/* The address sanitizer calls this for every allocation. */
/* NOLINTNEXTLINE(bugprone-reserved-identifier): the sanitizer chose the name. */
void __sanitizer_malloc_hook(const volatile void *pointer, size_t size);
/* NOLINTNEXTLINE(bugprone-reserved-identifier): likewise. */
void __sanitizer_malloc_hook(const volatile void *pointer, size_t size)
{
	(void)pointer;
	(void)size;
	allocations++;
}

TEST(calls_and_their_repeat_attempts_allocate_nothing)
{
	unsigned int before;

	START(.continuity_percent = 50);
	if (!allocations)
		SKIP("only the sanitized build counts allocations");
	before = allocations;
	for (int i = 0; i < 1000; i++) {
		OK(PLACE());
		rx(1, RSC);
		rx(2, CON);
		rx(2, REL);
		forget();
	}
	assert_int_equal(counted(ISUP_COUNT_REPEAT_ATTEMPTS), 1000);
	/* The bench makes one for each message that it gives. */
	assert_int_equal(allocations - before, 3000);
}

TEST(all_4096_circuits_carry_calls_whose_timers_expire_in_order)
{
	start_empty((struct isup_relation_config){ 0 }, (struct isup_trunk_config){ 0 });
	add_circuits(bench.trunk, 0, ISUP_CIC_MAX);
	bring_up();
	OK(isup_trunk_set_timer(bench.trunk, ISUP_T1, MINUTES(1)));
	/* 1237 is odd, so this gives each circuit a different duration. */
	for (unsigned int cic = 0; cic <= ISUP_CIC_MAX; cic++) {
		OK(isup_trunk_set_timer(bench.trunk, ISUP_T7, MS(1 + cic * 1237 % 4096)));
		OK(PLACE());
	}
	for (unsigned int ms = 0; ms <= ISUP_CIC_MAX; ms++) {
		forget();
		pass_time(MS(1));
		assert_int_equal(bench.event.cic * 1237 % 4096, ms);
	}
	assert_int_equal(counted(ISUP_COUNT_TIMEOUTS), 4096);
}

int main(void)
{
	return RUN_TESTS();
}
