// SPDX-License-Identifier: GPL-2.0-or-later
/* Reads a command line by the rows of the control API. */
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "base/parse.h"
#include "cli/ss7ctl/command.h"

#define NAME_SIZE 64

struct words {
	char *const *next;
	char *const *end;
	bool only_operands; /* after "--" */
};

bool command_has_noun(const struct api_method *method, const char *noun)
{
	return strcspn(method->name, ".") == strlen(noun) &&
	       !strncmp(method->name, noun, strlen(noun));
}

static bool unknown_noun(const char *word, struct error *error)
{
	const struct api_method *method;

	for (size_t i = 0; (method = command_at(i)); i++) {
		char noun[NAME_SIZE];

		snprintf(noun, sizeof(noun), "%.*s", (int)strcspn(method->name, "."), method->name);
		if (words_alike(word, noun))
			return refuse(error, "no command \"%s\"; did you mean \"%s\"?", word, noun);
	}
	return refuse(error, "no command \"%s\"", word);
}

/* The noun, and then the verb if the noun has any. */
static bool read_command_word(struct command *command, const char *word, struct error *error)
{
	const char *noun = *command->noun ? command->noun : word;
	const struct api_method *method;
	char name[NAME_SIZE];
	bool known = false;

	if (!*command->noun && !strcmp(word, "help")) {
		command->help = true;
		return true;
	}
	snprintf(name, sizeof(name), "%s%s%s", command->noun, *command->noun ? "." : "", word);
	for (size_t i = 0; (method = command_at(i)); i++) {
		known |= command_has_noun(method, noun);
		if (!strcmp(method->name, name))
			command->method = method;
	}
	if (command->method)
		return true;
	if (*command->noun)
		return refuse(error, "no command \"%s %s\"", noun, word);
	if (!known)
		return unknown_noun(word, error);
	snprintf(command->noun, sizeof(command->noun), "%s", word);
	return true;
}

static json_t *values_for(const struct command *command, const struct api_param *param)
{
	return param->flags & PARAM_CLIENT ? command->options : command->params;
}

/* The daemon is sent what was typed, and reads it with the same code. */
static bool set_value(struct command *command, const struct api_param *param, const char *label,
		      const char *text, struct error *error)
{
	json_t *typed = param->flags & PARAM_CLIENT ? json_string_nocheck(text) : json_string(text);
	struct error cause = { "expected text in UTF-8" };
	json_t *checked = typed ? api_check_value(param, typed, &cause) : NULL;
	const bool good = checked;

	if (good)
		json_object_set(values_for(command, param), param->name,
				param->flags & PARAM_CLIENT ? checked : typed);
	json_decref(checked);
	json_decref(typed);
	return good || refuse(error, "%s: %s", label, cause.text);
}

/* A list typed with blanks, such as hex, runs on to the end of the line. */
static bool continue_operand(struct command *command, const struct api_param *param,
			     const char *word, struct error *error)
{
	const json_t *so_far = json_object_get(values_for(command, param), param->name);
	char *text = xasprintf("%s %s", json_string_value(so_far), word);
	const bool good = set_value(command, param, param->placeholder, text, error);

	free(text);
	return good;
}

static bool read_operand(struct command *command, const char *word, struct error *error)
{
	for (const struct api_param *param = command->method->params; param && param->name;
	     param++) {
		if (!(param->flags & PARAM_POSITIONAL))
			continue;
		if (!json_object_get(values_for(command, param), param->name))
			return set_value(command, param, param->placeholder, word, error);
		if (param->flags & PARAM_REST)
			return continue_operand(command, param, word, error);
	}
	return refuse(error, "unexpected \"%s\"", word);
}

static const char *flag_value(struct words *words, const char *flag)
{
	if (strchr(flag, '='))
		return strchr(flag, '=') + 1;
	return words->next < words->end ? *words->next++ : NULL;
}

static bool read_global_flag(struct command *command, const char *word)
{
	bool *flag = NULL;

	if (!strcmp(word, "--json"))
		flag = &command->json;
	else if (!strcmp(word, "--help") || !strcmp(word, "-h"))
		flag = &command->help;
	else if (!strcmp(word, "--version"))
		flag = &command->version;
	if (flag)
		*flag = true;
	return flag;
}

static bool read_flag(struct command *command, const char *word, struct words *words,
		      struct error *error)
{
	const struct api_param *param = NULL;
	char flag[NAME_SIZE], name[NAME_SIZE];
	const char *text;

	if (read_global_flag(command, word))
		return true;
	snprintf(flag, sizeof(flag), "%.*s", (int)strcspn(word, "="), word);
	if (!strcmp(flag, "--socket")) {
		command->socket = flag_value(words, word);
		return command->socket || refuse(error, "--socket needs PATH");
	}
	snprintf(name, sizeof(name), "%s", flag + strspn(flag, "-"));
	for (char *at = name; (at = strchr(at, '-')); at++)
		*at = '_';
	if (command->method && word[1] == '-')
		param = api_find_param(command->method, name);
	if (!param)
		return refuse(error, "no option %s", flag);
	text = param->type == PARAM_BOOLEAN && !strchr(word, '=') ? "yes" : flag_value(words, word);
	if (!text)
		return refuse(error, "%s needs %s: %s", flag, param->placeholder, param->help);
	return set_value(command, param, flag, text, error);
}

static bool read_word(struct command *command, struct words *words, struct error *error)
{
	const char *word = *words->next++;

	if (!words->only_operands && !strcmp(word, "--")) {
		words->only_operands = true;
		return true;
	}
	if (!words->only_operands && word[0] == '-' && word[1])
		return read_flag(command, word, words, error);
	if (!command->method)
		return read_command_word(command, word, error);
	return read_operand(command, word, error);
}

bool command_parse(struct command *command, const struct command *shell, int count,
		   char *const *typed, struct error *error)
{
	struct words words = { .next = typed, .end = typed + count };
	const char *socket = shell ? shell->socket : getenv("SS7CTL_SOCKET");

	*command = (struct command){
		.socket = socket ? socket : CONTROL_SOCKET_DEFAULT,
		.json = shell && shell->json,
		.params = json_object(),
		.options = json_object(),
	};
	while (words.next < words.end)
		if (!read_word(command, &words, error))
			return false;
	if (command->help || command->version)
		return true;
	if (!command->method && *command->noun)
		return refuse(error, "%s needs a verb", command->noun);
	if (!command->method)
		return (!shell && isatty(STDIN_FILENO)) || refuse(error, "give a command");
	for (const struct api_param *param = command->method->params; param && param->name;
	     param++) {
		if (!(param->flags & PARAM_REQUIRED) ||
		    json_object_get(values_for(command, param), param->name))
			continue;
		if (param->flags & PARAM_POSITIONAL)
			return refuse(error, "%s is missing: %s", param->placeholder, param->help);
		return refuse(error, "--%s is missing: %s", param->name, param->help);
	}
	return true;
}

void command_destroy(struct command *command)
{
	json_decref(command->params);
	json_decref(command->options);
}
