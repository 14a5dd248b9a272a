// SPDX-License-Identifier: GPL-2.0-or-later
/* What the switch does about far ends that fail, and calls that it cannot carry. */
#include "tests/isup/rig.h"

/* Returns the request, once its IAM has reached the east. */
static json_int_t place(struct rig rig)
{
	const json_int_t request = sim_request(rig.exchange, "call.place",
					       json_of("{'number': '3312345', 'hold': 60}"));

	expect(rig.east, "0100" IAM "02 00" PARIS);
	return request;
}

static const char *releaser_of(struct rig rig, json_int_t request)
{
	return text_at(await_result(rig.exchange, request, SECONDS(5)), "released_by");
}

TEST(a_call_that_a_timer_or_a_reset_ends_was_released_by_the_switch)
{
	struct rig rig = RIG(.east_trunk = "t7 = 1s");
	json_int_t request = place(rig);

	assert_string_equal(releaser_of(rig, request), "switch");
	rig = RIG();
	request = place(rig);
	put(rig.east, "0100" ACM);
	put(rig.east, "0100 12");
	assert_string_equal(releaser_of(rig, request), "switch");
}

int main(void)
{
	return RUN_TESTS();
}
