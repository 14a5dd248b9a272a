// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * ss7test's sheets and benches. A fault is refused with its place. A sheet that is read is run
 * against the simulated points and reported on; it has no hook, no operator and no output folder.
 */
#include "cli/ss7test/report.h"
#include "cli/ss7test/run.h"
#include "tests/abuse/fuzz/fuzz.h"
#include "tests/abuse/fuzz/rig.h"

static void write_reports(const struct report *report)
{
	print_progress(report->results);
	print_tap(report->results, 1);
	print_totals(report);
	write_html(stdout, report);
	write_junit(stdout, report);
}

static void perform(const struct sheet *sheet, const struct bench *bench)
{
	struct rig rig = rig_for_sheets(sheet->protocol == &protocol_isup);
	struct report report = { .simulated = true, .stimulus = xstrdup("socket"), .count = 1 };
	struct run *run = run_new(&rig, driver_open_socket(), bench);

	report.results = xcalloc(1, sizeof(*report.results));
	run_sheet(run, sheet, report.results);
	write_reports(&report);
	report_free(&report);
	run_free(run);
	rig.ops->close(&rig);
}

static void require_place(const struct error *error, const char *path)
{
	require(!strncmp(error->text, path, strlen(path)) && strlen(error->text) > strlen(path) + 2,
		"a refusal lacks its place or its cause: %s", error->text);
}

static void try_sheet(const char *path, const struct bench *bench)
{
	struct sheet sheet;
	struct error error;

	if (!sheet_load(&sheet, path, bench, &error)) {
		require_place(&error, path);
	} else if (sheet.arrangement) {
		fuzz_accepted();
		sheet.suite = xstrdup("fuzz");
		perform(&sheet, bench);
	}
	sheet_free(&sheet);
}

static void run(const uint8_t *input, size_t size)
{
	static struct bench isup, tup;
	const char *path = fuzz_file(input, size);
	struct error error;
	struct bench bench;

	require(isup.count || (bench_load(&isup, "suites/simulation/bench.conf", &error) &&
			       bench_load(&tup, "suites/q783/bench.conf", &error)),
		"%s", error.text);
	if (!memmem(input, size, "point-a", strlen("point-a"))) {
		try_sheet(path, memmem(input, size, "protocol tup", strlen("protocol tup")) ?
					&tup :
					&isup);
		return;
	}
	if (bench_load(&bench, path, &error))
		try_sheet("suites/q767/setup.1.test", &bench);
	else
		require_place(&error, path);
	bench_free(&bench);
}

static void invent_line(struct writer *line)
{
	static const char *const options[] = {
		"",	    "",		"on y",	     "on x..x+2",	"on unequipped",
		"as it",    "since it", "optional",  "after 1s to 20s", "repeated",
		"cause=17", "timer T7", "digits=$a", "octets=0100",	"on z+31",
	};
	static const char *const messages[] = { "IAM", "ACM", "ANM", "REL",
						"RLC", "GRS", "CGB", "CLF" };
	const struct verb *verb = &ANY_OF(verbs);
	const char *const *word = verb->words;

	while (word && word[1] && !one_in(3))
		word++;
	if (verb->subject)
		write_text(line, "%s ", verb->subject);
	write_text(line, "%s %s %s", verb->name,
		   word				    ? *word :
		   verb->operand == OPERAND_MESSAGE ? ANY_OF(messages) :
		   verb->operand == OPERAND_TIME    ? "3s" :
						      "",
		   ANY_OF(options));
}

FUZZ_TARGET(.name = "scenario", .covers = "cli/ss7test/",
	    .seeds = "suites/*/*.test suites/*/bench.conf", .max_length = 3072, .brief_runs = 120,
	    .run = run, .invent_line = invent_line)
