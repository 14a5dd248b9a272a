// SPDX-License-Identifier: GPL-2.0-or-later
/* ss7ctl trace: the signal units of a running daemon. */
#include <stdlib.h>
#include <string.h>
#include <time.h>

#include "cli/ss7ctl/output.h"

#define MTP2_UNIT_ROOM 512

static usec_t read_time(const char *text)
{
	struct tm parts = { 0 };
	const char *fraction = strptime(text, "%FT%T.", &parts);

	return fraction ? SECONDS(timegm(&parts)) + strtol(fraction, NULL, 10) : 0;
}

static bool show_traced(void *output, const char *method, json_t *params)
{
	uint8_t octets[MTP2_UNIT_ROOM];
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
	return output_unit(output, &unit);
}

enum exit_status run_trace(const struct command *command, struct client *client)
{
	struct output output;
	struct error error;

	if (!output_open(&output, command, &error))
		return command_fail(&error);
	return output_close(&output, command_follow(command, client, show_traced, &output));
}
