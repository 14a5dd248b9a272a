/* SPDX-License-Identifier: GPL-2.0-or-later */
/*
 * A protocol tester around one engine, in simulated time: a far end that sends what the test says
 * through the plain HDLC, and a level 3 that reads only when the test expects something.
 */
#ifndef TESTS_TESTER_H
#define TESTS_TESTER_H

#include "mtp2/mtp2.h"
#include "plain_hdlc.h"
#include "tests/lib/test.h"

#define COUNT_OF(array) (sizeof(array) / sizeof((array)[0]))

/* What can be on the line. The first eight are values of the status field (Q.703 11.1.3). */
enum signal {
	SIO,
	SIN,
	SIE,
	SIOS,
	SIPO,
	SIB,
	STATUS_6,
	STATUS_7,
	FISU,
	MSU,
	BAD_FCS, /* a FISU with one wrong check bit */
	FLAGS,
	ONES,
	ZEROS,
};

#define USUAL_LENGTH 20
/* Enough for the unit in progress to end and for another to cross the line. */
#define TRANSIT_MS 4

struct far_end {
	uint8_t bsn, fsn;
	bool bib, fib;
	enum signal idle;  /* sent whenever nothing else is queued */
	bool acknowledges; /* each MSU that arrives in sequence */
	bool long_status;  /* sends two-octet LSSUs */
	struct plain_queue line;
};

/* A unit that the engine sent. */
struct sent_unit {
	enum signal signal;
	uint8_t bsn, fsn;
	bool bib, fib;
	unsigned int id; /* of an MSU */
	size_t length;	 /* of an MSU */
	unsigned int ms; /* when it ended */
};

extern struct mtp2 *engine;
extern struct far_end far;
extern unsigned int now_ms;
extern struct sent_unit last_sent;
extern unsigned int sent_count[MSU + 1]; /* by signal, repeats included */

/* Each of these begins a test with a new engine. A NULL configuration is the default one. */
void power_on(const struct mtp2_config *config);
void bring_into_service(const struct mtp2_config *config);
/* By normal alignment up to proving and by emergency alignment beyond; the outage is a local one.
 */
void bring_to(enum mtp2_state state);

/* The engine that there is, with a far end that starts afresh. */
void realign(void);

void run_ms(unsigned int ms);
/* Until all that the far end has queued has arrived, and the engine has had time to answer. */
void settle(void);
unsigned int ms_until_state_changes(void);

/* The far end. Units take their sequence numbers from far when they are queued. */
void far_queues(enum signal signal);
void far_queues_many(enum signal signal, unsigned int count);
void far_queues_unit(const uint8_t *unit, size_t length);
/* Under the next FSN. */
void far_queues_msu(unsigned int id, size_t length);
void far_repeats(enum signal signal);
/* And settles. */
void far_acknowledges(uint8_t bsn);

/* Level 3. An MSU's octets all follow from its id, and are checked wherever it turns up. */
void make_msu(uint8_t *msu, unsigned int id, size_t length);
unsigned int id_of_msu(const uint8_t *msu, size_t length);
void command(enum mtp2_command command);
void send_msus(unsigned int first_id, unsigned int count, size_t length);
struct mtp2_status status(void);
uint64_t counter(enum mtp2_counter counter);

/* The next MSU on the line that the test has not seen, waiting for it if need be. */
struct sent_unit next_msu(void);
void forget_msus(void);
struct mtp2_indication next_indication(void);

/* Macros, so that a failure names the test's line. */
#define assert_about(value, expected) \
	assert_in_range(value, (expected) - (TRANSIT_MS + 2), (expected) + TRANSIT_MS + 2)
#define expect_state(expected) assert_int_equal(status().state, expected)
#define expect_indication(expected) assert_int_equal(next_indication().type, expected)
#define expect_no_indication() assert_false(mtp2_peek(engine, &(struct mtp2_indication){ 0 }))

#define expect_sending(expected) \
	do { \
		settle(); \
		assert_int_equal(last_sent.signal, expected); \
	} while (0)

#define expect_backward(expected_bsn, expected_bib) \
	do { \
		settle(); \
		assert_int_equal(last_sent.bsn, expected_bsn); \
		assert_int_equal(last_sent.bib, expected_bib); \
	} while (0)

#define expect_msu(expected_id, expected_fsn, expected_fib) \
	do { \
		const struct sent_unit sent_ = next_msu(); \
		assert_int_equal(sent_.id, expected_id); \
		assert_int_equal(sent_.fsn, expected_fsn); \
		assert_int_equal(sent_.fib, expected_fib); \
	} while (0)

#define expect_msus_up(kind, first_id, count) \
	for (unsigned int i_ = 0; i_ < (count); i_++) { \
		const struct mtp2_indication up_ = next_indication(); \
		assert_int_equal(up_.type, kind); \
		assert_int_equal(id_of_msu(up_.msu, up_.length), (first_id) + i_); \
	}

#define expect_out_of_service(expected_reason) \
	do { \
		const struct mtp2_indication up_ = next_indication(); \
		assert_int_equal(up_.type, MTP2_OUT_OF_SERVICE); \
		assert_int_equal(up_.reason, expected_reason); \
		expect_state(MTP2_STATE_OUT_OF_SERVICE); \
	} while (0)

#endif
