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

int main(void)
{
	return RUN_TESTS();
}
