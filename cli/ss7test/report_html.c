// SPDX-License-Identifier: GPL-2.0-or-later
/* The report for the other carrier: one page, with no scripts and nothing to fetch. */
#include <stdlib.h>
#include <time.h>

#include "base/version.h"
#include "cli/ss7test/report.h"

static const char style[] =
	"body{font:14px/1.45 system-ui,sans-serif;color:#1c2430;max-width:74rem;margin:2rem auto;padding:0 1.5rem}\n"
	"h1{font-size:1.7rem;margin:0 0 1rem}h2{font-size:1.15rem;margin:0 0 .5rem}\n"
	"h3{font-size:1rem;margin:1.2rem 0 .4rem}a{color:#1a4f9c;text-decoration:none}\n"
	"section{border-top:2px solid #1c2430;margin-top:2.2rem;padding-top:.8rem}\n"
	"dl{display:grid;grid-template-columns:8rem 1fr;gap:.15rem 1rem;margin:.6rem 0}\n"
	"dt{color:#5a6575}dd{margin:0;white-space:pre-line}dd,td,h2{overflow-wrap:anywhere}\n"
	"table{border-collapse:collapse;width:100%}th{text-align:left;color:#5a6575;font-weight:600}\n"
	".rows td,.rows th{padding:.22rem .5rem;border-bottom:1px solid #dfe3e9;vertical-align:top}\n"
	".rows td:last-child,.number{white-space:nowrap}.rows tr.failed{background:#fdeceb}\n"
	".rows tr.open{background:#fff7e0}.checks{font-size:13px}\n"
	".verdict{font-size:12px;font-weight:600;padding:.1rem .5rem;border-radius:.7rem;white-space:nowrap}\n"
	"h2 .verdict,h3 .verdict{margin-left:.5rem;vertical-align:.1em}\n"
	"span.passed{background:#dcf3e2;color:#14602b}span.failed{background:#b3261e;color:#fff}\n"
	"span.open{background:#ffe49a;color:#5f4300}\n"
	".case{display:grid;grid-template-columns:minmax(0,5fr) minmax(0,6fr);gap:1.5rem;align-items:start}\n"
	".ladder{table-layout:fixed;font-size:12px}.ladder td{padding:.3rem .4rem;vertical-align:top}\n"
	".ladder .time{width:3.2rem;color:#5a6575;text-align:right;font-variant-numeric:tabular-nums}\n"
	".ladder .a{width:5.6rem;text-align:right}.ladder .b{width:5rem}.ladder th{padding:0 .4rem}\n"
	".ladder td.a,.ladder td.b{color:#5a6575;font-style:italic}\n"
	".ladder td.path{border:solid #1c2430;border-width:0 2px;padding:.2rem 0 .35rem;text-align:center}\n"
	".arrow{position:relative;border-bottom:1.5px solid;padding:0 .7rem}\n"
	".arrow:after{content:'';position:absolute;bottom:-5.5px;border:5px solid transparent}\n"
	".from-a:after{right:-5px;border-left:9px solid}.from-b:after{left:-5px;border-right:9px solid}\n"
	".between{border-bottom:1.5px dashed;color:#5a6575;font-style:italic}summary{cursor:pointer}\n"
	"details{text-align:left;padding:.2rem .6rem}summary{display:block;text-align:center;color:#5a6575}\n"
	"details p{margin:.2rem 0}code{font-size:11px}.ladder .failed *{color:#b3261e!important}\n"
	"@media(max-width:55rem){.case{grid-template-columns:1fr}}\n"
	"@media print{body{margin:0;max-width:none;print-color-adjust:exact}.case,tr{break-inside:avoid}h2,h3{break-after:avoid}}\n";

static const char *const classes[VERDICT_COUNT] = { "passed", "open", "failed" };

static void put_verdict(FILE *file, enum verdict verdict)
{
	put_markup(file, "<span class=\"verdict %s\">%s</span>", classes[verdict],
		   verdict_names[verdict]);
}

