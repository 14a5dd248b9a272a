// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * An application: it answers the calls of one dial entry, sends each caller's speech back, and
 * prints where the audio is. See docs/applications.md.
 *
 *   cc answerer.c -o answerer $(pkg-config --cflags --libs jansson)
 *   ./answerer /run/ss7d/control 800
 */
#include <err.h>
#include <jansson.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/socket.h>
#include <sys/un.h>

static int connect_to(const char *path)
{
	struct sockaddr_un address = { .sun_family = AF_UNIX };
	const int ss7d = socket(AF_UNIX, SOCK_STREAM, 0);

	snprintf(address.sun_path, sizeof(address.sun_path), "%s", path);
	if (ss7d < 0 || connect(ss7d, (const struct sockaddr *)&address, sizeof(address)))
		err(EXIT_FAILURE, "%s", path);
	return ss7d;
}

/* The method's name serves as the request's id, so that a reply says what it is for. */
static void request(int ss7d, const char *method, json_t *params)
{
	json_t *message = json_pack("{ss ss ss so}", "jsonrpc", "2.0", "id", method, "method",
				    method, "params", params);
	char *line = json_dumps(message, JSON_COMPACT);

	if (!line || dprintf(ss7d, "%s\n", line) < 0)
		err(EXIT_FAILURE, "%s", method);
	free(line);
	json_decref(message);
}

static const char *text(const json_t *object, const char *key)
{
	const char *value = json_string_value(json_object_get(object, key));

	return value ? value : "-";
}

static long long number(const json_t *object, const char *key)
{
	return json_integer_value(json_object_get(object, key));
}

static void answer(int ss7d, const json_t *call)
{
	const json_int_t id = number(call, "id");

	printf("call %lld from %s to %s: span %s, timeslot %lld, DAHDI channel %lld\n", id,
	       text(call, "from"), text(call, "number"), text(call, "span"),
	       number(call, "timeslot"), number(call, "dahdi_channel"));
	/* With "channel" in place of "loop", this program could open that channel itself. */
	request(ss7d, "call.audio", json_pack("{sI ss}", "id", id, "signal", "loop"));
	request(ss7d, "call.answer",
		json_pack("{sI ss}", "id", id, "connected", text(call, "number")));
}

static void handle(int ss7d, const json_t *message)
{
	const json_t *params = json_object_get(message, "params");
	const json_t *error = json_object_get(message, "error");
	const int listen_reply = !strcmp(text(message, "id"), "call.listen");

	if (error && listen_reply)
		errx(EXIT_FAILURE, "%s", text(error, "message"));
	else if (error) /* The caller may just have hung up. */
		warnx("%s", text(error, "message"));
	else if (listen_reply)
		puts("listening");
	else if (!strcmp(text(message, "method"), "call.offered"))
		answer(ss7d, params);
	else if (!strcmp(text(message, "method"), "call.released"))
		printf("call %lld released: %s\n", number(params, "id"), text(params, "cause"));
	fflush(stdout);
}

int main(int argc, char **argv)
{
	json_t *message;
	FILE *input;
	int ss7d;

	if (argc != 3)
		errx(2, "usage: answerer SOCKET PREFIX");
	ss7d = connect_to(argv[1]);
	input = fdopen(ss7d, "r");
	if (!input)
		err(EXIT_FAILURE, "%s", argv[1]);
	request(ss7d, "call.listen", json_pack("{ss}", "prefix", argv[2]));
	while ((message = json_loadf(input, JSON_DISABLE_EOF_CHECK, NULL))) {
		handle(ss7d, message);
		json_decref(message);
	}
	errx(EXIT_FAILURE, "ss7d has gone");
}
