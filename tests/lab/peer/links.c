// SPDX-License-Identifier: GPL-2.0-or-later
/* Gives libss7 its signalling channels, buffered as Asterisk buffers them. */
#include <dahdi/user.h>
#include <err.h>
#include <fcntl.h>
#include <stdlib.h>
#include <sys/ioctl.h>

#include "peer.h"

#define BUFFERS 32
#define BUFFER_SIZE 512

int open_channel(int number)
{
	const int channel = open("/dev/dahdi/channel", O_RDWR | O_NONBLOCK);

	if (channel < 0 || ioctl(channel, DAHDI_SPECIFY, &number))
		err(EXIT_FAILURE, "cannot open channel %d", number);
	return channel;
}

void add_link(int channel)
{
	struct dahdi_bufferinfo buffers = { .numbufs = BUFFERS, .bufsize = BUFFER_SIZE };
	const int link = open_channel(channel);
	struct dahdi_params mode = { 0 };
	int transport;

	if (ioctl(link, DAHDI_GET_PARAMS, &mode) || ioctl(link, DAHDI_SET_BUFINFO, &buffers))
		err(EXIT_FAILURE, "cannot set channel %d up", channel);
	if (mode.sigtype != DAHDI_SIG_MTP2 && mode.sigtype != DAHDI_SIG_HDLCFCS)
		errx(EXIT_FAILURE, "channel %d must be configured as mtp2 or dchan", channel);
	transport =
		mode.sigtype == DAHDI_SIG_MTP2 ? SS7_TRANSPORT_DAHDIMTP2 : SS7_TRANSPORT_DAHDIDCHAN;
	if (ss7_add_link(peer.ss7, transport, link, peer.link_count, peer.adjacent))
		errx(EXIT_FAILURE, "libss7 refused channel %d", channel);
	peer.links[peer.link_count++] = link;
	if (mode.chan_alarms)
		ss7_link_alarm(peer.ss7, link);
	else
		ss7_link_noalarm(peer.ss7, link);
}

static void take_event(size_t slc)
{
	int event;

	if (ioctl(peer.links[slc], DAHDI_GETEVENT, &event) || event == DAHDI_EVENT_REMOVED)
		errx(EXIT_FAILURE, "the span of link %zu has been removed", slc);
	if (event == DAHDI_EVENT_ALARM) {
		report("alarm slc=%zu", slc);
		ss7_link_alarm(peer.ss7, peer.links[slc]);
	} else if (event == DAHDI_EVENT_NOALARM) {
		report("alarm-cleared slc=%zu", slc);
		ss7_link_noalarm(peer.ss7, peer.links[slc]);
	}
}

/* libss7 takes a unit for sent even when an event has made the write fail, so events go first. */
void serve_link(size_t slc, short events)
{
	if (events & POLLPRI) {
		take_event(slc);
		return;
	}
	if (events & POLLIN)
		ss7_read(peer.ss7, peer.links[slc]);
	if (events & POLLOUT)
		ss7_write(peer.ss7, peer.links[slc]);
}
