/* SPDX-License-Identifier: GPL-2.0-or-later */
/* How sections and keys are declared: a key is one row, from which it is read and checked. */
#ifndef CONFIG_SCHEMA_H
#define CONFIG_SCHEMA_H

#include "config/config.h"

struct key_spec;

/*
 * Reads text into the field. Memory that the field points to goes to config_keep(). Returning false
 * without an error means that the cause has been reported elsewhere.
 */
typedef bool value_fn(struct config *config, const struct key_spec *key, const char *text,
		      void *field, struct error *error);

value_fn value_text;	       /* const char * */
value_fn value_socket_path;    /* const char * */
value_fn value_socket_address; /* struct socket_address */
value_fn value_number;	       /* uint32_t, from min to max */
value_fn value_boolean;	       /* bool */
value_fn value_choice;	       /* uint32_t, an index into choices */
value_fn value_duration;       /* usec_t */
value_fn value_point_code;     /* point_code_t */
value_fn value_point_code_set; /* struct point_code_set */
value_fn value_reference;      /* a pointer to a section of the kind refers_to */
value_fn value_digits;	       /* const char * */
value_fn value_number_text;    /* const char *: digits, perhaps after "+" */
value_fn value_isup_name;      /* uint32_t: a value of the ISUP field, from min on */
value_fn value_cug;	       /* struct cug_list */
value_fn value_interlock_pair; /* a network's interlocks */
value_fn value_lacks;	       /* uint32_t: enum isup_lack */

struct key_spec {
	const char *name;
	const char *meaning;
	value_fn *read;
	size_t offset;
	const char *preset; /* read when the key is absent */
	bool required;
	bool repeats;
	bool needs_restart;
	uint32_t min, max;
	const char *const *choices;
	enum section_kind refers_to;
	enum isup_field field;
};

/* Keys that come from a protocol's own table of timers, and fill an array of usec_t. */
struct timer_keys {
	struct timer_spec (*spec)(size_t index);
	size_t count;
	size_t offset;
	bool strict;	    /* a value outside the range is an error, not a warning */
	const char *prefix; /* of each key, where two sets share a section; or NULL */
	/* For sets of which a section has one, by a key that may not have been read yet; or NULL.
	 */
	bool (*applies)(const struct section *section);
	const char *when; /* the same in words, for the manual */
};

struct config_reader;

struct section_spec {
	const char *name;
	size_t size;
	const struct key_spec *keys; /* ended by a row without a name */
	struct timer_keys timers[2];
	/* Checks between keys and against earlier sections. Called if every key was good. */
	void (*check)(struct config_reader *reader, struct config *config, struct section *section);
};

extern const struct section_spec daemon_spec, network_spec, span_spec, linkset_spec, link_spec,
	server_spec, association_spec, route_spec, trunk_spec, dial_spec;
extern const struct section_spec *const section_specs[SECTION_KIND_COUNT];

/* Gives memory to the configuration, which frees it. */
void *config_keep(struct config *config, void *memory);

/* The first line that sets the key, or NULL. */
const struct setting *section_setting(const struct section *section, const char *key);

/* For check(): reported at the key's line, or at the section's if the key is NULL or absent. */
void config_error(struct config_reader *reader, struct section *section, const char *key,
		  const char *format, ...) PRINTF(4, 5);
void config_warning(struct config_reader *reader, struct section *section, const char *key,
		    const char *format, ...) PRINTF(4, 5);

/* For a section that uses a timeslot: false, naming the other user, if it is taken. */
bool span_claim_timeslot(struct span_section *span, uint8_t timeslot, const struct section *user,
			 struct error *error);

/* Cuts the next item, without its blanks, from a list; NULL at the end. It writes to the list. */
char *next_item(char **list, const char *separators);

#endif