static void put_term(FILE *file, const char *term, const char *text)
{
	if (text)
		put_markup(file, "<dt>%s</dt><dd>%s</dd>\n", term, text);
}

static void put_parameter(FILE *file, const char *name, json_t *parameter)
{
	char *text = json_is_string(parameter) ? xstrdup(json_string_value(parameter)) : NULL;
	const char *field;
	json_t *value;
	size_t index;

	json_array_foreach(parameter, index, value)
		put_parameter(file, name, value);
	json_object_foreach(parameter, field, value) {
		if (json_is_string(value))
			append(&text, ", ", "%s %s", field, json_string_value(value));
		else if (!strstr(field, "_decimal"))
			append(&text, ", ", "%s %d", field, (int)json_integer_value(value));
	}
	if (text) {
		char *line = xasprintf("%s: %s", name, text);

		for (char *at = line; (at = strchr(at, '_'));)
			*at = ' ';
		put_markup(file, "<p>%s</p>", line);
		free(line);
	}
	free(text);
}

static void put_message(FILE *file, const struct rung *rung)
{
	char octets[2 * MTP3_DATA_MAX + 1];
	json_t *parameter;
	const char *name;

	put_markup(file,
		   "<div class=\"arrow from-%s\"><b>%s</b></div><details><summary>%s</summary>",
		   rung->kind == RUNG_FROM_A ? "a" : "b", rung_string(rung, "type"),
		   rung_string(rung, "summary"));
	json_object_foreach(json_object_get(rung->description, "parameters"), name, parameter)
		put_parameter(file, name, parameter);
	hex_format(octets, rung->payload.octets, rung->payload.length);
	put_markup(file, "<p><code>%s</code></p></details>", octets);
}

static void put_ladder(FILE *file, const struct record *record)
{
	fputs("<table class=\"ladder\"><tr><th class=\"time\">s</th><th class=\"a\">Point A</th>"
	      "<th></th><th class=\"b\">Point B</th></tr>\n",
	      file);
	for (size_t i = 0; i < record->rung_count; i++) {
		const struct rung *rung = &record->rungs[i];

		fprintf(file, "<tr%s><td class=\"time\">%.3f</td>",
			rung->faulty ? " class=\"failed\"" : "",
			(double)(rung->time - record->rungs[0].time) / SECONDS(1));
		put_markup(file, "<td class=\"a\">%s</td><td class=\"path\">",
			   rung->kind == RUNG_AT_A ? rung->text : "");
		if (rung->description)
			put_message(file, rung);
		else if (rung->kind == RUNG_BETWEEN)
			put_markup(file, "<div class=\"between\">%s</div>", rung->text);
		put_markup(file, "</td><td class=\"b\">%s</td></tr>\n",
			   rung->kind == RUNG_AT_B ? rung->text : "");
	}
	fputs("</table>\n", file);
}

static void put_checks(FILE *file, const struct record *record)
{
	fputs("<table class=\"rows checks\"><tr><th>Check</th><th>Expected</th><th>Seen</th>"
	      "<th>Verdict</th></tr>\n",
	      file);
	for (size_t i = 0; i < record->check_count; i++) {
		const struct check *check = &record->checks[i];

		put_markup(file, "<tr class=\"%s\"><td>%s</td><td>%s</td><td>%s</td><td>",
			   classes[check->verdict], check->subject, check->expected, check->seen);
		put_verdict(file, check->verdict);
		fputs("</td></tr>\n", file);
	}
	fputs("</table>\n", file);
}

static void put_case(FILE *file, const struct record *record)
{
	const struct sheet_case *sheet_case = record->sheet_case;

	if (*sheet_case->name) {
		put_markup(file, "<h3>Case %s%s%s ", sheet_case->name,
			   *sheet_case->title ? ": " : "", sheet_case->title);
		put_verdict(file, record_verdict(record));
		fputs("</h3>\n", file);
	}
	fputs("<div class=\"case\">\n", file);
	put_ladder(file, record);
	put_checks(file, record);
	fputs("</div>\n", file);
}

