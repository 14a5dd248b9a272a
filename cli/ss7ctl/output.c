// SPDX-License-Identifier: GPL-2.0-or-later
/* The options and the output that trace and decode share. */
#include "cli/ss7ctl/output.h"

#include <string.h>
#include <unistd.h>

static const char *option(const struct command *command, const char *name)
{
	return json_string_value(json_object_get(command->options, name));
}

static enum view_style style_of(const struct command *command)
{
	if (command->json)
		return VIEW_JSON;
	if (command_flag(command, "ladder"))
		return VIEW_LADDER;
	return command_flag(command, "full") ? VIEW_FULL : VIEW_LINE;
}

bool output_open(struct output *output, const struct command *command, enum layer layer,
		 struct error *error)
{
	const json_t *user_part = json_object_get(command->options, "user_part");
	const char *path = option(command, "pcap"), *cics = option(command, "cic");

	*output = (struct output){
		.filter.number = option(command, "number"),
		.filter.protocol =
			user_part ? traced_protocols[json_integer_value(user_part)] : NULL,
		.view = { .style = style_of(command), .fill_in = command_flag(command, "fill_in") },
		.silent = path && !strcmp(path, "-"),
	};
	if (output->silent && isatty(STDOUT_FILENO))
		return refuse(
			error,
			"a capture is not for a terminal: pipe it, as to \"wireshark -k -i -\"");
	if (path) {
		output->capture = capture_create(path, layer, error);
		if (!output->capture)
			return false;
	}
	if (cics)
		parse_number_list(cics, 0, UINT16_MAX, &output->filter.cics, error);
	return true;
}

bool output_unit(struct output *output, const struct unit *unit)
{
	enum fit fit;
	json_t *description = describe_unit(unit, &fit);
	bool shown = filter_passes(&output->filter, description);

	output->malformed |= fit == FIT_MALFORMED;
	if (shown && output->capture)
		capture_write(output->capture, unit);
	if (shown && !output->silent)
		shown = view_show(&output->view, description);
	json_decref(description);
	return shown;
}

enum exit_status output_close(struct output *output, enum exit_status status)
{
	struct error error;

	filter_destroy(&output->filter);
	if (output->capture && !capture_close(output->capture, &error))
		return command_fail(&error);
	return status;
}
