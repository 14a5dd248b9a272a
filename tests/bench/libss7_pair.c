// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * libss7's ISUP cannot run without its MTP, so the stacks are joined by a socket pair. That costs a
 * write and a read for each signal unit. There is no poll(), no HDLC and no repeated fill-in.
 */
#include "tests/bench/libss7_pair.h"

#include <err.h>
#include <poll.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/socket.h>
#include <sys/time.h>
#include <unistd.h>

#include <libss7.h>

#define CAUSE_NORMAL 16
#define ALIGNMENT_STEP_MICROSECONDS 1000
#define ALIGNMENT_STEPS 30000

enum {
	CALLER,
	CALLEE,
	ENDS
};

static struct ss7 *stacks[ENDS];
static int sockets[ENDS];
static unsigned int ends_up, completed;

static unsigned int point_code_of(int end)
{
	return 1 + end;
}

static void ignore_text(struct ss7 *ss7, char *text) // NOLINT(readability-non-const-parameter)
{
	(void)ss7;
	(void)text;
}

static void ignore_freeing(struct ss7 *ss7, struct isup_call *call, int lock)
{
	(void)ss7;
	(void)call;
	(void)lock;
}

static void take_event(struct ss7 *ss7, const ss7_event *event)
{
	if (event->e == SS7_EVENT_UP) {
		ends_up++;
	} else if (event->e == ISUP_EVENT_IAM) {
		isup_acm(ss7, event->iam.call);
		isup_anm(ss7, event->iam.call);
	} else if (event->e == ISUP_EVENT_ANM) {
		isup_rel(ss7, event->anm.call, CAUSE_NORMAL);
	} else if (event->e == ISUP_EVENT_REL) {
		isup_rlc(ss7, event->rel.call);
		isup_free_call_if_clear(ss7, event->rel.call);
	} else if (event->e == ISUP_EVENT_RLC) {
		isup_free_call_if_clear(ss7, event->rlc.call);
		completed++;
	}
}

static void carry_unit(int from)
{
	const ss7_event *event;

	ss7_write(stacks[from], sockets[from]);
	ss7_read(stacks[!from], sockets[!from]);
	while ((event = ss7_check_event(stacks[!from])))
		take_event(stacks[!from], event);
}

static bool has_news(int end)
{
	return ss7_pollflags(stacks[end], sockets[end]) & POLLOUT;
}

static void carry_all(void)
{
	while (has_news(CALLER) || has_news(CALLEE))
		for (int end = 0; end < ENDS; end++)
			while (has_news(end))
				carry_unit(end);
}

static struct ss7 *new_stack(int end)
{
	struct ss7 *ss7 = ss7_new(SS7_ITU);

	ss7_set_network_ind(ss7, SS7_NI_INT);
	ss7_set_pc(ss7, point_code_of(end));
	/* It runs no timer that it is not given. These are the ones that such a call starts. */
	ss7_set_isup_timer(ss7, (char[]){ "t1" }, 15000);
	ss7_set_isup_timer(ss7, (char[]){ "t5" }, 300000);
	ss7_set_isup_timer(ss7, (char[]){ "t7" }, 20000);
	ss7_add_link(ss7, SS7_TRANSPORT_DAHDIMTP2, sockets[end], 0, point_code_of(!end));
	ss7_link_noalarm(ss7, sockets[end]);
	ss7_start(ss7);
	return ss7;
}

void libss7_pair_start(void)
{
	ss7_set_message(ignore_text);
	ss7_set_error(ignore_text);
	ss7_set_call_null(ignore_freeing);
	if (socketpair(AF_UNIX, SOCK_SEQPACKET | SOCK_NONBLOCK, 0, sockets))
		err(EXIT_FAILURE, "socketpair");
	for (int end = 0; end < ENDS; end++)
		stacks[end] = new_stack(end);
	for (int step = 0; ends_up < ENDS; step++) {
		if (step == ALIGNMENT_STEPS)
			errx(EXIT_FAILURE, "libss7: the link did not come up");
		usleep(ALIGNMENT_STEP_MICROSECONDS);
		for (int end = 0; end < ENDS; end++) {
			ss7_schedule_run(stacks[end]);
			carry_unit(end);
		}
	}
}

static void place_call(int cic)
{
	struct ss7 *ss7 = stacks[CALLER];
	struct isup_call *call = isup_new_call(ss7, cic, point_code_of(CALLEE), true);

	isup_set_called(call, PAIR_CALLED, SS7_NAI_INTERNATIONAL, ss7);
	isup_set_calling(call, PAIR_CALLING, SS7_NAI_INTERNATIONAL, SS7_PRESENTATION_ALLOWED,
			 SS7_SCREENING_NETWORK_PROVIDED);
	isup_iam(ss7, call);
}

void libss7_pair_calls(unsigned int count)
{
	completed = 0;
	for (unsigned int placed = 0; placed < count; placed += PAIR_CIRCUITS) {
		for (int cic = 1; cic <= PAIR_CIRCUITS; cic++)
			place_call(cic);
		carry_all();
	}
	if (completed != count)
		errx(EXIT_FAILURE, "libss7: %u of %u calls completed", completed, count);
}
