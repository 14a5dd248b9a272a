// SPDX-License-Identifier: GPL-2.0-or-later
/* The file of call records under rotation and a full disk, which a limit on file size plays. */
#include <signal.h>
#include <string.h>
#include <sys/resource.h>
#include <unistd.h>

#include "records/record_file.h"
#include "tests/lib/nodes.h"

static struct clock clock_;
static struct log quiet = { .level = LEVEL_ERROR };
static struct alarms *alarms;
static struct record_file *file;
static char folder[32];

static void open_records(const char *earlier)
{
	struct error error;
	FILE *old;

	snprintf(folder, sizeof(folder), "/tmp/ss7d-XXXXXX");
	assert_int_equal(chdir(mkdtemp(folder)), 0);
	old = fopen("calls", "w");
	fputs(earlier, old);
	fclose(old);
	alarms = alarms_new(&clock_, &quiet);
	file = record_file_open("calls", &clock_, alarms, &error);
	assert_non_null(file);
}

static void close_records(uint64_t lost)
{
	assert_int_equal(record_file_close(file), lost);
	alarms_free(alarms);
	unlink("calls");
	unlink("calls.1");
	assert_int_equal(rmdir(folder), 0);
}

static void add(const char *line)
{
	record_file_add(file, line, strlen(line));
}

static void a_while(void)
{
	clock_run_until(&clock_, clock_.now + SECONDS(2));
}

/* The last of it, if it is long. */
static const char *contents(const char *name)
{
	static char text[100];
	FILE *in = fopen(name, "r");

	fseek(in, 1 - (long)sizeof(text), SEEK_END);
	text[fread(text, 1, sizeof(text) - 1, in)] = '\0';
	fclose(in);
	return text;
}

static void disk_holds(rlim_t octets)
{
	struct rlimit limit;

	signal(SIGXFSZ, SIG_IGN);
	getrlimit(RLIMIT_FSIZE, &limit);
	limit.rlim_cur = MIN(octets, limit.rlim_max);
	setrlimit(RLIMIT_FSIZE, &limit);
}

TEST(records_follow_those_of_an_earlier_run_even_after_a_torn_line)
{
	open_records("one\ntw");
	add("three\n");
	a_while();
	assert_string_equal(contents("calls"), "one\ntw\nthree\n");
	close_records(0);
}

TEST(after_a_rename_a_removal_or_a_truncation_records_go_to_the_path)
{
	open_records("one\n");
	rename("calls", "calls.1");
	add("two\n");
	a_while();
	assert_string_equal(contents("calls.1"), "one\n");
	assert_string_equal(contents("calls"), "two\n");
	assert_int_equal(truncate("calls", 0), 0);
	add("three\n");
	a_while();
	assert_string_equal(contents("calls"), "three\n");
	unlink("calls");
	add("four\n");
	a_while();
	assert_string_equal(contents("calls"), "four\n");
	close_records(0);
}

TEST(a_full_disk_leaves_whole_lines_raises_an_alarm_and_loses_nothing)
{
	open_records("one\n");
	disk_holds(10);
	add("two\n");
	add("three\n");
	a_while();
	add("four\n");
	a_while();
	disk_holds(RLIM_INFINITY);
	assert_string_equal(contents("calls"), "one\ntwo\n");
	assert_int_equal(alarms_standing(alarms, ALARM_MAJOR), 1);
	a_while();
	assert_string_equal(contents("calls"), "one\ntwo\nthree\nfour\n");
	assert_int_equal(alarms_standing(alarms, ALARM_MAJOR), 0);
	close_records(0);
}

TEST(what_the_backlog_could_not_hold_is_counted_in_its_place)
{
	char line[1025] = "";

	memset(line, 'x', 1023);
	line[1023] = '\n';
	open_records("");
	disk_holds(0);
	for (size_t i = 0; i < RECORD_BACKLOG_MAX / 1024 + 7; i++)
		add(line);
	a_while();
	disk_holds(RLIM_INFINITY);
	a_while();
	add("next\n");
	a_while();
	assert_contains(contents("calls"),
			"xx\n{\"version\":1,\"record\":\"gap\",\"lost\":7}\nnext\n");
	close_records(0);
}

TEST(closing_on_a_full_disk_says_how_many_are_lost)
{
	open_records("");
	disk_holds(5);
	add("one\n");
	add("two\n");
	add("three\n");
	close_records(2);
	disk_holds(RLIM_INFINITY);
}

int main(void)
{
	return RUN_TESTS();
}
