// SPDX-License-Identifier: GPL-2.0-or-later
/* JSON-RPC 2.0 on a control session. */
#include <string.h>

#include "tests/lib/nodes.h"

static struct sim_client *lone_node(void)
{
	begin_simulation();
	return start_node("a", NODE_A);
}

static json_t *answer_to(struct sim_client *client, const char *line)
{
	json_array_clear(client->inbox);
	session_receive(&client->session, line, strlen(line));
	return json_array_get(client->inbox, 0);
}

TEST(each_kind_of_bad_request_gets_its_standard_code)
{
	static const struct {
		const char *line;
		int code;
		const char *words;
	} cases[] = {
		{ "{\"jsonrpc\":", -32700, "not JSON" },
		{ "\xff\xfe", -32700, "not JSON" },
		{ "[]", -32600, "one object a line" },
		{ "{\"id\":1,\"method\":\"status\"}", -32600, "jsonrpc" },
		{ "{\"jsonrpc\":\"2.0\",\"id\":{},\"method\":\"status\"}", -32600, "one object" },
		{ "{\"jsonrpc\":\"2.0\",\"id\":1,\"method\":\"link.fly\"}", -32601, "link.fly" },
		{ "{\"jsonrpc\":\"2.0\",\"id\":1,\"method\":\"link.up\"}", -32602,
		  "needs \"name\"" },
		{ "{\"jsonrpc\":\"2.0\",\"id\":1,\"method\":\"link.up\",\"params\":[1]}", -32602,
		  "named" },
		{ "{\"jsonrpc\":\"2.0\",\"id\":1,\"method\":\"status\",\"params\":{\"x\":1}}",
		  -32602, "no parameter \"x\"" },
		{ "{\"jsonrpc\":\"2.0\",\"id\":1,\"method\":\"link.up\",\"params\":{\"name\":[]}}",
		  -32602, "expected a string" },
		{ "{\"jsonrpc\":\"2.0\",\"id\":1,\"method\":\"msu.bind\",\"params\":{\"service\":1.5}}",
		  -32602, "whole number from 3 to 15" },
	};
	struct sim_client *a = lone_node();

	for (size_t i = 0; i < ARRAY_SIZE(cases); i++) {
		const json_t *answer = answer_to(a, cases[i].line);

		assert_int_equal(number_at(answer, "error.code"), cases[i].code);
		assert_contains(text_at(answer, "error.message"), cases[i].words);
	}
}

TEST(a_reply_carries_the_id_of_its_request)
{
	const json_t *answer =
		answer_to(lone_node(), "{\"jsonrpc\":\"2.0\",\"id\":\"x\",\"method\":\"status\"}");

	assert_string_equal(text_at(answer, "id"), "x");
	assert_string_equal(text_at(answer, "result.networks.0.point_code"), "2-100-1");
	assert_int_equal(number_at(answer, "result.networks.0.point_code_decimal"), 4897);
}

TEST(a_request_without_an_id_is_carried_out_and_not_answered)
{
	struct sim_client *a = lone_node();

	assert_null(answer_to(
		a,
		"{\"jsonrpc\":\"2.0\",\"method\":\"link.down\",\"params\":{\"name\":\"far-0\"}}"));
	sim_run(a->node->sim, MILLISECONDS(10));
	assert_string_equal(text_at(result_of(a, "link.list", NULL), "0.state"), "down");
}

TEST(a_misspelt_name_is_refused_with_the_right_one)
{
	assert_string_equal(refusal_of(lone_node(), "link.show", json_of("{'name':'fra-0'}")),
			    "there is no link \"fra-0\"; did you mean \"far-0\"?");
}

TEST(events_report_spans_links_and_routes)
{
	struct sim_client *a = lone_node();

	result_of(a, "events", NULL);
	start_node("b", NODE_B);
	assert_string_equal(text_at(await_event(a, "span.alarm", SECONDS(1)), "alarm"), "ok");
	while (strcmp(text_at(await_event(a, "link.state", SECONDS(20)), "state"), "in-service") !=
	       0)
		continue;
	assert_string_equal(text_at(await_event(a, "route.state", SECONDS(20)), "state"),
			    "available");
}

TEST(a_client_that_falls_behind_is_told_how_much_of_a_trace_it_missed)
{
	struct sim_client *slow = lone_node(), *quick = sim_connect(slow->node);

	result_of(slow, "trace", NULL);
	result_of(quick, "trace", NULL);
	slow->behind = true;
	start_node("b", NODE_B);
	await_links(quick);
	assert_int_equal(json_array_size(slow->inbox), 0);
	assert_true(json_array_size(quick->inbox) > 10);
	slow->behind = false;
	session_caught_up(&slow->session);
	assert_int_equal(number_at(await_event(slow, "missed", 0), "count"),
			 json_array_size(quick->inbox));
}

int main(void)
{
	return RUN_TESTS();
}
