// SPDX-License-Identifier: GPL-2.0-or-later
/* The daemon's DAHDI span on real DAHDI: its links, its alarm, and what it says when refused. */
#include <err.h>
#include <string.h>
#include <unistd.h>

#include "tests/vm/span_rig.h"

#define NOBODY 65534

struct user {
	struct level2 *level2;
	unsigned int seen[MTP2_INDICATION_COUNT];
	enum mtp2_reason reason;
	unsigned int traced;
};

static struct error error;
static struct mtp2_config config;

#define assert_refused(result, words) \
	do { \
		assert_null(result); \
		if (!strstr(error.text, words)) \
			fail_msg("expected \"%s\" in \"%s\"", words, error.text); \
	} while (0)

static void indicate(void *context, const struct mtp2_indication *indication)
{
	struct user *user = context;

	if (indication->type == MTP2_MSU || indication->type == MTP2_RETRIEVED) {
		uint32_t number;

		memcpy(&number, indication->msu, sizeof(number));
		assert_int_equal(number, user->seen[indication->type]);
	}
	user->seen[indication->type]++;
	user->reason = indication->reason;
}

static struct level2 *try_link(struct span *span, uint8_t timeslot, const char *name)
{
	mtp2_config_defaults(&config);
	return span->ops->open_link(span, timeslot, name, &config, &error);
}

static void open_link(struct user *user, struct span *span, const char *name)
{
	*user = (struct user){ .level2 = try_link(span, SIGNALLING, name) };
	if (!user->level2)
		errx(EXIT_FAILURE, "%s", error.text);
	close_at_end(user->level2);
	user->level2->indicate = indicate;
	user->level2->user = user;
}

static void order(struct user *user, enum mtp2_command what)
{
	user->level2->ops->command(user->level2, what, 0);
}

static bool send_number(struct user *user, uint32_t number, size_t length)
{
	uint8_t msu[MTP2_MSU_MAX] = { 0 };

	memcpy(msu, &number, sizeof(number));
	return user->level2->ops->send(user->level2, msu, length);
}

static void align(struct user *a, struct user *b)
{
	a->seen[MTP2_IN_SERVICE] = b->seen[MTP2_IN_SERVICE] = 0;
	order(a, MTP2_COMMAND_EMERGENCY);
	order(a, MTP2_COMMAND_START);
	order(b, MTP2_COMMAND_START);
	run_until(a->seen[MTP2_IN_SERVICE] && b->seen[MTP2_IN_SERVICE]);
}

static void count_unit(void *context, enum mtp2_direction direction, UNUSED const uint8_t *unit,
		       size_t length)
{
	((struct user *)context)->traced += direction == MTP2_SENT && length > sizeof(uint64_t);
}

TEST(links_carry_and_trace_msus_and_then_leave_the_daemon_asleep)
{
	static struct user a, b;
	struct mtp2_status status;

	spans_begin();
	open_link(&a, open_span(1), "a");
	open_link(&b, open_span(2), "b");
	align(&a, &b);
	a.level2->ops->monitor(a.level2, count_unit, &a);
	for (uint32_t number = 0; number < 100; number++)
		assert_true(send_number(&a, number, 20));
	run_until(b.seen[MTP2_MSU] == 100 && a.traced == 100);
	b.level2->ops->status(b.level2, &status);
	assert_int_equal(status.counters[MTP2_OCTETS_RECEIVED], 100 * 20);
	expect_sleep();
}

TEST(batched_msus_reach_the_kernel_before_a_command)
{
	static struct user a;

	spans_begin();
	open_link(&a, open_span(1), "a");
	assert_true(send_number(&a, 0, MTP2_MSU_MAX));
	order(&a, MTP2_COMMAND_RETRIEVE_UNSENT);
	assert_true(send_number(&a, 1, MTP2_MSU_MAX));
	run_until(a.seen[MTP2_RETRIEVAL_COMPLETE]);
	assert_int_equal(a.seen[MTP2_RETRIEVED], 1);
	assert_int_equal(status_of("a").unsent, 1);
}

