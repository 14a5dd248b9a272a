// SPDX-License-Identifier: GPL-2.0-or-later
/* Commands from the FIFO, one a line. A wrong one ends the peer, since it is the test's mistake. */
#include <err.h>
#include <limits.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "peer.h"

#define WORDS_MAX 4

/* Absent words are NULL. */
typedef bool command_fn(char *const *words);

bool parse_range(const char *text, struct range *range)
{
	char *end;

	if (!text)
		return false;
	range->first = strtol(text, &end, 10);
	range->last = *end == '-' ? strtol(end + 1, &end, 10) : range->first;
	return end != text && !*end && range->first >= 0 && range->first <= range->last &&
	       range->last < CICS;
}

static bool parse_group(const char *text, struct range *cics, int smallest, int largest)
{
	return parse_range(text, cics) && peer.circuits[cics->first].channel &&
	       cics->last - cics->first + 1 >= smallest && cics->last - cics->first < largest;
}

static bool parse_cic(const char *text, struct range *cics)
{
	return parse_group(text, cics, 1, 1);
}

static bool do_call(char *const *words)
{
	struct range cic;

	if (!parse_cic(words[1], &cic) || !words[2])
		return false;
	place_call(cic.first, words[2], words[3]);
	return true;
}

static bool do_release(char *const *words)
{
	struct range cic;

	if (!parse_cic(words[1], &cic))
		return false;
	release_call(cic.first, words[2] ? strtol(words[2], NULL, 10) : CAUSE_NORMAL);
	return true;
}

static bool do_load(char *const *words)
{
	struct range cics;

	if (!parse_range(words[1], &cics) || !words[3] || peer.load.wanted)
		return false;
	start_load(strtoul(words[3], NULL, 10), words[2], cics);
	return true;
}

/* The load ends with the calls that it has placed. */
static bool do_finish(char *const *words)
{
	if (peer.load.wanted)
		peer.load.wanted = peer.load.placed;
	return !words[1];
}

static bool do_refuse(char *const *words)
{
	if (words[1])
		peer.refusal = strtol(words[1], NULL, 10);
	return words[1];
}

static bool do_reset(char *const *words)
{
	struct range cics;

	if (!parse_group(words[1], &cics, 1, GROUP_MAX))
		return false;
	send_reset(cics);
	return true;
}

static bool do_blocking(char *const *words)
{
	const bool block = !strcmp(words[0], "block");
	const bool hardware = words[2] && !strcmp(words[2], "hardware");
	struct range cics;

	if (!parse_group(words[1], &cics, hardware ? 2 : 1, GROUP_MAX) || (words[2] && !hardware))
		return false;
	if (cics.first == cics.last)
		send_blocking(cics.first, block);
	else
		send_group_blocking(cics, hardware ? BLOCK_HARDWARE : BLOCK_MAINTENANCE, block);
	return true;
}

static bool do_status(char *const *words)
{
	unsigned int busy = 0, blocked = 0;

	for (int cic = 0; cic < CICS; cic++) {
		const struct circuit *circuit = &peer.circuits[cic];

		busy += circuit->state != CIRCUIT_IDLE;
		blocked += circuit->remote_block[BLOCK_MAINTENANCE] ||
			   circuit->remote_block[BLOCK_HARDWARE];
	}
	report("status answered=%u busy=%u blocked=%u", peer.answered, busy, blocked);
	return !words[1];
}

static void run_command(char *line)
{
	static const struct {
		const char *name;
		const char *arguments;
		command_fn *run;
	} commands[] = {
		{ "call", "CIC CALLED [CALLING]", do_call },
		{ "release", "CIC [CAUSE]", do_release },
		{ "load", "CICS CALLED COUNT", do_load },
		{ "finish", "", do_finish },
		{ "refuse", "CAUSE", do_refuse },
		{ "reset", "CICS", do_reset },
		{ "block", "CICS [hardware]", do_blocking },
		{ "unblock", "CICS [hardware]", do_blocking },
		{ "status", "", do_status },
	};
	char *words[WORDS_MAX];

	for (size_t i = 0; i < WORDS_MAX; i++)
		words[i] = strsep(&line, " ");
	for (size_t i = 0; i < sizeof(commands) / sizeof(commands[0]); i++) {
		if (strcmp(words[0], commands[i].name) != 0)
			continue;
		if (line || !commands[i].run(words))
			errx(2, "usage: %s %s", commands[i].name, commands[i].arguments);
		return;
	}
	errx(2, "there is no command \"%s\"", words[0]);
}

/* A write to a FIFO arrives whole, so a read holds whole lines. */
void read_commands(int fifo)
{
	char text[PIPE_BUF + 1];
	const ssize_t length = read(fifo, text, PIPE_BUF);
	char *rest = text, *line;

	text[length > 0 ? length : 0] = '\0';
	while ((line = strsep(&rest, "\n")))
		if (*line)
			run_command(line);
}
