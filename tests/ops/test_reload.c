// SPDX-License-Identifier: GPL-2.0-or-later
/* reload on nodes that carry calls. */
#include <string.h>

#include "tests/ops/reloading.h"

static json_int_t hold_call(int cic)
{
	const json_int_t id = sim_request(
		a, "call.place", json_of("{'number':'331','hold':60,'trunk':'far','cic':%d}", cic));

	sim_run(sim, MILLISECONDS(500));
	return id;
}

static json_int_t begin_load(void)
{
	const json_int_t id = sim_request(
		a, "call.load", json_of("{'number':'331','count':600,'rate':20,'hold':0.1}"));

	sim_run(sim, SECONDS(1));
	return id;
}

static json_int_t failures_of(const char *link)
{
	return number_at(result_of(a, "link.show", json_of("{'name':'%s'}", link)),
			 "level2.counters.alignments") -
	       1;
}

TEST(a_bad_file_gives_all_its_errors_and_changes_nothing)
{
	const json_t *result;
	json_int_t call;

	start_pair(BASE_A, BASE_B);
	call = hold_call(1);
	result = reload(a, NODE_A "slc = 1\n[dial 5]\naction = dance\n");
	assert_false(is_ok(result));
	assert_int_equal(json_array_size(json_at(result, "errors")), 2);
	assert_contains(text_at(reload(a, BASE_A "[daemon]\nmetrics = 127.0.0.1:1\n"), "errors.0"),
			"metrics is read only at start");
	assert_true(succeeds(call));
	assert_int_equal(failures_of("far-0"), 0);
}

TEST(the_same_file_in_another_order_sends_nothing_and_touches_nothing)
{
	json_int_t sent;

	start_pair(BASE_A, BASE_B);
	result_of(a, "circuit.block", json_of("{'trunk':'far','cics':'3'}"));
	sent = number_at(result_of(a, "link.list", NULL), "0.line_octets_sent");
	assert_int_equal(
		json_array_size(json_at(reloaded(a, TO_B A_TRUNK("1-10 on e1") NODE_A), "changed")),
		0);
	sim_run(sim, SECONDS(2));
	assert_int_equal(number_at(result_of(a, "link.list", NULL), "0.line_octets_sent"), sent);
	assert_int_equal(figure(a, "circuits.available"), 9);
}

TEST(sections_added_ahead_of_all_others_leave_calls_a_trace_and_a_test_running)
{
	static const char larger[] =
		"[network home]\nindicator = national\npoint-code = 7\n[span x]\nlisten = x\n"
		"[linkset x]\nnetwork = home\nadjacent = 8\n[link x]\nlinkset = x\nslc = 0\nspan = x\n"
		"[trunk x]\nnetwork = home\ndestination = 8\ncircuits = 1-4000\n"
		"[dial 34]\ntrunks = far\n" BASE_A;
	struct sim_client *tracer;
	json_int_t load, call, test;

	start_pair(BASE_A, BASE_B);
	tracer = sim_connect(a->node);
	result_of(tracer, "trace", NULL);
	call = hold_call(1);
	test = sim_request(a, "mt.start", json_of("{'dpc':4227,'rate':10,'duration':20}"));
	load = begin_load();
	assert_string_equal(text_at(reloaded(a, larger), "added.0"), "network home");
	json_array_clear(tracer->inbox);
	assert_string_equal(text_at(await_event(tracer, "trace.unit", SECONDS(1)), "link"),
			    "far-0");
	assert_true(succeeds(sim_request(a, "call.place", json_of("{'number':'341','hold':0}"))));
	assert_int_equal(json_array_size(json_at(reloaded(a, BASE_A), "removed")), 6);
	assert_string_equal(text_at(await_event(tracer, "trace.unit", SECONDS(1)), "link"),
			    "far-0");
	assert_true(succeeds(load) && succeeds(call) && succeeds(test));
	assert_int_equal(failures_of("far-0"), 0);
	assert_int_equal(json_array_size(result_of(a, "alarm.list", NULL)), 0);
}

TEST(a_link_is_added_and_the_first_removed_under_load_with_no_call_failed)
{
	static const char only_second[] =
		"[network net]\nindicator = international\npoint-code = 2-100-1\n[span e1]\nlisten = e1\n"
		"[linkset far]\nnetwork = net\nadjacent = 2-016-3\n" SECOND_LINK("listen")
			A_TRUNK("1-10 on e1") TO_B;
	json_int_t load;

	start_pair(BASE_A, BASE_B);
	load = begin_load();
	reloaded(a, BASE_A SECOND_LINK("listen"));
	reloaded(b, BASE_B SECOND_LINK("connect"));
	await_links(a);
	sim_run(sim, SECONDS(2));
	assert_string_equal(text_at(reloaded(a, only_second), "removed.0"), "link far-0");
	assert_true(succeeds(load));
	assert_int_equal(
		number_at(result_of(a, "network.show", NULL), "counters.destinations_lost"), 0);
}

