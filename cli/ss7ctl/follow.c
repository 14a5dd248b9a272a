// SPDX-License-Identifier: GPL-2.0-or-later
/* Commands that go on printing notifications, and the simplest of them: events. */
#include <stdlib.h>
#include <string.h>

#include "cli/render.h"
#include "cli/ss7ctl/command.h"

enum exit_status command_follow(const struct command *command, struct client *client,
				bool (*show)(void *context, const char *method, json_t *params),
				void *context)
{
	const json_int_t limit = json_integer_value(json_object_get(command->options, "count"));
	enum client_result result = CLIENT_MESSAGE;
	struct error error;
	json_t *message;

	client_catch_interrupts();
	message = client_call(client, command->method->name, json_incref(command->params), &error);
	if (!message)
		return command_fail(&error);
	json_decref(message);
	fputs("listening; Ctrl-C ends it\n", stderr);
	for (json_int_t shown = 0; (!limit || shown < limit) && !ferror(stdout);) {
		const char *method;
		json_t *params;

		if (!client_has_more(client))
			fflush(NULL);
		result = client_next(client, NEVER, &message);
		if (result != CLIENT_MESSAGE)
			break;
		if (!json_unpack(message, "{ss so}", "method", &method, "params", &params)) {
			if (!strcmp(method, "missed"))
				fprintf(stderr,
					"ss7ctl: missed %" JSON_INTEGER_FORMAT
					": the output was too slow\n",
					json_integer_value(json_object_get(params, "count")));
			else
				shown += show(context, method, params);
		}
		json_decref(message);
	}
	if (result == CLIENT_CLOSED)
		fputs("ss7ctl: the daemon has gone\n", stderr);
	return EXIT_DONE;
}

static bool show_event(void *context, const char *method, json_t *params)
{
	const struct command *command = context;
	const char *key, *separator = "  ";
	json_t *value;

	if (command->json) {
		value = json_pack("{ss}", "event", method);
		json_object_update(value, params);
		render_json(value);
		json_decref(value);
		return true;
	}
	printf("%s %s", json_string_value(json_object_get(params, "time")), method);
	json_object_foreach(params, key, value) {
		char *text;

		if (!strcmp(key, "time") || !strcmp(key, "since") || field_is_merged(key) ||
		    json_is_null(value))
			continue;
		text = render_field(params, key);
		printf("%s%s %s", separator, key, text);
		separator = "; ";
		free(text);
	}
	putchar('\n');
	return true;
}

enum exit_status run_events(const struct command *command, struct client *client)
{
	return command_follow(command, client, show_event, (void *)command);
}