TEST(every_msu_taken_before_the_transmit_buffer_filled_is_sent)
{
	static struct user a, b;
	struct mtp2_status status;
	uint32_t count = 0;

	spans_begin();
	open_link(&a, open_span(1), "a");
	open_link(&b, open_span(2), "b");
	align(&a, &b);
	while (send_number(&a, count, MTP2_MSU_MAX))
		count++;
	/* All are in the kernel once the line has made room for the last batch. */
	run_until(status_of("a").unsent + status_of("a").counters[MTP2_MSUS_SENT] == count &&
		  b.seen[MTP2_MSU] > 40);
	a.level2->ops->status(a.level2, &status);
	assert_int_equal(status.counters[MTP2_MSUS_REFUSED], 1);
}

TEST(a_dead_daemons_link_is_replaced_and_a_closed_link_is_deleted)
{
	struct mtp2_status status;
	struct level2 *link;

	spans_begin();
	make_link("a", 1);
	make_link("renamed", SIGNALLING);
	link = try_link(open_span(1), SIGNALLING, "a");
	assert_non_null(link);
	open_channel(1);
	link->ops->close(link);
	assert_int_equal(module_get_status(&module, "a", &status), -ENOENT);
	open_channel(SIGNALLING);
}

TEST(an_alarm_is_heard_on_a_span_with_only_a_link_or_only_speech)
{
	static struct user a;
	struct span *signalling, *speech;

	spans_begin();
	signalling = open_span(1);
	speech = open_span(3);
	open_link(&a, signalling, "a");
	open_bearer(speech, 1);
	expect_sleep();
	cable("cut 1 1");
	cable("cut 3 1");
	run_until(signalling->alarm == SPAN_RED && speech->alarm == SPAN_RED);
	cable("cut 1 0");
	cable("cut 3 0");
	run_until(signalling->alarm == SPAN_OK && speech->alarm == SPAN_OK);
}

TEST(a_removed_span_is_missing_and_works_again_when_it_returns)
{
	static struct user a, b;
	struct bearer *bearer;
	struct span *span;
	pid_t removal;

	spans_begin();
	span = open_span(1);
	bearer = open_bearer(span, 1);
	open_link(&a, span, "a");
	open_link(&b, open_span(2), "b");
	align(&a, &b);

	removal = start_removal(1);
	run_until(span->alarm == SPAN_MISSING && a.seen[MTP2_OUT_OF_SERVICE]);
	assert_int_equal(a.reason, MTP2_REASON_SPAN_REMOVED);
	await_child(removal);
	assert_false(span->ops->set_mode(bearer, BEARER_LOOP));

	return_span(1);
	run_until(span->alarm == SPAN_OK);
	align(&a, &b);
	assert_true(span->ops->set_mode(bearer, BEARER_LOOP));
	assert_true(pattern_returns(channel_at(2, 1)));
}

TEST(each_refusal_says_its_cure)
{
	struct level2 *link;
	struct span *span;
	struct end other;

	spans_begin();
	assert_refused(dahdi_span_open(&loop, &logger, "e1", SPANS + 1, &error),
		       "DAHDI has no span 5");
	span = open_span(2);
	assert_refused(try_link(span, 0, "a"), "timeslots 1 to 31");

	configure_channel(channel_at(2, 1), DAHDI_SIG_MTP2, 0);
	assert_refused(try_link(span, 1, "a"), "is configured as mtp2: put \"bchan=32\"");
	configure_channel(channel_at(2, 3), DAHDI_SIG_SLAVE, channel_at(2, 2));
	assert_refused(span->ops->open_bearer(span, 2, &error), "bonded");
	assert_refused(span->ops->open_bearer(span, 3, &error), "bonded");
	open_channel(channel_at(2, 4));
	assert_refused(try_link(span, 4, "a"), "is busy: stop the program");

	make_link("other", channel_at(2, 5));
	attach(&other, "other");
	assert_refused(try_link(span, 5, "a"), "has its link other there");
	assert_refused(try_link(span, 6, "other"), "rename the link");

	assert_int_equal(seteuid(NOBODY), 0);
	link = try_link(span, 6, "a");
	assert_int_equal(seteuid(0), 0);
	assert_refused(link, "CAP_NET_ADMIN");
}

int main(void)
{
	return RUN_TESTS();
}
