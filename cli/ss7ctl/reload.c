// SPDX-License-Identifier: GPL-2.0-or-later
/* ss7ctl reload: a line for each fault, or for each section that has changed. */
#include "cli/ss7ctl/command.h"

static size_t print_list(FILE *out, const json_t *result, const char *key, const char *label)
{
	const json_t *item;
	size_t index;

	json_array_foreach(json_object_get(result, key), index, item)
		fprintf(out, "%s%s\n", label, json_string_value(item));
	return index;
}

enum exit_status run_reload(const struct command *command, struct client *client)
{
	struct error error;
	json_t *result =
		client_call(client, command->method->name, json_incref(command->params), &error);
	json_int_t calls;
	size_t changes;

	if (!result || command->json)
		return command_finish(command, result, &error);
	print_list(stderr, result, "warnings", "");
	if (print_list(stderr, result, "errors", "")) {
		json_decref(result);
		error_set(&error, "the configuration was not reloaded");
		return command_fail(&error);
	}
	changes = print_list(stdout, result, "added", "added      ");
	changes += print_list(stdout, result, "changed", "changed    ");
	changes += print_list(stdout, result, "restarted", "restarted  ");
	changes += print_list(stdout, result, "removed", "removed    ");
	calls = json_integer_value(json_object_get(result, "calls_dropped"));
	if (!changes)
		puts("nothing has changed");
	if (calls)
		printf("calls dropped: %" JSON_INTEGER_FORMAT "\n", calls);
	json_decref(result);
	return EXIT_DONE;
}
