// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * "libss7-exchange serve POINT-CODE ADJACENT" runs the exchange on span 1, with its link in
 * timeslot
 * 16. With any other words it is the hook, and passes them to the exchange in the same folder.
 */
#include <dahdi/user.h>
#include <err.h>
#include <stdlib.h>
#include <string.h>
#include <sys/ioctl.h>
#include <sys/socket.h>
#include <sys/un.h>
#include <unistd.h>

#include "exchange.h"

#define LINK_CHANNEL 16
#define WORDS_MAX 32
#define TICK_MS 10
/* A message that the tester has just sent is still on the link. */
#define QUESTION_DELAY_US 30000

struct peer peer;
struct line lines[LAST_CIC + 1];

static const struct sockaddr_un address = { AF_UNIX, "libss7.socket" };

static void on_message(struct ss7 *ss7, char *text)
{
	(void)ss7;
	fputs(text, stderr);
}

static void on_record_freed(struct ss7 *ss7, struct isup_call *call, int lock)
{
	(void)ss7;
	(void)lock;
	for (int cic = 0; cic <= LAST_CIC; cic++)
		if (lines[cic].call == call)
			lines[cic].call = NULL;
}

int on_hangup(struct ss7 *ss7, int cic, unsigned int dpc, int cause, int action)
{
	(void)ss7;
	(void)dpc;
	report("hangup cic=%d cause=%d action=%d", cic, cause, action);
	return cic <= LAST_CIC && lines[cic].busy ? SS7_CIC_USED : SS7_CIC_IDLE;
}

static void start_stack(unsigned int point_code)
{
	struct dahdi_bufferinfo buffers = { .numbufs = 32, .bufsize = 500 };

	ss7_set_message(on_message);
	ss7_set_error(on_message);
	ss7_set_call_null(on_record_freed);
	ss7_set_hangup(on_hangup);
	peer.ss7 = ss7_new(SS7_ITU);
	ss7_set_network_ind(peer.ss7, SS7_NI_INT);
	ss7_set_pc(peer.ss7, point_code);
	add_link(LINK_CHANNEL);
	for (int cic = 1; cic <= LAST_CIC; cic++) {
		lines[cic].channel = open_channel(cic);
		ioctl(lines[cic].channel, DAHDI_SET_BUFINFO, &buffers);
	}
	ss7_start(peer.ss7);
}

/* A request is its words, each with a NUL. A reply is the hook's status, and then its output. */
static void serve_hook(int listener)
{
	char request[TEXT_SIZE + 1] = "", text[TEXT_SIZE + 1] = "", *words[WORDS_MAX + 1] = { 0 };
	const int hook = accept(listener, NULL, NULL);
	const ssize_t length = read(hook, request, TEXT_SIZE);
	FILE *reply = fmemopen(text + 1, TEXT_SIZE, "w");
	size_t count = 0;

	for (char *word = request; word < request + length && count < WORDS_MAX;
	     word += strlen(word) + 1)
		words[count++] = word;
	text[0] = handle_request(words, reply);
	fclose(reply);
	send(hook, text, 1 + strlen(text + 1), MSG_NOSIGNAL);
	close(hook);
}

static void serve(int listener)
{
	if (bind(listener, (const struct sockaddr *)&address, sizeof(address)) ||
	    listen(listener, 1))
		err(EXIT_FAILURE, "%s", address.sun_path);
	for (;;) {
		struct pollfd polled[] = {
			{ .fd = peer.links[0], .events = ss7_pollflags(peer.ss7, peer.links[0]) },
			{ .fd = listener, .events = POLLIN },
		};
		const ss7_event *event;

		poll(polled, 2, TICK_MS);
		ss7_schedule_run(peer.ss7);
		serve_link(0, polled[0].revents);
		while ((event = ss7_check_event(peer.ss7)))
			handle_event(event);
		if (polled[1].revents)
			serve_hook(listener);
	}
}

static int be_hook(int exchange, char *const *words)
{
	char text[TEXT_SIZE + 1] = "";
	size_t length = 0;

	for (char *const *word = words; *word && length + strlen(*word) < TEXT_SIZE; word++)
		length = stpcpy(text + length, *word) - text + 1;
	if (words[0] && (!strcmp(words[0], "received") || !strcmp(words[0], "shows")))
		usleep(QUESTION_DELAY_US);
	if (connect(exchange, (const struct sockaddr *)&address, sizeof(address)) ||
	    write(exchange, text, length) < 0)
		err(2, "%s", address.sun_path);
	memset(text, 0, sizeof(text));
	if (read(exchange, text, TEXT_SIZE) < 1)
		errx(2, "the exchange has gone");
	fputs(text + 1, stdout);
	return text[0];
}

int main(int argc, char **argv)
{
	const int endpoint = socket(AF_UNIX, SOCK_SEQPACKET, 0);

	if (argc != 4 || strcmp(argv[1], "serve") != 0)
		return be_hook(endpoint, argv + 1);
	setvbuf(stdout, NULL, _IOLBF, 0);
	peer.adjacent = strtoul(argv[3], NULL, 0);
	start_stack(strtoul(argv[2], NULL, 0));
	serve(endpoint);
}
