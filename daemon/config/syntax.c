// SPDX-License-Identifier: GPL-2.0-or-later
/* The lines of a configuration: "[kind name]", "key = value" and comments. */
#include <ctype.h>
#include <stdlib.h>
#include <string.h>

#include "base/parse.h"
#include "config/reader.h"

static char *trim(char *text)
{
	char *end;

	text += strspn(text, " ");
	end = text + strlen(text);
	while (end > text && end[-1] == ' ')
		*--end = '\0';
	return text;
}

char *next_item(char **list, const char *separators)
{
	char *item = strsep(list, separators);

	return item ? trim(item) : NULL;
}

static char *unquote(char *text)
{
	const size_t length = strlen(text);

	if (length < 2 || (text[0] != '"' && text[0] != '\'') || text[length - 1] != text[0])
		return text;
	text[length - 1] = '\0';
	return text + 1;
}

/* A comment starts a line or follows a blank or a heading, so a path may hold "#" or ";". */
static char *strip_comment(char *line)
{
	bool quoted = false;

	for (char *at = line; *at; at++) {
		quoted ^= *at == '"';
		if (!quoted && strchr(";#", *at) && (at == line || strchr(" ]", at[-1]))) {
			*at = '\0';
			break;
		}
	}
	return trim(line);
}

static bool good_name(const char *name)
{
	for (const char *at = name; *at; at++)
		if (!isalnum((unsigned char)*at) && !strchr("-_.+*", *at))
			return false;
	return *name && *name != '-' && strlen(name) <= SECTION_NAME_MAX;
}

static bool find_kind(const char *word, uint32_t *kind, struct error *error)
{
	const char *names[SECTION_KIND_COUNT + 1] = { 0 };

	for (size_t i = 0; i < SECTION_KIND_COUNT; i++)
		names[i] = section_specs[i]->name;
	return parse_choice(word, names, kind, error);
}

static struct section *read_heading(struct config *config, char *text, uint32_t line,
				    struct error *error)
{
	const struct section *twin;
	const char *word, *name;
	uint32_t kind;

	if (text[strlen(text) - 1] != ']') {
		error_set(error, "expected \"]\" at the end of %s", text);
		return NULL;
	}
	text[strlen(text) - 1] = '\0';
	text = trim(text + 1);
	word = next_item(&text, " ");
	name = text ? unquote(trim(text)) : "";
	if (!find_kind(word, &kind, error))
		return NULL;
	twin = config_find(config, kind, name, NULL);
	if (kind == SECTION_DAEMON && *name)
		error_set(error, "[daemon] takes no name, found \"%s\"", name);
	else if (kind != SECTION_DAEMON && !good_name(name))
		error_set(error,
			  "expected [%s NAME], with a name of up to %d letters, digits, "
			  "\"-\", \"_\" and \".\"; found \"%s\"",
			  word, SECTION_NAME_MAX, name);
	else if (twin)
		error_set(error, "this section is on line %u already: merge the two or rename one",
			  twin->line);
	else
		return config_add_section(config, kind, name, line);
	return NULL;
}

static bool read_setting(struct section *section, char *text, uint32_t line, struct error *error)
{
	char *key = next_item(&text, "=");

	if (!text || !*key) {
		if (section)
			section->faulty = true;
		return refuse(error, "expected \"key = value\" or \"[section]\", found \"%s\"",
			      text ? text : key);
	}
	if (!section)
		return refuse(error, "%s is outside any section: put a [section] line above it",
			      key);
	for (char *at = key; *at; at++)
		*at = *at == '_' ? '-' : tolower((unsigned char)*at);
	section->settings =
		xgrow(section->settings, section->setting_count, sizeof(struct setting));
	section->settings[section->setting_count++] =
		(struct setting){ .key = key, .value = unquote(trim(text)), .line = line };
	return true;
}

void read_syntax(struct config_reader *reader, char *text)
{
	struct section *section = NULL;
	bool skipping = false;

	for (uint32_t number = 1; text; number++) {
		char *line = strip_comment(strsep(&text, "\n"));
		struct error error;
		bool good = true;

		if (*line == '[') {
			section = read_heading(reader->config, line, number, &error);
			good = section;
			skipping = !section;
		} else if (*line && !skipping) {
			good = read_setting(section, line, number, &error);
		}
		if (!good)
			reader_fault(reader, LEVEL_ERROR, number, "%s", error.text);
	}
}
