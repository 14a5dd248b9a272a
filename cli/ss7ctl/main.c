// SPDX-License-Identifier: GPL-2.0-or-later
/* ss7ctl: runs one command, and prints its result. */
#include <errno.h>
#include <string.h>

#include "base/version.h"
#include "cli/render.h"
#include "cli/ss7ctl/command.h"

static enum exit_status (*const runners[API_METHOD_COUNT])(const struct command *command,
							   struct client *client) = {
	[API_events] = run_events,
	[API_trace] = run_trace,
};

enum exit_status command_fail(const struct error *error)
{
	fflush(stdout);
	fprintf(stderr, "ss7ctl: %s\n", error->text);
	return EXIT_REFUSED;
}

enum exit_status command_finish(const struct command *command, json_t *result,
				const struct error *error)
{
	const bool failed = json_is_false(json_object_get(result, "ok"));

	if (!result)
		return command_fail(error);
	if (command->json) {
		render_json(result);
	} else if (json_is_array(result)) {
		render_table(result, command->method->columns);
	} else {
		json_object_del(result, "ok");
		render_object(result, 0);
	}
	json_decref(result);
	return failed ? EXIT_REFUSED : EXIT_DONE;
}

static enum exit_status run_on_daemon(const struct command *command)
{
	const struct api_method *method = command->method;
	enum exit_status status;
	struct client client;
	struct error error;

	if (!client_connect(&client, command->socket, &error))
		return command_fail(&error);
	if (runners[method - api_methods]) {
		status = runners[method - api_methods](command, &client);
	} else {
		json_t *result =
			client_call(&client, method->name, json_incref(command->params), &error);

		status = command_finish(command, result, &error);
	}
	client_close(&client);
	return status;
}

static enum exit_status run(const struct command *command)
{
	if (command->version)
		puts("ss7ctl " SS7D_VERSION);
	else if (command->help)
		print_help(stdout, command);
	else
		return command->method == &decode_command ? run_decode(command) :
							    run_on_daemon(command);
	return EXIT_DONE;
}

int main(int argc, char **argv)
{
	enum exit_status status = EXIT_USAGE;
	struct command command;
	struct error error;

	if (command_parse(&command, argc - 1, argv + 1, &error)) {
		status = run(&command);
	} else {
		fprintf(stderr, "ss7ctl: %s\n\n", error.text);
		print_help(stderr, &command);
	}
	command_destroy(&command);
	if (fflush(stdout) || ferror(stdout)) {
		error_set(&error, "cannot write the output: %s", strerror(errno));
		status = command_fail(&error);
	}
	return status;
}
