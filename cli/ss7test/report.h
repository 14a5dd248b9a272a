/* SPDX-License-Identifier: GPL-2.0-or-later */
/* The forms in which results are given. */
#ifndef SS7TEST_REPORT_H
#define SS7TEST_REPORT_H

#include <stdio.h>

#include "cli/ss7test/result.h"

/* On standard output, as each test ends and after the last. The first test has the number 1. */
void print_progress(const struct result *result);
void print_totals(const struct report *report);
void print_tap(const struct result *result, size_t number);

/* What went wrong or was not checked, a line for each. For the caller to free; NULL if nothing. */
char *result_findings(const struct result *result);
/* Why a test that has not failed has not passed either. For the caller to free. */
char *result_reservation(const struct result *result);

void write_junit(FILE *file, const struct report *report);
void write_html(FILE *file, const struct report *report);
/* The name of a test's capture, for the caller to free. */
char *capture_name(const struct result *result);
/* Writes report.html, junit.xml and the captures into a folder that exists. */
bool report_save(const struct report *report, const char *folder, struct error *error);

/* Text from anywhere. What is not printable UTF-8 becomes U+FFFD; only markup keeps newlines. */
void put_plain(FILE *file, const char *text);
/* As fprintf(), but the only conversions are %s, which is escaped for XML and HTML, and %zu. */
void put_markup(FILE *file, const char *format, ...) PRINTF(2, 3);

#endif
