/* SPDX-License-Identifier: GPL-2.0-or-later */
/* The switch's entries in the journal: what saving.c writes, and adoption.c reads. */
#ifndef SWITCH_SAVED_H
#define SWITCH_SAVED_H

#include "journal/keys.h"
#include "switch/internal.h"

/* A circuit's entry is this number, and then its protocol's octets. It tells what it rests on. */
uint64_t circuit_fitting(const struct circuit *circuit);

/* These values are stored. */
enum saved_party {
	SAVED_NOBODY,
	SAVED_TRUNK,
	SAVED_TEST_LINE,
	SAVED_APPLICATION,
	SAVED_OPERATOR,
};

/* What stands in a call's entry for its pointers and indices. */
struct call_links {
	struct {
		enum saved_party party;
		uint64_t which; /* the key of a trunk's circuit, or a test line's action */
	} legs[SIDE_COUNT];
	char dial[SECTION_NAME_MAX + 1];   /* "" for none */
	bool connected_restricted;	   /* by that entry */
	uint32_t national_network, origin; /* network_code(), or 0 */
};

/* For reading, the call has a set-up; if the entry has none, that is taken from it. */
void keep_call(struct archive *archive, struct call *call, struct call_links *links);

static inline uint64_t circuit_key(const struct circuit *circuit)
{
	const struct trunk_section *trunk = circuit->trunk->config;

	return key_towards(KEY_CIRCUIT, trunk->network, trunk->destination, circuit->cic);
}

#endif
