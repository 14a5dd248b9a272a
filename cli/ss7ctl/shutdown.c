// SPDX-License-Identifier: GPL-2.0-or-later
/* ss7ctl shutdown: the progress of a drain, until the daemon ends. */
#include <string.h>

#include "cli/ss7ctl/command.h"

static void show_progress(json_t *progress)
{
	const char *phase;
	json_int_t calls;
	double seconds;

	if (json_unpack(progress, "{ss sI sF}", "phase", &phase, "calls", &calls, "seconds",
			&seconds))
		return;
	printf("%5.0f s  ", seconds);
	if (!strcmp(phase, "stopping-links"))
		puts("taking the links down");
	else if (calls)
		printf("%s %" JSON_INTEGER_FORMAT " call%s\n",
		       strcmp(phase, "draining") ? "releasing" : "waiting for", calls,
		       calls == 1 ? "" : "s");
	else
		puts("no calls are up");
	fflush(stdout);
}

enum exit_status run_shutdown(const struct command *command, struct client *client)
{
	enum client_result result;
	struct error error;
	json_t *message;

	client_catch_interrupts();
	client_request(client, command->method->name, json_incref(command->params));
	while ((result = client_next(client, NEVER, &message)) == CLIENT_MESSAGE) {
		if (json_object_get(message, "id")) {
			json_t *outcome = reply_result(message, &error);

			json_decref(message);
			return command_finish(command, outcome, &error);
		}
		if (!command->json)
			show_progress(notification(message, "shutdown.progress"));
		json_decref(message);
	}
	error_set(&error, "%s",
		  result == CLIENT_CLOSED ?
			  "the daemon closed the connection" :
			  "the shutdown goes on; \"shutdown --cancel\" ends a drain");
	return command_fail(&error);
}
