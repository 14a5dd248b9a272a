// SPDX-License-Identifier: GPL-2.0-or-later
/* ss7test: lists test sheets, or runs them and reports. */
#include <errno.h>
#include <stdlib.h>
#include <sys/stat.h>
#include <unistd.h>

#include "base/version.h"
#include "cli/ss7test/options.h"
#include "cli/ss7test/report.h"
#include "cli/ss7test/run.h"
#include "cli/ss7test/suite.h"

enum exit_status {
	EXIT_PASSED,
	EXIT_FAILED,
	EXIT_USAGE,
	EXIT_NOT_CHECKED,
};

static enum exit_status complain(const struct error *error, enum exit_status status)
{
	fflush(stdout);
	fputs("ss7test: ", stderr);
	put_plain(stderr, error->text);
	fputc('\n', stderr);
	return status;
}

static char *simulation_file(const struct options *options, const char *name)
{
	char *path;

	if (options->simulation)
		return xasprintf("%s/%s", options->simulation, name);
	/* The suite that is named first may have a simulation of its own. */
	path = suites_path(options->word_count ? options->words[0] : SIMULATION);
	append(&path, "/", "%s", name);
	if (access(path, F_OK)) {
		free(path);
		path = suites_path(SIMULATION);
		append(&path, "/", "%s", name);
	}
	return path;
}

static struct rig *open_rig(const struct options *options, struct error *error)
{
	char *a = simulation_file(options, "a.conf"), *b = simulation_file(options, "b.conf");
	struct rig *rig = options->sockets[POINT_B] ?
				  rig_open_live(options->sockets, error) :
				  rig_open_simulated((const char *const[]){ a, b }, error);

	free(a);
	free(b);
	return rig;
}

static struct driver *open_drivers(const struct options *options, const struct rig *rig)
{
	struct driver *const drivers[] = {
		options->prompt ? driver_open_operator() : NULL,
		options->hook ? driver_open_hook(options->hook) : NULL,
		rig->has_point_a ? driver_open_socket() : NULL,
	};
	struct driver *first = NULL;

	for (size_t i = 0; i < ARRAY_SIZE(drivers); i++) {
		if (drivers[i]) {
			drivers[i]->next = first;
			first = drivers[i];
		}
	}
	return first;
}

/* Without a way to point A there is nothing to report on. */
static bool start(struct run *run, const struct selection *selection, struct report *report,
		  struct error *error)
{
	size_t first = 0;

	report->started = rig_now(run->rig);
	for (const struct driver *driver = run->drivers; driver; driver = driver->next)
		append(&report->stimulus, " and ", "%s", driver->name);
	while (first < selection->count && !selection->sheets[first].arrangement)
		first++;
	if (!run_prepare(run,
			 first < selection->count ? selection->sheets[first].arrangement :
						    run->bench->arrangements,
			 error))
		return false;
	report->point_a = run->header.dpc;
	report->point_b = run->header.opc;
	return true;
}

static enum exit_status run_tests(const struct options *options, struct run *run,
				  const struct selection *selection, struct report *report)
{
	struct error error;

	if (!start(run, selection, report, &error))
		return complain(&error, EXIT_FAILED);
	report->results = xcalloc(selection->count, sizeof(*report->results));
	if (options->tap)
		printf("1..%zu\n", selection->count);
	while (report->count < selection->count) {
		struct result *result = &report->results[report->count];

		run_sheet(run, &selection->sheets[report->count++], result);
		if (options->tap)
			print_tap(result, report->count);
		else
			print_progress(result);
	}
	if (!options->tap)
		print_totals(report);
	if (options->output && !report_save(report, options->output, &error))
		return complain(&error, EXIT_FAILED);
	if (run->rig->broken.text[0])
		return complain(&run->rig->broken, EXIT_FAILED);
	if (report_count(report, VERDICT_FAILED))
		return EXIT_FAILED;
	return report_count(report, VERDICT_NOT_CHECKED) ? EXIT_NOT_CHECKED : EXIT_PASSED;
}

/* Before the run, which may take hours. */
static bool make_folder(const char *path, struct error *error)
{
	char *inside = xasprintf("%s/.", path);
	const bool good = (!mkdir(path, ACCESSPERMS) || errno == EEXIST) && !access(inside, W_OK);

	if (!good)
		error_set(error, "cannot write into %s: %s", path, strerror(errno));
	free(inside);
	return good;
}

static enum exit_status run_selection(const struct options *options, const struct bench *bench,
				      const struct selection *selection)
{
	struct report report = { .simulated = !options->sockets[POINT_B] };
	enum exit_status status;
	struct error error;
	struct rig *rig;
	struct run *run;

	if (options->output && !make_folder(options->output, &error))
		return complain(&error, EXIT_FAILED);
	rig = open_rig(options, &error);
	if (!rig)
		return complain(&error, report.simulated ? EXIT_USAGE : EXIT_FAILED);
	run = run_new(rig, open_drivers(options, rig), bench);
	status = run_tests(options, run, selection, &report);
	report_free(&report);
	run_free(run);
	rig->ops->close(rig);
	return status;
}

static enum exit_status list(const struct selection *selection)
{
	for (size_t i = 0; i < selection->count; i++) {
		const struct sheet *sheet = &selection->sheets[i];
		char *line = xasprintf("%s %-10s %s", sheet->suite, sheet->number, sheet->title);

		if (*sheet->needs)
			append(&line, " ", "(needs %s)", sheet->needs);
		put_plain(stdout, line);
		putchar('\n');
		free(line);
	}
	return EXIT_PASSED;
}

static enum exit_status load_and_act(const struct options *options)
{
	char *standard = simulation_file(options, "bench.conf");
	struct selection selection = { 0 };
	enum exit_status status;
	struct bench bench;
	struct error error;

	if (!bench_load(&bench, options->bench ? options->bench : standard, &error) ||
	    !selection_load(&selection, options->words, options->word_count, &bench, &error))
		status = complain(&error, EXIT_USAGE);
	else if (options->action == ACTION_LIST)
		status = list(&selection);
	else
		status = run_selection(options, &bench, &selection);
	selection_free(&selection);
	bench_free(&bench);
	free(standard);
	return status;
}

int main(int argc, char **argv)
{
	enum exit_status status = EXIT_PASSED;
	struct options options;
	struct error error;

	if (!options_parse(&options, argc, argv, &error)) {
		status = complain(&error, EXIT_USAGE);
		fputc('\n', stderr);
		print_usage(stderr);
	} else if (options.action == ACTION_HELP) {
		print_usage(stdout);
	} else if (options.action == ACTION_VERSION) {
		puts("ss7test " SS7D_VERSION);
	} else {
		status = load_and_act(&options);
	}
	if (fflush(stdout) || ferror(stdout)) {
		error_set(&error, "cannot write the output: %s", strerror(errno));
		status = complain(&error, EXIT_FAILED);
	}
	return status;
}
