/* SPDX-License-Identifier: GPL-2.0-or-later */
/*
 * DAHDI's fasthdlc.h with a table FCS, driven an octet at a time as DAHDI drives it: the HDLC that
 * ours must agree with, and is measured against. It has tables, so one file of a program includes
 * it.
 */
#ifndef TESTS_FASTHDLC_PEER_H
#define TESTS_FASTHDLC_PEER_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#define FAST_HDLC_NEED_TABLES
#include <dahdi/fasthdlc.h>

#define PEER_FCS_INITIAL 0xffffU
#define PEER_FCS_GOOD 0xf0b8U
#define PEER_FCS_POLYNOMIAL 0x8408U
#define PEER_UNIT_ROOM 512

static uint16_t peer_fcs_table[256];

static inline void peer_make_tables(void)
{
	fasthdlc_precalc();
	for (unsigned int octet = 0; octet < 256; octet++) {
		unsigned int fcs = octet;

		for (int bit = 0; bit < 8; bit++)
			fcs = fcs >> 1 ^ (fcs & 1 ? PEER_FCS_POLYNOMIAL : 0);
		peer_fcs_table[octet] = fcs;
	}
}

static inline uint16_t peer_fcs_step(uint16_t fcs, uint8_t octet)
{
	return fcs >> 8 ^ peer_fcs_table[(fcs ^ octet) & 0xff];
}

struct peer_framer {
	struct fasthdlc_state hdlc;
	uint8_t unit[PEER_UNIT_ROOM];
	size_t length; /* with the FCS; 0 when it needs another unit */
	size_t loaded;
};

static inline void peer_framer_init(struct peer_framer *framer)
{
	*framer = (struct peer_framer){ 0 };
	fasthdlc_init(&framer->hdlc, FASTHDLC_MODE_64);
	fasthdlc_tx_frame_nocheck(&framer->hdlc);
}

static inline void peer_frame(struct peer_framer *framer, const uint8_t *unit, size_t length)
{
	uint16_t fcs = PEER_FCS_INITIAL;

	for (size_t i = 0; i < length; i++) {
		framer->unit[i] = unit[i];
		fcs = peer_fcs_step(fcs, unit[i]);
	}
	framer->unit[length] = (uint8_t)~fcs;
	framer->unit[length + 1] = (uint8_t)(~fcs >> 8);
	framer->length = length + 2;
}

/* Returns the octets written. If they are fewer than count, it is time for the next unit. */
static inline size_t peer_emit(struct peer_framer *framer, uint8_t *octets, size_t count)
{
	struct fasthdlc_state hdlc = framer->hdlc;
	size_t loaded = framer->loaded;
	size_t done = 0;

	hdlc.mode = FASTHDLC_MODE_64; /* lets the compiler drop the other rates */
	for (; done < count; done++) {
		if (fasthdlc_tx_need_data(&hdlc)) {
			if (loaded == framer->length) {
				loaded = 0;
				break;
			}
			fasthdlc_tx_load_nocheck(&hdlc, framer->unit[loaded++]);
			if (loaded == framer->length)
				fasthdlc_tx_frame_nocheck(&hdlc);
		}
		octets[done] = fasthdlc_tx_run_nocheck(&hdlc);
	}
	framer->hdlc = hdlc;
	framer->loaded = loaded;
	return done;
}

struct peer_deframer {
	struct fasthdlc_state hdlc;
	uint16_t fcs;
	size_t length;
	uint8_t unit[PEER_UNIT_ROOM];
};

typedef void peer_unit_fn(void *context, const uint8_t *unit, size_t length);

static inline void peer_deframer_init(struct peer_deframer *deframer)
{
	*deframer = (struct peer_deframer){ .fcs = PEER_FCS_INITIAL };
	fasthdlc_init(&deframer->hdlc, FASTHDLC_MODE_64);
}

/* Calls back with each good unit, without its FCS. */
static inline void peer_deframe(struct peer_deframer *deframer, const uint8_t *octets, size_t count,
				peer_unit_fn *good_unit, void *context)
{
	struct fasthdlc_state hdlc = deframer->hdlc;
	size_t length = deframer->length;
	uint16_t fcs = deframer->fcs;

	hdlc.mode = FASTHDLC_MODE_64;
	for (size_t i = 0; i < count; i++) {
		int result;

		fasthdlc_rx_load_nocheck(&hdlc, octets[i]);
		result = fasthdlc_rx_run(&hdlc);
		if (result & RETURN_EMPTY_FLAG)
			continue;
		if (result & (RETURN_COMPLETE_FLAG | RETURN_DISCARD_FLAG)) {
			if (result & RETURN_COMPLETE_FLAG && fcs == PEER_FCS_GOOD)
				good_unit(context, deframer->unit, length - 2);
			length = 0;
			fcs = PEER_FCS_INITIAL;
		} else if (length < PEER_UNIT_ROOM) {
			deframer->unit[length++] = result;
			fcs = peer_fcs_step(fcs, result);
		}
	}
	deframer->hdlc = hdlc;
	deframer->length = length;
	deframer->fcs = fcs;
}

#endif
