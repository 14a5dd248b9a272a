// SPDX-License-Identifier: GPL-2.0-or-later
/* The peer's options and its event loop. docs/lab.md lists its commands and what it prints. */
#include <err.h>
#include <fcntl.h>
#include <getopt.h>
#include <stdlib.h>
#include <string.h>

#include "peer.h"

#define USAGE \
	"usage: libss7-peer --point-code N --adjacent N --link CHANNEL... " \
	"--circuits FIRST-LAST:CHANNEL... [--destination N] [--commands FIFO] " \
	"[--national] [--no-sharing] [--quiet] [--debug]"

#define SLS_BITS 4

struct timer_value {
	char name[8];
	int ms;
};

/* libss7 runs no timer that it is not given. These are within Q.704, Q.707 and Q.764. */
static struct timer_value mtp3_timers[] = {
	{ "t1", 800 },	   { "t2", 1400 },    { "t3", 800 },	   { "t4", 800 },
	{ "t5", 800 },	   { "t6", 800 },     { "t10", 45000 },	   { "t12", 1200 },
	{ "t13", 1200 },   { "t14", 2500 },   { "t19", 68000 },	   { "t21", 64000 },
	{ "t22", 300000 }, { "t23", 300000 }, { "q707_t1", 8000 }, { "q707_t2", 60000 },
};
static struct timer_value isup_timers[] = {
	{ "t1", 15000 },  { "t5", 300000 }, { "t7", 20000 },  { "t8", 12000 },	{ "t12", 15000 },
	{ "t14", 15000 }, { "t16", 15000 }, { "t18", 15000 }, { "t20", 15000 }, { "t22", 15000 },
};

struct peer peer;

static void on_message(struct ss7 *ss7, char *text)
{
	(void)ss7;
	/* Until then it only repeats its settings. */
	if (peer.link_count)
		fputs(text, stderr);
}

static void on_record_freed(struct ss7 *ss7, struct isup_call *call, int lock)
{
	(void)ss7;
	(void)lock;
	/* This is on the path of every call, and benchmarks would count it against libss7. */
	for (int cic = 0; cic <= peer.highest_cic; cic++)
		if (peer.circuits[cic].call == call)
			peer.circuits[cic].call = NULL;
}

static void on_not_in_service(struct ss7 *ss7, int cic, unsigned int dpc)
{
	(void)ss7;
	(void)dpc;
	report("out-of-service cic=%d", cic);
}

static void create_stack(void)
{
	ss7_set_message(on_message);
	ss7_set_error(on_message);
	ss7_set_call_null(on_record_freed);
	ss7_set_notinservice(on_not_in_service);
	ss7_set_hangup(on_hangup);
	peer.ss7 = ss7_new(SS7_ITU);
	ss7_set_network_ind(peer.ss7, SS7_NI_INT);
	for (size_t i = 0; i < sizeof(mtp3_timers) / sizeof(mtp3_timers[0]); i++)
		ss7_set_mtp3_timer(peer.ss7, mtp3_timers[i].name, mtp3_timers[i].ms);
	for (size_t i = 0; i < sizeof(isup_timers) / sizeof(isup_timers[0]); i++)
		ss7_set_isup_timer(peer.ss7, isup_timers[i].name, isup_timers[i].ms);
}

static void add_circuits(char *text)
{
	char *channel = strchr(text, ':');
	struct range cics;

	if (channel)
		*channel++ = '\0';
	if (!channel || !parse_range(text, &cics))
		errx(2, USAGE);
	for (int cic = cics.first; cic <= cics.last; cic++)
		peer.circuits[cic].channel = strtol(channel, NULL, 0) + cic - cics.first;
}

/* Open for writing too, so that it does not end when a writer closes it. */
static int open_fifo(const char *path)
{
	const int fifo = open(path, O_RDWR | O_NONBLOCK);

	if (fifo < 0)
		err(EXIT_FAILURE, "%s", path);
	return fifo;
}

