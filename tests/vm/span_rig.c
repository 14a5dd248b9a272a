// SPDX-License-Identifier: GPL-2.0-or-later
/* Runs the daemon's event loop a little at a time, and the pattern tool beside it. */
#include "tests/vm/span_rig.h"

#include <fcntl.h>
#include <sys/wait.h>
#include <unistd.h>

struct loop loop;

static struct span *spans[SPANS];
static struct level2 *links[SPANS];
static size_t span_count, link_count;

static void write_line(UNUSED struct log *log, const struct log_line *line)
{
	printf("# %s %s: %s\n", line->kind, line->name, line->text);
}

struct log logger = { .level = LEVEL_ERROR, .write = write_line };

void spans_begin(void)
{
	struct error error;

	for (; link_count; link_count--)
		links[link_count - 1]->ops->close(links[link_count - 1]);
	for (; span_count; span_count--)
		spans[span_count - 1]->ops->close(spans[span_count - 1]);
	if (!loop.base)
		assert_true(loop_init(&loop, &error));
	rig_begin();
}

struct span *open_span(uint32_t number)
{
	struct error error;

	spans[span_count] = dahdi_span_open(&loop, &logger, "e1", number, &error);
	if (!spans[span_count])
		fail_msg("%s", error.text);
	return spans[span_count++];
}

struct bearer *open_bearer(struct span *span, uint8_t timeslot)
{
	struct error error;
	struct bearer *bearer = span->ops->open_bearer(span, timeslot, &error);

	if (!bearer)
		fail_msg("%s", error.text);
	return bearer;
}

void close_at_end(struct level2 *link)
{
	links[link_count++] = link;
}

static void stop_loop(UNUSED struct timer *timer)
{
	loop_stop(&loop);
}

void run_for(usec_t duration)
{
	static struct timer limit;

	if (!limit.clock)
		timer_init(&limit, &loop.clock, stop_loop);
	loop_tick(&loop);
	timer_start(&limit, duration);
	loop.stopping = false;
	loop_run(&loop);
}

void expect_sleep(void)
{
	long before;

	run_for(MILLISECONDS(1100));
	before = wake_ups();
	run_for(MILLISECONDS(1500));
	/* By the end of the run. */
	assert_int_equal(wake_ups() - before, 1);
}

pid_t start_pattern(int channel, uint8_t send_key, uint8_t expect_key)
{
	const pid_t child = fork();

	if (child)
		return child;
	dup2(open("/dev/null", O_WRONLY), STDOUT_FILENO);
	dup2(STDOUT_FILENO, STDERR_FILENO);
	execlp("pattern", "pattern", xasprintf("%d", channel), "1", xasprintf("%u", send_key),
	       xasprintf("%u", expect_key), NULL);
	abort();
}

bool pattern_passed(pid_t child)
{
	int status;

	assert_int_equal(waitpid(child, &status, 0), child);
	assert_true(WIFEXITED(status));
	return WEXITSTATUS(status) == EXIT_SUCCESS;
}
