// SPDX-License-Identifier: GPL-2.0-or-later
/* The files of a run: JUnit, a capture for each test, and the folder that holds them. */
#include <errno.h>
#include <stdlib.h>

#include "cli/decode/capture.h"
#include "cli/ss7test/report.h"

static void write_junit_case(FILE *file, const struct result *result)
{
	const enum verdict verdict = result_verdict(result);
	char *findings = result_findings(result), *why = result_reservation(result);

	put_markup(file, "  <testcase classname=\"%s\" name=\"%s %s\"", result->sheet->suite,
		   result->sheet->number, result->sheet->title);
	fprintf(file, " time=\"%.3f\">\n", (double)result->duration / SECONDS(1));
	if (verdict == VERDICT_FAILED)
		put_markup(file, "    <failure message=\"%zu checks failed\">%s</failure>\n",
			   result_count(result, VERDICT_FAILED), findings);
	else if (verdict == VERDICT_NOT_CHECKED)
		put_markup(file, "    <skipped message=\"%s\">%s</skipped>\n", why,
			   findings ? findings : "");
	fputs("  </testcase>\n", file);
	free(findings);
	free(why);
}

void write_junit(FILE *file, const struct report *report)
{
	put_markup(
		file,
		"<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n"
		"<testsuite name=\"ss7test\" tests=\"%zu\" failures=\"%zu\" errors=\"0\" skipped=\"%zu\">\n",
		report->count, report_count(report, VERDICT_FAILED),
		report_count(report, VERDICT_NOT_CHECKED));
	for (size_t i = 0; i < report->count; i++)
		write_junit_case(file, &report->results[i]);
	fputs("</testsuite>\n", file);
}

char *capture_name(const struct result *result)
{
	return xasprintf("%s-%s.pcap", result->sheet->suite, result->sheet->number);
}

static void capture_record(struct capture *capture, const struct record *record)
{
	for (size_t i = 0; i < record->rung_count; i++) {
		uint8_t octets[MTP3_HEADER_LENGTH + MTP3_DATA_MAX];
		const struct unit unit = rung_unit(&record->rungs[i], octets);

		if (record->rungs[i].description)
			capture_write(capture, &unit);
	}
}

static bool save_capture(const struct result *result, const char *folder, struct error *error)
{
	char *name = capture_name(result), *path = xasprintf("%s/%s", folder, name);
	struct capture *capture = capture_create(path, LAYER_MTP3, error);

	free(name);
	free(path);
	for (size_t i = 0; capture && i < result->record_count; i++)
		capture_record(capture, &result->records[i]);
	return capture && capture_close(capture, error);
}

static bool save(const struct report *report, const char *folder, const char *name,
		 void (*writer)(FILE *file, const struct report *report), struct error *error)
{
	char *path = xasprintf("%s/%s", folder, name);
	FILE *file = fopen(path, "we");
	bool good = file;

	if (file) {
		writer(file, report);
		good = !ferror(file);
		good &= !fclose(file);
	}
	if (!good)
		error_set(error, "cannot write %s: %s", path, strerror(errno));
	free(path);
	return good;
}

bool report_save(const struct report *report, const char *folder, struct error *error)
{
	for (size_t i = 0; i < report->count; i++)
		if (!report->results[i].not_run &&
		    !save_capture(&report->results[i], folder, error))
			return false;
	return save(report, folder, "report.html", write_html, error) &&
	       save(report, folder, "junit.xml", write_junit, error);
}
