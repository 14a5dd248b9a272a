/* SPDX-License-Identifier: GPL-2.0-or-later */
/* A far end for tests, on Debian's libss7 as it comes. It shares no code with ss7d. */
#ifndef PEER_H
#define PEER_H

#include <poll.h>
#include <stdbool.h>
#include <stdint.h>
#include <stdio.h>
#include <sys/time.h>

#include <libss7.h>

#define LINKS_MAX 8
#define CICS 4096
#define GROUP_MAX 32
#define NUMBER_SIZE 32
#define CAUSE_NORMAL 16

struct range {
	int first;
	int last;
};

/* As the circuit group supervision type indicator has them. */
enum block_type {
	BLOCK_MAINTENANCE,
	BLOCK_HARDWARE,
	BLOCK_TYPE_COUNT
};

enum circuit_state {
	CIRCUIT_IDLE,
	CIRCUIT_INCOMING,
	CIRCUIT_OUTGOING, /* a single call, which lasts until it is released */
	CIRCUIT_LOAD,	  /* a call of the load, not yet answered */
	CIRCUIT_LOAD_ANSWERED,
	CIRCUIT_CLEARING, /* waiting for RLC or GRA */
};

struct circuit {
	int channel; /* DAHDI's number; 0 if the CIC is not equipped */
	int loop;    /* a descriptor of it during a continuity check, or else 0 */
	enum circuit_state state;
	bool local_block[BLOCK_TYPE_COUNT];
	bool remote_block[BLOCK_TYPE_COUNT];
	struct isup_call *call; /* libss7's record, which supervision needs too */
};

struct load {
	char number[NUMBER_SIZE];
	struct range cics;
	unsigned int wanted, placed, completed, failed;
	struct timeval began;
};

struct peer {
	struct ss7 *ss7;
	unsigned int adjacent;
	unsigned int destination; /* of the circuits */
	bool quiet;
	bool up;
	int refusal; /* the cause with which calls are refused, or 0 */
	unsigned int answered;
	struct load load;
	int links[LINKS_MAX]; /* by SLC */
	size_t link_count;
	int highest_cic; /* that has had a record */
	struct circuit circuits[CICS];
};

/* libss7's callbacks carry no context. */
extern struct peer peer;

#define report(format, ...) printf(format "\n", ##__VA_ARGS__)
#define report_call(...) (peer.quiet ? 0 : report(__VA_ARGS__))

/* links.c */
int open_channel(int number);
void add_link(int channel);
void serve_link(size_t slc, short events);

/* calls.c */
struct isup_call *record_of(int cic);
/* Notes the record of an event. NULL if the CIC is not equipped. */
struct circuit *circuit_of(int cic, struct isup_call *call);
void drop_record_if_clear(struct circuit *circuit);
/* Ends the circuit's call without a message. A call of the load has then failed. */
void abandon_call(int cic, enum circuit_state next);
void set_loop(struct circuit *circuit, bool looped);
void place_call(int cic, const char *called, const char *calling);
void release_call(int cic, int cause);
void start_load(unsigned int count, const char *number, struct range cics);
void continue_load(void);
bool handle_call_event(ss7_event *event);
int on_hangup(struct ss7 *ss7, int cic, unsigned int dpc, int cause, int action);

/* supervision.c */
void send_reset(struct range cics);
void send_blocking(int cic, bool block);
void send_group_blocking(struct range cics, enum block_type type, bool block);
bool handle_supervision_event(ss7_event *event);

/* commands.c */
bool parse_range(const char *text, struct range *range);
void read_commands(int fifo);

#endif
