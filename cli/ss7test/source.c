// SPDX-License-Identifier: GPL-2.0-or-later
/* Reads text files, and takes their lines apart. */
#include "cli/ss7test/source.h"

#include <errno.h>
#include <fnmatch.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "base/encoding.h"

#define FILE_KIB_MAX 256
#define FILE_SIZE_MAX (FILE_KIB_MAX << 10)

bool source_open(struct source *source, const char *path, struct error *error)
{
	uint8_t *octets = xcalloc(FILE_SIZE_MAX + 1, 1);
	FILE *file = fopen(path, "rbe");
	const size_t length = file ? fread(octets, 1, FILE_SIZE_MAX + 1, file) : 0;

	*source = (struct source){ .path = xstrdup(path) };
	if (!file || ferror(file))
		error_set(error, "cannot read it: %s", strerror(errno));
	else if (length > FILE_SIZE_MAX)
		error_set(error, "expected at most %d KiB of text", FILE_KIB_MAX);
	else
		source->text = decode_text(octets, length, error);
	if (file)
		fclose(file);
	free(octets);
	source->rest = source->text;
	return source->text || source_fault(source, 0, error);
}

void source_close(struct source *source)
{
	free(source->path);
	free(source->text);
}

char *source_line(struct source *source, const char *comment_marks)
{
	while (source->rest && *source->rest) {
		char *line = strsep(&source->rest, "\n");

		source->line++;
		for (char *at = line; *at; at++) {
			if (strchr(comment_marks, *at) && (at == line || at[-1] == ' ')) {
				*at = '\0';
				break;
			}
		}
		if (*trim(line))
			return line;
	}
	return NULL;
}

bool source_fault(const struct source *source, uint32_t line, struct error *error)
{
	const struct error cause = *error;

	if (!line)
		return refuse(error, "%s: %s", source->path, cause.text);
	return refuse(error, "%s:%u: %s", source->path, line, cause.text);
}

char *next_word(char **cursor)
{
	char *word = *cursor + strspn(*cursor, " ");

	*cursor = word + strcspn(word, " ");
	if (**cursor)
		*(*cursor)++ = '\0';
	return *word ? word : NULL;
}

char *trim(char *text)
{
	size_t length;

	text += strspn(text, " ");
	for (length = strlen(text); length && text[length - 1] == ' '; length--)
		text[length - 1] = '\0';
	return text;
}

bool among(const char *word, const char *alternatives)
{
	char *copy = xstrdup(alternatives), *rest = copy;
	const char *pattern;
	bool found = false;

	while (!found && (pattern = strsep(&rest, "|")))
		found = !fnmatch(pattern, word, FNM_CASEFOLD);
	free(copy);
	return found;
}

void append(char **text, const char *separator, const char *format, ...)
{
	char *part, *old = *text;
	va_list arguments;

	va_start(arguments, format);
	if (vasprintf(&part, format, arguments) < 0)
		abort();
	va_end(arguments);
	*text = xasprintf("%s%s%s", old ? old : "", old ? separator : "", part);
	free(part);
	free(old);
}
