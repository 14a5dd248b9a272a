/* SPDX-License-Identifier: GPL-2.0-or-later */
/* Finds M3UA in the packets of an IP network, on SCTP or TCP. */
#ifndef DECODE_PACKET_H
#define DECODE_PACKET_H

#include "cli/decode/describe.h"

#define PACKET_STREAMS_MAX 256

/* Zeroed but for the first two members. */
struct packet_reader {
	void (*found)(void *context, const struct unit *unit);
	void *context;
	struct tcp_stream *streams[PACKET_STREAMS_MAX];
	size_t next_stream;
	bool found_any;
};

/* Of libpcap's link types. */
bool packet_type_known(int type);
/* Whatever is not M3UA is passed over. */
void packet_read(struct packet_reader *reader, int type, struct reader packet, usec_t time);
void packet_reader_destroy(struct packet_reader *reader);

#endif
