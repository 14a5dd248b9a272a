/* SPDX-License-Identifier: GPL-2.0-or-later */
/* The formats of signal units (Q.703 2 and 11.1), and the arithmetic of sequence numbers. */
#ifndef MTP2_UNIT_H
#define MTP2_UNIT_H

#include "hdlc.h"

enum unit_octet {
	UNIT_BACKWARD, /* BSN and BIB */
	UNIT_FORWARD,  /* FSN and FIB */
	UNIT_LI,
	UNIT_HEADER, /* then the status field, or the SIO */
};

/* What the line adds to an MSU: header, check bits and a flag. */
#define UNIT_OVERHEAD (UNIT_HEADER + HDLC_FCS_OCTETS + 1)

#define SEQUENCE_MAX 127U /* also the value that both numbers start from */
#define INDICATOR_BIT 0x80U
#define LI_MAX 63U
#define STATUS_MASK 7U

enum unit_status {
	STATUS_O,
	STATUS_N,
	STATUS_E,
	STATUS_OS,
	STATUS_PO,
	STATUS_B,
	STATUS_NONE = STATUS_MASK + 1, /* a FISU or an MSU */
};

static inline uint8_t sequence_next(uint8_t number)
{
	return (number + 1) & SEQUENCE_MAX;
}

static inline unsigned int sequence_distance(uint8_t from, uint8_t to)
{
	return (unsigned int)(to - from) & SEQUENCE_MAX;
}

#endif
