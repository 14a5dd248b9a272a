/* SPDX-License-Identifier: GPL-2.0-or-later */
/* The frame around libFuzzer: one program holds every target. docs/fuzzing.md describes it. */
#ifndef FUZZ_FUZZ_H
#define FUZZ_FUZZ_H

#include "base/list.h"
#include "base/octets.h"
#include "tests/mtp/level2/chance.h"

/*
 * The input of a target that drives a state machine is a script: moves with a separator between
 * them, each an octet that picks its kind and then its operands. Operands that are missing read as
 * 0, so every input means something, and a mutation of one move leaves the others as they were.
 */
struct move {
	uint8_t weight; /* how often it is invented, against the others of its table */
	void (*play)(struct reader *operands);
	/* Writes likely operands. If it is NULL, a few octets are drawn. */
	void (*invent)(struct writer *operands);
};

struct fuzz_target {
	const char *name;
	const char *covers; /* the sources that it is for, as a regular expression without blanks */
	const char *seeds;  /* shell patterns from the top of the tree; or NULL */
	uint32_t max_length;
	uint32_t brief_runs; /* in the test suite: about a second's worth */
	/* Calls fuzz_accepted() if the input gets past the parser. */
	void (*run)(const uint8_t *input, size_t size);
	/* What the mutator may insert: moves, ended by an empty one; or a line without its end. */
	const struct move *moves;
	void (*invent_line)(struct writer *line);
	/* For a text with empty lines between its parts, which then also come and go whole. */
	void (*invent_paragraph)(struct writer *paragraph);
	struct list entry;
};

void fuzz_register(struct fuzz_target *target);

#define FUZZ_TARGET(...) \
	__attribute__((constructor)) static void register_target(void) \
	{ \
		static struct fuzz_target target = { __VA_ARGS__ }; \
		fuzz_register(&target); \
	}

/* Plays a script with the target's moves. */
void fuzz_play(const uint8_t *input, size_t size);
/* A run in which no input is accepted has tested nothing, and fails. */
void fuzz_accepted(void);

void fuzz_fail(const char *file, int line, const char *format, ...) PRINTF(3, 4)
	__attribute__((noreturn));
#define require(condition, ...) \
	do { \
		if (!(condition)) \
			fuzz_fail(__FILE__, __LINE__, __VA_ARGS__); \
	} while (0)

/* For the caller to free: the input up to its first NUL, and a file of the tree. */
char *fuzz_text(const uint8_t *input, size_t size);
char *fuzz_read(const char *path);
/* For a parser that wants a path: that of a file in memory, which holds this until the next call.
 */
const char *fuzz_file(const uint8_t *content, size_t size);

static inline uint8_t next_octet(struct reader *operands)
{
	return read_le(operands, 1);
}

#define CHOSEN(array, operands) ((array)[next_octet(operands) % ARRAY_SIZE(array)])

/* For inventing, which the mutator has seeded. */
#define ANY_OF(array) ((array)[between(0, ARRAY_SIZE(array) - 1)])
void write_any(struct writer *writer, size_t count);
void write_text(struct writer *writer, const char *format, ...) PRINTF(2, 3);

#endif