TEST(a_link_whose_level_2_settings_change_is_restarted_alone)
{
	json_int_t load;

	start_pair(BASE_A SECOND_LINK("listen"), BASE_B SECOND_LINK("connect"));
	load = begin_load();
	assert_string_equal(
		text_at(reloaded(a, BASE_A SECOND_LINK("listen") "t7 = 1.1s\n"), "restarted.0"),
		"link far-1");
	assert_true(succeeds(load));
	await_links(a);
	assert_int_equal(failures_of("far-0"), 0);
}

TEST(removed_circuits_drop_just_their_calls_and_added_ones_are_reset_and_used)
{
	static const char moved[] = NODE_A A_TRUNK("3-15 on e1") TO_B;
	struct sim_client *asker;
	json_int_t kept;

	start_pair(BASE_A, BASE_B);
	sim_request(a, "call.originate", json_of("{'number':'331','trunk':'far','cic':2}"));
	sim_request(a, "call.originate", json_of("{'number':'331','trunk':'far','cic':5}"));
	sim_run(sim, SECONDS(1));
	asker = sim_connect(a->node);
	a->node->next_config = moved;
	assert_int_equal(
		number_at(result_of(asker, "reload", json_of("{'dry_run':true}")), "calls_dropped"),
		1);
	assert_int_equal(json_array_size(result_of(b, "call.list", NULL)), 2);
	assert_string_equal(text_at(reloaded(asker, moved), "changed.0"), "trunk far");
	reloaded(b, B_WITH("1-15 on e1"));
	sim_run(sim, SECONDS(15));
	assert_int_equal(json_array_size(result_of(b, "call.list", NULL)), 1);
	assert_int_equal(figure(a, "circuits.available"), 12);
	kept = hold_call(15);
	assert_true(succeeds(kept));
	result_of(a, "call.release",
		  json_pack("{sO}", "id", json_at(result_of(a, "call.list", NULL), "0.id")));
	sim_run(sim, SECONDS(1));
	assert_int_equal(figure(a, "circuits.available"), 13);
}

TEST(a_call_outlives_its_dial_entry)
{
	json_int_t call;

	start_pair(BASE_A, BASE_B);
	call = sim_request(a, "call.place", json_of("{'number':'331','hold':10}"));
	sim_run(sim, SECONDS(1));
	reloaded(a, NODE_A A_TRUNK("1-10 on e1"));
	reloaded(b, NODE_B TRUNK("2-100-1", "1-10 on e1"));
	assert_int_equal(json_array_size(result_of(b, "call.list", NULL)), 1);
	assert_true(succeeds(call));
	assert_false(succeeds(sim_request(a, "call.place", json_of("{'number':'331'}"))));
}

TEST(a_renamed_trunk_keeps_its_maintenance_blocks)
{
	start_pair(BASE_A, BASE_B);
	result_of(a, "circuit.block", json_of("{'trunk':'far','cics':'3'}"));
	reloaded(a, NODE_A
		 "[trunk paris]\nnetwork = net\ndestination = 2-016-3\ncircuits = 1-10 on e1\n");
	sim_run(sim, SECONDS(2));
	assert_int_equal(figure(a, "circuits.available"), 9);
}

TEST(a_route_moves_to_another_linkset_without_its_destination_being_lost)
{
#define VIA(linksets) \
	NODE_A "[span x]\nlisten = x\n[linkset x]\nnetwork = net\nadjacent = 8\n" \
	       "[link x]\nlinkset = x\nslc = 0\nspan = x\n[route r]\ndestination = 9\nlinksets = " linksets \
	       "\n"
	const json_t *routes;

	sim = begin_simulation();
	a = start_node("a", VIA("far"));
	start_node("b", NODE_B);
	start_node("c", ONE_LINK("8", "2-100-1", "connect = x"));
	await_links(a);
	reloaded(a, VIA("x"));
	routes = json_at(result_of(a, "route.list", NULL), "2.routes");
	assert_int_equal(json_array_size(routes), 1);
	assert_string_equal(text_at(routes, "0.linkset"), "x");
	reloaded(a, VIA("x, far"));
	reloaded(a, VIA("far, x"));
	assert_string_equal(text_at(result_of(a, "route.list", NULL), "2.routes.0.sls"), "0-15");
	assert_string_equal(text_at(result_of(a, "route.list", NULL), "2.routes.0.linkset"), "far");
	assert_int_equal(
		number_at(result_of(a, "network.show", NULL), "counters.destinations_lost"), 0);
	reloaded(a, NODE_A);
	assert_int_equal(json_array_size(result_of(a, "route.list", NULL)), 1);
}

