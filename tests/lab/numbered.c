// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * Sends numbered MSUs both ways between two nodes, as a user part on their control sockets.
 *
 *   numbered COUNT PER-SECOND SOCKET-A SOCKET-B
 *
 * It prints "flowing" when it starts, and fails if an MSU is lost, repeated or out of its SLS's
 * order.
 */
#include <err.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/wait.h>
#include <time.h>
#include <unistd.h>

#include "cli/client.h"

#define SERVICE 15
#define SLS_COUNT 16
#define DATA_DIGITS 48
#define PATIENCE SECONDS(20)

struct side {
	const char *path;
	struct client client;
	json_t *point_code;
	uint32_t sent, received;
	uint32_t rounds[SLS_COUNT]; /* how many have come on each SLS */
};

static usec_t now(void)
{
	struct timespec time;

	clock_gettime(CLOCK_MONOTONIC, &time);
	return SECONDS(time.tv_sec) + time.tv_nsec / 1000;
}

static void bind_side(struct side *side)
{
	struct error error;
	json_t *bound = NULL;

	if (client_connect(&side->client, side->path, &error))
		bound = client_call(&side->client, "msu.bind",
				    json_pack("{si}", "service", SERVICE), &error);
	if (!bound)
		errx(EXIT_FAILURE, "%s", error.text);
	side->point_code = json_incref(json_object_get(bound, "point_code"));
	json_decref(bound);
}

static void format_data(char data[DATA_DIGITS + 1], uint32_t number)
{
	snprintf(data, DATA_DIGITS + 1, "%0*x", DATA_DIGITS, number);
}

static void send_next(struct side *side, json_t *destination)
{
	char data[DATA_DIGITS + 1];

	format_data(data, side->sent);
	client_request(&side->client, "msu.send",
		       json_pack("{si sO si ss}", "service", SERVICE, "dpc", destination, "sls",
				 side->sent % SLS_COUNT, "data", data));
	side->sent++;
}

static void take(struct side *side, const json_t *message)
{
	const json_t *msu = notification(message, "msu.received");
	const size_t sls = json_integer_value(json_object_get(msu, "sls")) % SLS_COUNT;
	const char *found = json_string_value(json_object_get(msu, "data"));
	char expected[DATA_DIGITS + 1];

	if (json_object_get(message, "error"))
		errx(EXIT_FAILURE, "%s: %s", side->path, json_dumps(message, 0));
	if (!msu)
		return;
	format_data(expected, side->rounds[sls]++ * SLS_COUNT + sls);
	if (strcmp(found, expected) != 0)
		errx(EXIT_FAILURE, "%s: expected %s, found %s", side->path, expected, found);
	side->received++;
}

static void run(struct side *side, json_t *destination, uint32_t count, uint32_t rate)
{
	const usec_t began = now();

	while (side->sent < count || side->received < count) {
		const bool sending = side->sent < count;
		const usec_t wait = sending ? began + SECONDS(side->sent) / rate - now() : PATIENCE;
		enum client_result result;
		json_t *message;

		if (wait <= 0) {
			send_next(side, destination);
			continue;
		}
		result = client_next(&side->client, wait, &message);
		if (result == CLIENT_MESSAGE) {
			take(side, message);
			json_decref(message);
		} else if (result != CLIENT_TIMED_OUT || !sending) {
			errx(EXIT_FAILURE, "%s: only %u of %u came", side->path, side->received,
			     count);
		}
	}
}

int main(int argc, char **argv)
{
	static struct side sides[2];
	const uint32_t count = argc == 5 ? strtoul(argv[1], NULL, 0) : 0;
	const uint32_t rate = argc == 5 ? strtoul(argv[2], NULL, 0) : 0;
	int status = 0;
	bool child;

	if (!count || !rate)
		errx(2, "usage: numbered COUNT PER-SECOND SOCKET-A SOCKET-B");
	for (size_t i = 0; i < ARRAY_SIZE(sides); i++) {
		sides[i].path = argv[3 + i];
		bind_side(&sides[i]);
	}
	dprintf(STDOUT_FILENO, "flowing\n");

	/* A process for each side, so that a stalled daemon holds up only its own. */
	child = fork() == 0;
	run(&sides[child], sides[!child].point_code, count, rate);
	if (!child && wait(&status) < 0)
		err(EXIT_FAILURE, "cannot run the second side");
	return status ? EXIT_FAILURE : EXIT_SUCCESS;
}
