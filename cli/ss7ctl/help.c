// SPDX-License-Identifier: GPL-2.0-or-later
/* Help, written from the rows of the control API. */
#include <string.h>

#include "cli/ss7ctl/command.h"

#define SUMMARY_COLUMN 30

static int print_replacing(FILE *out, const char *text, char from, char to)
{
	for (const char *at = text; *at; at++)
		fputc(*at == from ? to : *at, out);
	return strlen(text);
}

static int print_param(FILE *out, const struct api_param *param)
{
	int width;

	if (param->flags & PARAM_POSITIONAL)
		return fprintf(out, "%s", param->placeholder);
	width = fprintf(out, "--");
	width += print_replacing(out, param->name, '_', '-');
	return width + (param->placeholder ? fprintf(out, " %s", param->placeholder) : 0);
}

/* The command's words and its operands. */
static int print_synopsis(FILE *out, const struct api_method *method)
{
	int width = print_replacing(out, method->name, '.', ' ');

	for (const struct api_param *param = method->params; param && param->name; param++)
		if (param->flags & PARAM_POSITIONAL)
			width += fprintf(out, param->flags & PARAM_REQUIRED ? " %s" : " [%s]",
					 param->placeholder);
	return width;
}

static void print_beside(FILE *out, int width, const char *text)
{
	fprintf(out, "%*s%s", MAX(SUMMARY_COLUMN - width, 2), "", text);
}

static void print_command_help(FILE *out, const struct api_method *method)
{
	fputs("usage: ss7ctl ", out);
	print_synopsis(out, method);
	fprintf(out, "\n\n%s.\n%s", method->summary, method->params ? "\n" : "");
	for (const struct api_param *param = method->params; param && param->name; param++) {
		fputs("  ", out);
		print_beside(out, print_param(out, param), param->help);
		for (size_t i = 0; param->choices && param->choices[i]; i++)
			fprintf(out, "%s%s", i ? ", " : ": ", param->choices[i]);
		if (param->flags & PARAM_POSITIONAL && !(param->flags & PARAM_CLIENT))
			fprintf(out, " (\"%s\" in JSON)", param->name);
		fputc('\n', out);
	}
	if (!method->example)
		return;
	fputs("\nexample: ss7ctl ", out);
	print_replacing(out, method->name, '.', ' ');
	fprintf(out, " %s\n", method->example);
}

void print_help(FILE *out, const struct command *command)
{
	const struct api_method *method;

	if (command->method) {
		print_command_help(out, command->method);
		return;
	}
	fputs("usage: ss7ctl [--socket PATH] [--json] COMMAND\n\n", out);
	for (size_t i = 0; (method = command_at(i)); i++) {
		if (*command->noun && !command_has_noun(method, command->noun))
			continue;
		fputs("  ", out);
		print_beside(out, print_synopsis(out, method), method->summary);
		fputc('\n', out);
	}
	fputs("\n\"ss7ctl COMMAND --help\" gives a command's options. The socket is $SS7CTL_SOCKET, or\n" CONTROL_SOCKET_DEFAULT
	      ". Exit status: 0 done, 1 refused or failed, 2 wrong usage.\n",
	      out);
}
