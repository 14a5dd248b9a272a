// SPDX-License-Identifier: GPL-2.0-or-later
/* What operators and clients have set up or wait for, across a reload and an undone one. */
#include "tests/ops/reloading.h"

TEST(a_load_on_one_circuit_is_refused_when_that_circuit_goes_and_no_sooner)
{
	json_int_t load;
	json_t *reply;

	start_pair(BASE_A, BASE_B);
	load = sim_request(a, "call.load",
			   json_of("{'number':'331','count':1000,'hold':1,'trunk':'far','cic':2}"));
	reloaded(a, NODE_A A_TRUNK("2-10 on e1") TO_B);
	assert_null(sim_await_reply(a, load, SECONDS(5)));
	reloaded(a, NODE_A A_TRUNK("3-10 on e1") TO_B);
	reply = sim_await_reply(a, load, SECONDS(5));
	assert_string_equal(text_at(reply, "error.message"), "a reload has changed trunk far");
	json_decref(reply);
}

#define UNBUILDABLE "[span broken]\ndahdi = 1\n"
#define WITH_SECOND(keys) BASE_A SECOND_LINK("listen") keys

static const char *state_of_second_link(void)
{
	sim_run(sim, SECONDS(20));
	return text_at(result_of(a, "link.show", json_of("{'name':'far-1'}")), "state");
}

TEST(an_undone_reload_leaves_up_a_link_that_the_operator_brought_up)
{
	sim = begin_simulation();
	a = start_node("a", WITH_SECOND("activate = no\n"));
	b = start_node("b", BASE_B SECOND_LINK("connect"));
	result_of(a, "link.up", json_of("{'name':'far-1'}"));
	assert_false(is_ok(reload(a, WITH_SECOND(UNBUILDABLE))));
	assert_string_equal(state_of_second_link(), "in-service");
	assert_false(is_ok(reload(a, BASE_A UNBUILDABLE)));
	assert_string_equal(state_of_second_link(), "in-service");
}

TEST(a_link_that_the_operator_took_down_stays_down_until_its_activate_key_changes)
{
	start_pair(WITH_SECOND(""), BASE_B SECOND_LINK("connect"));
	result_of(a, "link.down", json_of("{'name':'far-1'}"));
	reloaded(a, WITH_SECOND("t7 = 1.1s\n"));
	assert_string_equal(state_of_second_link(), "down");
	assert_false(is_ok(reload(a, BASE_A UNBUILDABLE)));
	assert_string_equal(state_of_second_link(), "down");
	reloaded(a, WITH_SECOND("activate = no\n"));
	assert_string_equal(state_of_second_link(), "down");
	reloaded(a, WITH_SECOND(""));
	assert_string_equal(state_of_second_link(), "in-service");
	reloaded(a, WITH_SECOND("activate = no\n"));
	assert_string_equal(state_of_second_link(), "down");
}

#define FOR_APPLICATION "[dial 35]\naction = app\n"

TEST(an_application_is_told_when_it_no_longer_has_its_dial_entry)
{
	static const char *const files[] = { BASE_B UNBUILDABLE,
					     BASE_B "[dial 35]\naction = busy\n" };

	start_pair(BASE_A, BASE_B FOR_APPLICATION);
	for (size_t i = 0; i < ARRAY_SIZE(files); i++) {
		const json_t *notice;

		result_of(b, "call.listen", json_of("{'prefix':'35'}"));
		reloaded(b, FOR_APPLICATION BASE_B);
		assert_null(sim_await(b, "detached", 0));
		reload(b, files[i]);
		notice = await_event(b, "detached", 0);
		assert_string_equal(text_at(notice, "kind"), "dial");
		assert_string_equal(text_at(notice, "name"), "35");
	}
}

TEST(a_connected_number_stays_withheld_when_the_calls_dial_entry_goes)
{
	json_int_t call, id;

	start_pair(BASE_A "[dial 35]\ntrunks = far\n",
		   BASE_B FOR_APPLICATION "connected-restricted = yes\n");
	result_of(b, "call.listen", json_of("{'prefix':'35'}"));
	call = sim_request(a, "call.place",
			   json_of("{'number':'351','request_connected':true,'hold':0}"));
	id = number_at(await_event(b, "call.offered", SECONDS(10)), "id");
	result_of(b, "call.alert", json_pack("{sI}", "id", id));
	reloaded(b, BASE_B);
	result_of(b, "call.answer", json_pack("{sI ss}", "id", id, "connected", "123"));
	assert_ptr_equal(json_at(await_result(a, call, SECONDS(10)), "restricted"), json_true());
}

/* The far end lacks these circuits, and so never answers their reset. */
#define UNANSWERED(name) \
	"[trunk " name "]\nnetwork = net\ndestination = 2-016-3\ncircuits = 101-110\n"

static void raise_trunk_alarm(void)
{
	start_pair(BASE_A UNANSWERED("more"), BASE_B);
	sim_run(sim, MINUTES(20));
	assert_string_equal(text_at(result_of(a, "alarm.list", NULL), "0.name"), "more");
}

TEST(listeners_hear_that_the_alarm_of_a_removed_trunk_has_cleared)
{
	raise_trunk_alarm();
	result_of(a, "events", NULL);
	reloaded(a, BASE_A);
	assert_string_equal(text_at(await_event(a, "alarm.cleared", 0), "name"), "more");
}

TEST(a_change_of_letter_case_in_a_name_strands_no_alarm)
{
	raise_trunk_alarm();
	reloaded(a, BASE_A UNANSWERED("More"));
	reloaded(a, BASE_A);
	assert_int_equal(json_array_size(result_of(a, "alarm.list", NULL)), 0);
}

TEST(circuits_that_await_unblocking_get_it_though_one_of_them_has_been_removed)
{
	start_pair(BASE_A, BASE_B);
	sim_cable(sim, "e1")->cut = true;
	sim_run(sim, SECONDS(5));
	result_of(a, "link.down", json_of("{'name':'far-0'}"));
	sim_cable(sim, "e1")->cut = false;
	sim_run(sim, SECONDS(5));
	reloaded(a, NODE_A A_TRUNK("1-9 on e1") TO_B);
	reloaded(b, B_WITH("1-9 on e1"));
	result_of(a, "link.up", json_of("{'name':'far-0'}"));
	await_links(a);
	sim_run(sim, MINUTES(2));
	assert_int_equal(figure(a, "circuits.available"), 9);
}

int main(void)
{
	return RUN_TESTS();
}
