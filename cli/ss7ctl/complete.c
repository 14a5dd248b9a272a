// SPDX-License-Identifier: GPL-2.0-or-later
/* What could be typed next: commands, flags, choices, and names from the running daemon. */
#include <string.h>

#include "cli/ss7ctl/command.h"

#define WORD_SIZE 64

struct candidates {
	json_t *words;
	const char *partial;
};

static void offer(const struct candidates *candidates, const char *word)
{
	const json_t *other;
	size_t index;

	if (!word || strncmp(word, candidates->partial, strlen(candidates->partial)) != 0)
		return;
	json_array_foreach(candidates->words, index, other)
		if (!strcmp(json_string_value(other), word))
			return;
	json_array_append_new(candidates->words, json_string(word));
}

static void offer_commands(const struct candidates *candidates, const char *noun)
{
	const struct api_method *method;

	for (size_t i = 0; (method = command_at(i)); i++) {
		const size_t noun_length = strcspn(method->name, ".");
		char word[WORD_SIZE];

		snprintf(word, sizeof(word), "%.*s", (int)noun_length, method->name);
		if (!*noun)
			offer(candidates, word);
		else if (method->name[noun_length] && command_has_noun(method, noun))
			offer(candidates, method->name + noun_length + 1);
	}
}

static void flag_of(const struct api_param *param, char flag[WORD_SIZE])
{
	snprintf(flag, WORD_SIZE, "--%s", param->name);
	for (char *at = flag; (at = strchr(at, '_')); at++)
		*at = '-';
}

static void offer_flags(const struct candidates *candidates, const struct api_method *method)
{
	char flag[WORD_SIZE];

	for (const struct api_param *param = method ? method->params : NULL; param && param->name;
	     param++) {
		flag_of(param, flag);
		if (!(param->flags & PARAM_POSITIONAL))
			offer(candidates, flag);
	}
	offer(candidates, "--json");
	offer(candidates, "--socket");
	offer(candidates, "--help");
}

/* "link", and the "name" of a link command, take their values from link.list. */
static void offer_names(const struct candidates *candidates, const struct command *command,
			const struct api_param *param)
{
	const char *noun = strcmp(param->name, "name") ? param->name : command->method->name;
	char method[WORD_SIZE];
	struct client client;
	struct error error;
	json_t *list, *row;
	size_t index;

	snprintf(method, sizeof(method), "%.*s.list", (int)strcspn(noun, "."), noun);
	if (!api_find_method(method) || !client_connect(&client, command->socket, &error))
		return;
	list = client_call(&client, method, NULL, &error);
	json_array_foreach(list, index, row)
		offer(candidates, json_string_value(json_object_get(row, "name")));
	json_decref(list);
	client_close(&client);
}

/* The flag just typed if it takes a value, or else the first operand that is still missing. */
static const struct api_param *awaited(const struct command *command, const char *previous)
{
	const struct api_param *operand = NULL;
	char flag[WORD_SIZE];

	for (const struct api_param *param = command->method->params; param && param->name;
	     param++) {
		flag_of(param, flag);
		if (param->type != PARAM_BOOLEAN && !strcmp(previous, flag))
			return param;
		if (!operand && param->flags & PARAM_POSITIONAL &&
		    !json_object_get(command->params, param->name))
			operand = param;
	}
	return operand;
}

static void offer_values(const struct candidates *candidates, const struct command *command,
			 const char *previous)
{
	const struct api_param *param = awaited(command, previous);

	if (!param) {
		offer_flags(candidates, command->method);
		return;
	}
	for (size_t i = 0; param->choices && param->choices[i]; i++)
		offer(candidates, param->choices[i]);
	offer_names(candidates, command, param);
}

json_t *command_complete(const struct command *shell, int count, char *const *words,
			 const char *partial)
{
	const struct candidates candidates = { .words = json_array(), .partial = partial };
	const char *previous = count ? words[count - 1] : "";
	struct command command;
	struct error error;

	/* The line is unfinished, so this fails more often than not; what it did read is enough. */
	command_parse(&command, shell, count, words, &error);
	if (*partial == '-')
		offer_flags(&candidates, command.method);
	else if (strcmp(previous, "--socket") != 0 && command.method)
		offer_values(&candidates, &command, previous);
	else if (strcmp(previous, "--socket") != 0)
		offer_commands(&candidates, command.noun);
	command_destroy(&command);
	return candidates.words;
}
