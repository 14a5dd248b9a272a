// SPDX-License-Identifier: GPL-2.0-or-later
/* Writes the configurations of simulated exchanges. */
#include "tests/abuse/network.h"

#include <string.h>

static char sections[8192];

void add_sections(const char *format, ...)
{
	const size_t used = strlen(sections);
	va_list arguments;
	int length;

	va_start(arguments, format);
	length = vsnprintf(sections + used, sizeof(sections) - used, format, arguments);
	va_end(arguments);
	assert_true(used + length < sizeof(sections));
}

void add_links(int own, int far, int count, bool share_cable)
{
	add_sections("[linkset to-%d]\nnetwork = net\nadjacent = %d\n", far, far);
	for (int slc = 0; slc < count; slc++) {
		const int cable = share_cable ? 0 : slc;

		if (cable == slc)
			add_sections("[span to-%d-%d]\n%s = %d-%d-%d\n", far, cable,
				     own < far ? "listen" : "connect", MIN(own, far), MAX(own, far),
				     cable);
		add_sections("[link to-%d-%d]\nlinkset = to-%d\nslc = %d\nspan = to-%d-%d\n"
			     "timeslot = %d\n",
			     far, slc, far, slc, far, cable, 16 + slc - cable);
	}
}

void add_trunk(const char *name, int far, const char *protocol, const char *circuits)
{
	add_sections("[trunk %s]\nnetwork = net\ndestination = %d\nprotocol = %s\ncircuits = %s\n",
		     name, far, protocol, circuits);
}

char *take_configuration(int own)
{
	char *text = xasprintf("[network net]\nindicator = international\npoint-code = %d\n"
			       "tester-accept = any\n%s",
			       own, sections);

	sections[0] = '\0';
	return text;
}

struct sim_client *start_exchange(const char *name, int own)
{
	char *text = take_configuration(own);
	struct sim_client *client = start_node(name, text);

	free(text);
	return client;
}
