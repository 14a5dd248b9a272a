/* SPDX-License-Identifier: GPL-2.0-or-later */
/*
 * One end of a relation under simulated time, with the test as the far end. Everything that the
 * library does is written down, and EXPECT() compares what has been since it was last used:
 *
 *   REL/1(31)            a message sent on CIC 1, with its cause, range, status or outcome
 *   released/1(reset 31) an event, with its reason and cause
 *   !no-rlc/1-3          an alert for CICs 1 to 3; with ~ in place of !, the same cleared
 *   loop/1               what a bearer is asked for: loop, tone, normal; echo-out, -in, -off
 *
 * Messages are in hexadecimal from their type onward, as annex C lays them out.
 */
#ifndef TESTS_ISUP_BENCH_H
#define TESTS_ISUP_BENCH_H

#include <string.h>

#include <isup/isup.h>

#include "tests/lib/test.h"

#define COUNT(array) (sizeof(array) / sizeof((array)[0]))
#define MS(n) ((isup_time)(n)*1000)
#define SECONDS(n) MS((isup_time)(n)*1000)
#define MINUTES(n) SECONDS((isup_time)(n)*60)
#define TAG UINT64_C(0x1122334455667788)

/* A speech call from an ordinary subscriber to the national number 1234. */
#define IAM_WITH(connection) "01 " connection " 2000 0a 00 0200 04 0310 2143"
#define IAM IAM_WITH("00")
#define IAM_AND(optional) "01 00 2000 0a 00 0206 04 0310 2143 " optional " 00"
#define TEST_IAM "01 00 2000 0d 00 0200 04 0310 2143"
#define SAM_56 "02 0200 02 00 65"
#define ACM "06 0604 00"
#define CON "07 0604 00"
#define CPG "2c 01 00"
#define ANM "09 00"
#define REL "0c 0200 02 8090"
#define RLC "10 00"
#define COT_PASSED "05 01"
#define COT_FAILED "05 00"
#define CCR "11"
#define RSC "12"
#define BLO "13"
#define UBL "14"
#define BLA "15"
#define UBA "16"
#define USER_SUS "0d 00 00"
#define USER_RES "0e 00 00"
#define NETWORK_SUS "0d 01 00"
#define NETWORK_RES "0e 01 00"

/* This end has the lower point code: it controls the odd circuits, and hunts upward. */
struct bench {
	struct isup_relation *relation;
	struct isup_trunk *trunk;
	isup_time now;
	isup_time wake;
	isup_call_id call;		       /* the last placed or offered */
	struct isup_event event;	       /* the last */
	struct isup_message message;	       /* of the last event that had one */
	struct isup_alert alert;	       /* the last */
	char sent[256][2 * ISUP_WIRE_MAX + 1]; /* the last of each type */
	char transcript[1 << 17];
	/* Run inside the callbacks, after the record has been made. */
	void (*on_event)(const struct isup_event *event);
	void (*on_send)(void);
};

extern struct bench bench;

/* A paused relation with a trunk that has no circuits. The sizes are filled in. */
void start_empty(struct isup_relation_config relation, struct isup_trunk_config trunk);
void add_circuits(struct isup_trunk *trunk, uint16_t first, uint16_t last);
/* A trunk with CICs 1-15 and 17-31, all idle. */
void start_with(struct isup_trunk_config config);
#define START(...) start_with((struct isup_trunk_config){ __VA_ARGS__ })
#define START_ITU() START(.profile = ISUP_PROFILE_ITU)
/* Resumes, and acknowledges every reset that this brings. */
void bring_up(void);
void forget(void);

size_t from_hex(uint8_t *octets, const char *hex);
/* It lasts until the next but one is made. */
struct isup_message *message(const char *hex);
/* "head", "count" octets of 0xaa, and "tail". It lasts until the next but one is made. */
const char *padded(const char *head, size_t count, const char *tail);

enum isup_result rx(uint16_t cic, const char *hex);
enum isup_result tx(const char *hex);
enum isup_result place_with(const char *iam, struct isup_call_options options);
#define PLACE(...) place_with(IAM, (struct isup_call_options){ __VA_ARGS__ })
void accept_as(enum isup_role role);
/* These leave the transcript empty. The calls are on CIC 1, if it is free. */
void outgoing_answered(enum isup_role role);
void incoming_answered(enum isup_role role);
void pass_time(isup_time duration);

#define CICS(...) (const uint16_t[]){ __VA_ARGS__ }, COUNT(((const uint16_t[]){ __VA_ARGS__ }))
#define BLOCK(kind, ...) OK(isup_block(bench.relation, kind, CICS(__VA_ARGS__), bench.now))
#define UNBLOCK(kind, ...) OK(isup_unblock(bench.relation, kind, CICS(__VA_ARGS__), bench.now))
#define RESET(...) OK(isup_reset(bench.relation, CICS(__VA_ARGS__), bench.now))
#define RELEASE(cause) OK(isup_call_release(bench.relation, bench.call, cause, bench.now))

struct isup_circuit_info circuit(uint16_t cic);
uint64_t counted(enum isup_counter counter);

void expect_at(const char *transcript, const char *file, int line);
void after_at(isup_time duration, const char *transcript, const char *file, int line);
void sent_at(const char *hex, const char *file, int line);
void encodes_at(const struct isup_message *found, const char *hex, const char *file, int line);

#define OK(result) assert_int_equal(result, ISUP_OK)
#define EXPECT(transcript) expect_at(transcript, __FILE__, __LINE__)
#define RX(cic, hex, transcript) (rx(cic, hex), EXPECT(transcript))
/* Nothing happens until the very end of the time, and then this does. */
#define AFTER(duration, transcript) after_at(duration, transcript, __FILE__, __LINE__)
#define QUIET() AFTER(MINUTES(30), "")
/* The last message that was sent with the type of this one. */
#define SENT(hex) sent_at(hex, __FILE__, __LINE__)
#define ENCODES(found, hex) encodes_at(found, hex, __FILE__, __LINE__)
/* The message of the last event. */
#define GOT(hex) ENCODES(&bench.message, hex)

#endif
