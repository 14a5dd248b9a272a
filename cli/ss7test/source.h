/* SPDX-License-Identifier: GPL-2.0-or-later */
/* The tester's text files, read line by line and word by word. */
#ifndef SS7TEST_SOURCE_H
#define SS7TEST_SOURCE_H

#include "base/util.h"

struct source {
	char *path;
	char *text;    /* lines are cut out of it in place */
	char *rest;    /* what has not been read; may be NULL */
	uint32_t line; /* the number of the line last read */
};

/* To be closed even if it fails. */
bool source_open(struct source *source, const char *path, struct error *error);
void source_close(struct source *source);
/* The next line that is more than blanks and a comment. It keeps its indentation. */
char *source_line(struct source *source, const char *comment_marks);
/* Puts the file and the line before the error's text, and yields false. */
bool source_fault(const struct source *source, uint32_t line, struct error *error);

/* Cuts the next word out of a line. NULL at its end. */
char *next_word(char **cursor);
char *trim(char *text);
/* Whether a word is among those of a list such as "SAM|SAO", which may have wildcards. */
bool among(const char *word, const char *alternatives);
/* Adds to a string from the heap, or to NULL. The separator goes only between two parts. */
void append(char **text, const char *separator, const char *format, ...) PRINTF(3, 4);

#endif