TEST(nor_is_it_lost_if_the_linkset_that_it_leaves_goes_in_the_same_reload)
{
	sim = begin_simulation();
	a = start_node("a", VIA("far"));
	start_node("b", NODE_B);
	start_node("c", ONE_LINK("8", "2-100-1", "connect = x"));
	await_links(a);
	reloaded(a, "[network net]\nindicator = international\npoint-code = 2-100-1\n"
		    "[span x]\nlisten = x\n[linkset x]\nnetwork = net\nadjacent = 8\n"
		    "[link x]\nlinkset = x\nslc = 0\nspan = x\n"
		    "[route r]\ndestination = 9\nlinksets = x\n");
	assert_string_equal(text_at(result_of(a, "route.list", NULL), "1.routes.0.linkset"), "x");
	assert_int_equal(sim_logged(a->node, "destination 2-016-3 (4227) is unavailable"), 1);
	assert_int_equal(sim_logged(a->node, "is unavailable"), 1);
}

TEST(a_new_point_code_restarts_the_network_and_its_clients_are_told)
{
	struct sim_client *program;
	json_int_t test;

	start_pair(BASE_A, BASE_B);
	program = sim_connect(a->node);
	result_of(program, "msu.bind", json_of("{'service':3}"));
	test = sim_request(program, "mt.start", json_of("{'dpc':4227,'duration':100}"));
	begin_load();
	reloaded(a, ONE_LINK("2-100-2", "2-016-3", "listen = e1") A_TRUNK("1-10 on e1") TO_B);
	assert_string_equal(text_at(await_event(program, "detached", 0), "name"), "net");
	json_decref(sim_await_reply(program, test, 0));
	assert_int_equal(program->session.request_count, 0);
	reloaded(b, ONE_LINK("2-016-3", "2-100-2", "connect = e1")
			    TRUNK("2-100-2", "1-10 on e1") "[dial 3]\naction = answer\n");
	await_links(a);
	sim_run(sim, SECONDS(20));
	assert_true(succeeds(sim_request(a, "call.place", json_of("{'number':'331'}"))));
}

TEST(what_cannot_be_built_is_undone_and_the_calls_go_on)
{
	json_int_t load, call;

	start_pair(BASE_A, BASE_B);
	call = hold_call(1);
	load = begin_load();
	assert_contains(text_at(reload(a, "[span x]\ndahdi = 1\n" BASE_A SECOND_LINK("listen")),
				"errors.0"),
			"span x: ");
	/* A client holds a timeslot that the trunk is to have. */
	result_of(a, "bearer.listen", json_of("{'span':'e1','timeslot':13}"));
	assert_contains(text_at(reload(a, NODE_A A_TRUNK("1-15 on e1") TO_B SECOND_LINK("listen")),
				"errors.0"),
			"CIC 13");
	assert_int_equal(figure(a, "links.total"), 1);
	assert_int_equal(figure(a, "circuits.total"), 10);
	assert_true(succeeds(load) && succeeds(call));
	assert_int_equal(failures_of("far-0"), 0);
}

TEST(random_reloads_under_load_never_harm_what_they_leave_alone)
{
	static const char *const extras[] = {
		"[span x]\nlisten = x\n[linkset x]\nnetwork = net\nadjacent = 8\n[link x]\nlinkset = x\nslc = 0\nspan = x\n",
		"[trunk more]\nnetwork = net\ndestination = 2-016-3\ncircuits = 11-15 on e1\n",
		"[route r]\ndestination = 9\nlinksets = far\n[trunk r]\nnetwork = net\ndestination = 9\ncircuits = 1-900\n",
		"[network home]\nindicator = national\npoint-code = 7\n",
		"[dial 3]\naction = busy\n[dial 4]\naction = app\n",
		(SECOND_LINK("listen")),
		"[span broken]\ndahdi = 1\n",
	};
	static char config[4096];
	unsigned int seed = 7;
	json_int_t load;

	start_pair(BASE_A, BASE_B);
	load = sim_request(a, "call.load",
			   json_of("{'number':'331','count':2000,'rate':20,'hold':0.2}"));
	for (int round = 0; round < 200; round++) {
		char *end = config;

		for (size_t i = 0; i < ARRAY_SIZE(extras); i++)
			if (rand_r(&seed) % 2)
				end = stpcpy(end, extras[i]);
		stpcpy(end, BASE_A);
		assert_int_equal(is_ok(reload(a, config)), !strstr(config, "broken"));
		sim_run(sim, MILLISECONDS(rand_r(&seed) % 500));
	}
	assert_true(succeeds(load));
	assert_int_equal(failures_of("far-0"), 0);
}

int main(void)
{
	return RUN_TESTS();
}
