// SPDX-License-Identifier: GPL-2.0-or-later
/* The trace and decode commands, which show signal units from a daemon or from a file. */
#include <ctype.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>
#include <unistd.h>

#include "base/parse.h"
#include "cli/decode/capture.h"
#include "cli/decode/view.h"
#include "cli/ss7ctl/command.h"

#define UNIT_MAX 512

struct output {
	struct view view;
	struct capture *capture;
	bool silent;  /* the capture has standard output */
	enum fit fit; /* of the last unit */
};

static struct output output_for(const struct command *command)
{
	struct output output = { .view.fill_in = command_flag(command, "fill_in") };

	if (command->json)
		output.view.style = VIEW_JSON;
	else if (command_flag(command, "ladder"))
		output.view.style = VIEW_LADDER;
	else if (command_flag(command, "full"))
		output.view.style = VIEW_FULL;
	return output;
}

static bool put_unit(struct output *output, const struct unit *unit)
{
	json_t *description;
	bool shown;

	if (output->capture)
		capture_write(output->capture, unit);
	if (output->silent)
		return true;
	description = describe_unit(unit, &output->fit);
	shown = view_show(&output->view, description);
	json_decref(description);
	return shown;
}

static usec_t read_time(const char *text)
{
	struct tm parts = { 0 };
	const char *fraction = strptime(text, "%FT%T.", &parts);

	return fraction ? SECONDS(timegm(&parts)) + strtol(fraction, NULL, 10) : 0;
}

static bool show_traced(void *output, const char *method, json_t *params)
{
	uint8_t octets[UNIT_MAX];
	struct unit unit = { .layer = LAYER_MTP2, .octets = octets };
	const char *time, *direction, *hex;
	struct error error;
	int number;

	if (strcmp(method, "trace.unit") != 0 ||
	    json_unpack(params, "{ss ss si ss ss}", "time", &time, "link", &unit.link,
			"link_number", &number, "direction", &direction, "hex", &hex) ||
	    !parse_hex(hex, octets, sizeof(octets), &unit.length, &error))
		return false;
	unit.time = read_time(time);
	unit.link_number = number;
	unit.direction = strcmp(direction, "sent") ? UNIT_RECEIVED : UNIT_SENT;
	return put_unit(output, &unit);
}

enum exit_status run_trace(const struct command *command, struct client *client)
{
	const char *path = json_string_value(json_object_get(command->options, "pcap"));
	struct output output = output_for(command);
	enum exit_status status;
	struct error error;

	output.silent = path && !strcmp(path, "-");
	if (output.silent && isatty(STDOUT_FILENO)) {
		error_set(&error,
			  "a capture is not for a terminal: pipe it, as to \"wireshark -k -i -\"");
		return command_fail(&error);
	}
	if (path) {
		output.capture = capture_create(path, &error);
		if (!output.capture)
			return command_fail(&error);
	}
	status = command_follow(command, client, show_traced, &output);
	if (output.capture && !capture_close(output.capture, &error))
		return command_fail(&error);
	return status;
}

const struct api_method decode_command = {
	.name = "decode",
	.summary = "Decode a capture, or a message in hex; needs no daemon",
	.example = "'0e 00 0c 02 00 02 80 90'",
	PARAMS({ "input", PARAM_TEXT, "FILE|HEX", "pcap or pcapng (- is standard input), or hex",
		 .flags = PARAM_OPERAND | PARAM_REST | PARAM_CLIENT },
	       { "layer", PARAM_CHOICE, "LAYER", "where the hex starts, if the guess is wrong",
		 .flags = PARAM_CLIENT, .choices = layer_names },
	       PARAMS_VIEW),
};

static void show_captured(void *output, const struct unit *unit)
{
	put_unit(output, unit);
}

/* Blanks out what logs, debuggers and C put around octets. */
static void strip_hex_decoration(char *text)
{
	for (char *at = text; *at; at++) {
		if (strchr("0\\", at[0]) && tolower((unsigned char)at[1]) == 'x')
			memset(at, ' ', 2);
		else if (strchr(",-[]{}\"", *at))
			*at = ' ';
	}
}

static enum exit_status decode_hex(const struct command *command, const char *input,
				   struct output *output)
{
	const json_t *layer = json_object_get(command->options, "layer");
	uint8_t octets[UNIT_MAX];
	struct unit unit = { .octets = octets, .time = UNIT_UNTIMED };
	struct error error, cause = { "there are no octets" };
	char *text = xstrdup(input);
	bool good;

	strip_hex_decoration(text);
	good = parse_hex(text, octets, sizeof(octets), &unit.length, &cause) && unit.length;
	free(text);
	if (!good) {
		error_set(&error, "there is no file \"%.100s\", and it is not hex: %s", input,
			  cause.text);
		return command_fail(&error);
	}
	unit.layer =
		layer ? (enum layer)json_integer_value(layer) : guess_layer(octets, unit.length);
	output->view.fill_in = true;
	if (output->view.style == VIEW_LINE)
		output->view.style = VIEW_FULL;
	put_unit(output, &unit);
	return output->fit == FIT_MALFORMED ? EXIT_REFUSED : EXIT_DONE;
}

enum exit_status run_decode(const struct command *command)
{
	const char *input = json_string_value(json_object_get(command->options, "input"));
	struct output output = output_for(command);
	struct error error;

	if (strcmp(input, "-") != 0 && access(input, F_OK))
		return decode_hex(command, input, &output);
	return capture_read(input, show_captured, &output, &error) ? EXIT_DONE :
								     command_fail(&error);
}