/* Returns the descriptor for commands, or -1. */
static int read_options(int argc, char **argv)
{
	static const struct option options[] = {
		{ "point-code", required_argument, NULL, 'p' },
		{ "adjacent", required_argument, NULL, 'a' },
		{ "destination", required_argument, NULL, 't' },
		{ "link", required_argument, NULL, 'l' },
		{ "circuits", required_argument, NULL, 'c' },
		{ "commands", required_argument, NULL, 'f' },
		{ "national", no_argument, NULL, 'n' },
		{ "no-sharing", no_argument, NULL, '1' },
		{ "quiet", no_argument, NULL, 'q' },
		{ "debug", no_argument, NULL, 'd' },
		{ 0 },
	};
	int option, fifo = -1;

	while ((option = getopt_long(argc, argv, "", options, NULL)) != -1) {
		if (option == 'p')
			ss7_set_pc(peer.ss7, strtoul(optarg, NULL, 0));
		else if (option == 'a')
			peer.adjacent = strtoul(optarg, NULL, 0);
		else if (option == 't')
			peer.destination = strtoul(optarg, NULL, 0);
		else if (option == 'l' && peer.adjacent && peer.link_count < LINKS_MAX)
			add_link(strtol(optarg, NULL, 0));
		else if (option == 'c')
			add_circuits(optarg);
		else if (option == 'f')
			fifo = open_fifo(optarg);
		else if (option == 'n')
			ss7_set_network_ind(peer.ss7, SS7_NI_NAT);
		else if (option == '1')
			ss7_set_sls_shift(peer.ss7, SLS_BITS);
		else if (option == 'q')
			peer.quiet = true;
		else if (option == 'd')
			ss7_set_debug(peer.ss7, SS7_DEBUG_MTP2 | SS7_DEBUG_MTP3 | SS7_DEBUG_ISUP);
		else
			errx(2, USAGE);
	}
	if (optind != argc || !peer.link_count)
		errx(2, USAGE);
	peer.destination = peer.destination ?: peer.adjacent;
	return fifo;
}

static void handle_event(ss7_event *event)
{
	switch (event->e) {
	case SS7_EVENT_UP:
		peer.up = true;
		report("linkset up");
		break;
	case SS7_EVENT_DOWN:
		peer.up = false;
		report("linkset down");
		for (int cic = 0; cic < CICS; cic++)
			abandon_call(cic, CIRCUIT_IDLE);
		break;
	case MTP2_LINK_UP:
		report("link up");
		break;
	case MTP2_LINK_DOWN:
		report("link down");
		break;
	default:
		if (!handle_call_event(event) && !handle_supervision_event(event))
			report("unhandled %s", ss7_event2str(event->e));
	}
}

static int milliseconds_to_wait(void)
{
	const struct timeval *next = ss7_schedule_next(peer.ss7);
	struct timeval now, left;

	if (!next)
		return -1;
	gettimeofday(&now, NULL);
	timersub(next, &now, &left);
	return left.tv_sec < 0 ? 0 : left.tv_sec * 1000 + (left.tv_usec + 999) / 1000;
}

static void run_once(int fifo)
{
	struct pollfd polled[LINKS_MAX + 1];
	ss7_event *event;

	for (size_t slc = 0; slc < peer.link_count; slc++)
		polled[slc] = (struct pollfd){ .fd = peer.links[slc],
					       .events = ss7_pollflags(peer.ss7, peer.links[slc]) };
	polled[peer.link_count] = (struct pollfd){ .fd = fifo, .events = POLLIN };
	if (poll(polled, peer.link_count + 1, milliseconds_to_wait()) < 0)
		return;
	if (!milliseconds_to_wait())
		ss7_schedule_run(peer.ss7);
	for (size_t slc = 0; slc < peer.link_count; slc++)
		serve_link(slc, polled[slc].revents);
	if (polled[peer.link_count].revents)
		read_commands(fifo);
	while ((event = ss7_check_event(peer.ss7)))
		handle_event(event);
	continue_load();
}

int main(int argc, char **argv)
{
	int fifo;

	setvbuf(stdout, NULL, _IOLBF, 0);
	create_stack();
	fifo = read_options(argc, argv);
	ss7_start(peer.ss7);
	for (;;)
		run_once(fifo);
}
