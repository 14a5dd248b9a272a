/* SPDX-License-Identifier: GPL-2.0-or-later */
/*
 * A scripted far end: a real level 2, and above it a test that speaks in hex. Left alone it aligns,
 * answers link tests, sends TRA when it gets one and takes numbered traffic. All else waits in its
 * inbox. The node under test is A, in the international network.
 */
#ifndef LEVEL3_SCRIPT_H
#define LEVEL3_SCRIPT_H

#include "ledger.h"

/* Routing labels (Q.704 Figure 3), with an SLS of one hex digit. */
#define A_TO_B(sls) " 02 40 00 " #sls "0 "
#define A_TO_C(sls) " 03 40 00 " #sls "0 "
#define A_TO_D(sls) " 04 40 00 " #sls "0 "
#define B_TO_A(sls) " 01 80 00 " #sls "0 "
#define B_TO_C(sls) " 03 80 00 " #sls "0 "
#define B_TO_D(sls) " 04 80 00 " #sls "0 "
#define C_TO_A(sls) " 01 c0 00 " #sls "0 "
#define D_TO_A(sls) " 01 00 01 " #sls "0 "

/* Service information octets. */
#define SNM "00"
#define SNT "01"
#define ISUP "05"

/* Headings, with H1 in the high digit (Q.704 Table 1, Q.707 5.3). */
#define COO "11 "
#define COA "21 "
#define CBD "51 "
#define CBA "61 "
#define ECO "12 "
#define ECA "22 "
#define TFC "23 "
#define TFP "14 "
#define TFR "34 "
#define TFA "54 "
#define RST "15 "
#define RSR "25 "
#define LIN "16 "
#define LUN "26 "
#define LIA "36 "
#define LUA "46 "
#define LID "56 "
#define LFU "66 "
#define LLT "76 "
#define LRT "86 "
#define TRA "17 "
#define UPU "1a "
#define SLTM "11 "
#define SLTA "21 "

/* Destination fields. */
#define ABOUT_A "01 00 "
#define ABOUT_B "02 00 "
#define ABOUT_C "03 00 "
#define ABOUT_D "04 00 "
#define ABOUT_E "05 00 "

#define INBOX_MAX 64

struct msu {
	uint8_t octets[MTP2_MSU_MAX];
	size_t length;
};

struct script {
	struct end *end;
	bool stays_down;
	bool leaves_tests; /* in the inbox, unanswered */
	bool leaves_tra;
	bool aligned;
	uint8_t bsnt; /* when it last went out of service */
	struct timer restart;
	struct msu inbox[INBOX_MAX];
	size_t waiting;
	void (*reader)(const uint8_t *msu, size_t length); /* takes the place of the inbox */
};

/* Gives the node a link, and returns the scripted end. The node's is its `other`. */
struct end *script_new(struct node *node, point_code_t adjacent, uint8_t slc);
void script_command(struct end *end, enum mtp2_command command);

/* Sends, and runs until it has arrived and any immediate answer has come back. */
void say(struct end *end, const char *format, ...) PRINTF(2, 3);
/* Sends, and lets no time pass. */
void post(struct end *end, const char *format, ...) PRINTF(2, 3);

/* The next message in the inbox, or the next to come at once, must be this. ".." is any octet. */
#define expect(end, ...) script_expect(end, __FILE__, __LINE__, __VA_ARGS__)
struct msu script_expect(struct end *end, const char *file, int line, const char *format, ...)
	PRINTF(4, 5);

static inline bool has_mail(const struct end *end)
{
	return end->script->waiting;
}

#define expect_after(duration, end, ...) \
	do { \
		assert_takes(duration, has_mail(end)); \
		expect(end, __VA_ARGS__); \
	} while (0)

#define expect_nothing(duration, end) \
	do { \
		run(duration); \
		if (has_mail(end)) \
			expect(end, " "); \
	} while (0)

static inline uint8_t last_octet(struct msu msu)
{
	return msu.octets[msu.length - 1];
}

/* The FSN of the last MSU that this end has sent, on a link that has aligned only once. */
uint8_t last_fsn(const struct end *end);
/*
 * Under traffic, leaves A with MSUs that arrived but are not acknowledged and with others that did
 * not arrive. Then cuts the link.
 */
void strand_and_cut(struct end *end);
/* Cuts a link to B, and answers A's changeover order on another. */
void cut_and_change_over(struct end *end, struct end *path);

/* Benches that several tests start from. Each is a new simulation, with all links in service. */
struct bench {
	struct node *a;
	struct end *b[3]; /* by SLC */
	struct end *c;
};

struct bench bench_linkset(size_t links); /* to B */
/* One link each to the STPs B and C, which also lead to each other. To D, B has priority 1. */
struct bench bench_two_stps(uint8_t priority_of_c);
/* A is an STP with one link each to B and C, and reaches D through C. */
struct bench bench_as_stp(void);

#endif
