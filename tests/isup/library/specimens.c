// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * Makes messages for test_tshark.sh, by nothing but the library's tables.
 *
 *   specimens list   every message, and every parameter.field
 *   specimens        for each line "TYPE [parameter.field=value]..." an MSU, as text2pcap reads it
 */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include <isup/isup.h>

#define CIC 1234
/* International network, ISUP; from point code 2 to 1. */
#define SIO_AND_LABEL "05 01 80 00 00"

static void list(void)
{
	for (unsigned int code = 0; code <= UINT8_MAX; code++) {
		const struct isup_parameter_spec *parameter = isup_parameter_spec(code);

		if (isup_message_spec(code))
			puts(isup_message_spec(code)->name);
		for (unsigned int i = 0; parameter && i < parameter->field_count; i++)
			printf("%s.%s\n", parameter->name,
			       isup_field_spec(ISUP_FIELD(code, i))->name);
	}
}

static void require(bool condition, const char *complaint)
{
	if (!condition) {
		fprintf(stderr, "specimens: %s\n", complaint);
		exit(EXIT_FAILURE);
	}
}

static void set(struct isup_message *message, char *setting)
{
	const struct isup_parameter_spec *parameter = isup_parameter_named(strsep(&setting, "."));
	const char *field = strsep(&setting, "=");
	struct isup_error error;

	require(parameter && setting, "expected parameter.field=value");
	require(!isup_set_text(message, isup_field_named(parameter->code, field), setting, &error),
		error.text);
}

static void make(char *line)
{
	const struct isup_message_spec *spec = isup_message_named(strsep(&line, " \n"));
	uint8_t octets[ISUP_WIRE_MAX];
	struct isup_message message;
	struct isup_error error;
	size_t length;

	require(spec, "expected the name of a message");
	isup_message_init(&message, spec->type);
	message.cic = CIC;
	for (char *setting; (setting = strsep(&line, " \n"));)
		if (*setting)
			set(&message, setting);
	require(!isup_encode(&message, octets, &length, &error), error.text);
	printf("0000 " SIO_AND_LABEL);
	for (size_t i = 0; i < length; i++)
		printf(" %02x", octets[i]);
	putchar('\n');
}

int main(int argc, char **argv)
{
	char line[1024];

	if (argc > 1 && !strcmp(argv[1], "list"))
		list();
	else
		while (fgets(line, sizeof(line), stdin))
			make(line);
	return 0;
}