static void put_test(FILE *file, const struct result *result, size_t index)
{
	const struct sheet *sheet = result->sheet;
	char *capture = capture_name(result);

	put_markup(file, "<section id=\"test-%zu\"><h2>%s %s &ndash; %s ", index, sheet->suite,
		   sheet->number, sheet->title);
	put_verdict(file, result_verdict(result));
	fputs("</h2>\n<dl>\n", file);
	put_term(file, "Purpose", sheet->purpose);
	put_term(file, "Reference", sheet->reference);
	put_term(file, "Preconditions", sheet->given);
	put_term(file, "Not run", result->not_run);
	put_term(file, "Capture", result->not_run ? NULL : capture);
	fputs("</dl>\n", file);
	for (size_t i = 0; i < result->record_count; i++)
		put_case(file, &result->records[i]);
	fputs("</section>\n", file);
	free(capture);
}

static void put_heading(FILE *file, const struct report *report)
{
	const time_t started = report->started / SECONDS(1);
	char date[sizeof("2000-01-01 00:00:00 UTC")] = "";
	struct tm parts;

	strftime(date, sizeof(date), "%F %T UTC", gmtime_r(&started, &parts));
	fputs("<h1>Signalling System No. 7 test report</h1>\n<dl>\n", file);
	put_markup(
		file,
		"<dt>Result</dt><dd><b>%zu of %zu tests passed</b>, %zu failed, %zu not checked in full</dd>\n",
		report_count(report, VERDICT_PASSED), report->count,
		report_count(report, VERDICT_FAILED), report_count(report, VERDICT_NOT_CHECKED));
	put_term(file, "Started", date);
	put_term(file, "Run",
		 report->simulated ?
			 "Simulated: both points ran inside the tester, in simulated time" :
			 "Live");
	put_markup(file, "<dt>Point A</dt><dd>%s, under test, reached through %s</dd>\n",
		   PC(report->point_a), report->stimulus);
	put_markup(file, "<dt>Point B</dt><dd>%s, played by ss7test " SS7D_VERSION "</dd>\n",
		   PC(report->point_b));
	fputs("</dl>\n<p>A test has passed only if every one of its checks was made and held. "
	      "Select the line under an arrow to see the fields and octets of the message.</p>\n",
	      file);
}

static void put_summary(FILE *file, const struct report *report)
{
	fputs("<table class=\"rows\"><tr><th>Test</th><th>Title</th><th>Checks held</th>"
	      "<th>Failed</th><th>Not made</th><th>Verdict</th></tr>\n",
	      file);
	for (size_t i = 0; i < report->count; i++) {
		const struct result *result = &report->results[i];

		put_markup(
			file,
			"<tr class=\"%s\"><td class=\"number\"><a href=\"#test-%zu\">%s %s</a></td>"
			"<td>%s</td><td>%zu</td><td>%zu</td><td>",
			classes[result_verdict(result)], i, result->sheet->suite,
			result->sheet->number, result->sheet->title,
			result_count(result, VERDICT_PASSED), result_count(result, VERDICT_FAILED));
		if (result->not_run)
			fputs("all", file);
		else
			fprintf(file, "%zu", result_count(result, VERDICT_NOT_CHECKED));
		fputs("</td><td>", file);
		put_verdict(file, result_verdict(result));
		fputs("</td></tr>\n", file);
	}
	fputs("</table>\n", file);
}

void write_html(FILE *file, const struct report *report)
{
	fprintf(file,
		"<!DOCTYPE html>\n<html lang=\"en\"><head><meta charset=\"utf-8\">\n"
		"<meta http-equiv=\"Content-Security-Policy\" content=\"default-src 'none'; style-src 'unsafe-inline'\">\n"
		"<meta name=\"viewport\" content=\"width=device-width\">\n"
		"<title>SS7 test report</title>\n<style>\n%s</style></head><body>\n",
		style);
	put_heading(file, report);
	put_summary(file, report);
	for (size_t i = 0; i < report->count; i++)
		put_test(file, &report->results[i], i);
	fputs("</body></html>\n", file);
}
