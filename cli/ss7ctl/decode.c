// SPDX-License-Identifier: GPL-2.0-or-later
/* ss7ctl decode: captures, files of hex, and hex on the command line. */
#include <errno.h>
#include <stdlib.h>
#include <string.h>

#include "cli/decode/hex_text.h"
#include "cli/ss7ctl/output.h"

#define LINE_SIZE 8192

static void show_captured(void *output, const struct unit *unit)
{
	output_unit(output, unit);
}

static void show_pasted(const struct command *command, struct output *output, struct pasted *pasted)
{
	const json_t *layer = json_object_get(command->options, "layer");
	struct unit unit = { .octets = pasted->octets,
			     .length = pasted->length,
			     .time = UNIT_UNTIMED };

	if (!pasted->length)
		return;
	unit.layer = layer ? (enum layer)json_integer_value(layer) :
			     guess_layer(unit.octets, unit.length);
	output->view.fill_in = true;
	output_unit(output, &unit);
	pasted->length = 0;
}

/* One message, however many lines it has. */
static bool decode_argument(const struct command *command, const char *input, struct output *output,
			    struct error *error)
{
	struct error cause = { "there are no octets" };
	char *copy = xstrdup(input), *rest = copy;
	struct pasted pasted = { 0 };
	bool good = true;

	while (good && rest)
		good = paste_line(&pasted, strsep(&rest, "\n"), &cause);
	free(copy);
	if (!good || !pasted.length)
		return refuse(error, "there is no file \"%.100s\", and it is not hex: %s", input,
			      cause.text);
	if (output->view.style == VIEW_LINE)
		output->view.style = VIEW_FULL;
	show_pasted(command, output, &pasted);
	return !output->malformed ||
	       refuse(error, "the message is malformed; if the guess at where it "
			     "starts was wrong, give --layer");
}

/* A message a line, or a dump of several lines. */
static bool decode_text_file(const struct command *command, FILE *file, const char *name,
			     struct output *output, struct error *error)
{
	struct pasted pasted = { 0 };
	char line[LINE_SIZE];
	struct error cause;

	for (size_t number = 1; fgets(line, sizeof(line), file); number++) {
		if (!line_continues(&pasted, line))
			show_pasted(command, output, &pasted);
		if (!paste_line(&pasted, line, &cause))
			return refuse(error, "%s:%zu: neither a capture nor hex: %s", name, number,
				      cause.text);
	}
	show_pasted(command, output, &pasted);
	return !ferror(file) || refuse(error, "cannot read %s: %s", name, strerror(errno));
}

static bool decode_input(const struct command *command, struct output *output, struct error *error)
{
	const char *input = json_string_value(json_object_get(command->options, "input"));
	FILE *file = strcmp(input, "-") ? fopen(input, "rbe") : stdin;
	bool good;

	if (!file && errno != ENOENT && errno != ENAMETOOLONG)
		return refuse(error, "cannot read %s: %s", input, strerror(errno));
	if (!file)
		return decode_argument(command, input, output, error);
	if (starts_as_capture(file))
		return capture_read(file, input, show_captured, output, error);
	good = decode_text_file(command, file, input, output, error);
	fclose(file);
	return good;
}

enum exit_status run_decode(const struct command *command)
{
	struct output output;
	struct error error;

	if (!output_open(&output, command, LAYER_MTP2, &error))
		return command_fail(&error);
	return output_close(&output, decode_input(command, &output, &error) ? EXIT_DONE :
									      command_fail(&error));
}
