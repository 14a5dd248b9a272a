// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * libFuzzer's entry points, for the target that --target=NAME picks; --list describes them all.
 * Half of the mutations are libFuzzer's own, and the rest insert or remove whole moves or lines.
 */
#include <stdarg.h>
#include <stdio.h>
#include <sys/mman.h>
#include <unistd.h>

#include "tests/abuse/fuzz/fuzz.h"

#define MOVE_SEPARATOR "\xf5\n"
#define PIECE_MAX 1024
#define PIECES_AT_ONCE 8
#define DRAWN_OPERANDS 4

int LLVMFuzzerInitialize(const int *argc, char ***argv);
int LLVMFuzzerTestOneInput(const uint8_t *input, size_t size);
size_t LLVMFuzzerCustomMutator(uint8_t *input, size_t size, size_t room, unsigned int seed);
size_t LLVMFuzzerMutate(uint8_t *input, size_t size, size_t room);
/* local.mk links this in place of what no target may call. */
void fuzz_forbidden(void);

static struct list targets = { &targets, &targets };
static const struct fuzz_target *target;
static size_t move_count, accepted_count;
static bool accepted;

void fuzz_register(struct fuzz_target *new_target)
{
	list_add_tail(&new_target->entry, &targets);
}

void fuzz_accepted(void)
{
	accepted = true;
}

void fuzz_fail(const char *file, int line, const char *format, ...)
{
	va_list arguments;

	fflush(stdout);
	fprintf(stderr, "BROKEN: %s:%d: ", file, line);
	va_start(arguments, format);
	vfprintf(stderr, format, arguments);
	va_end(arguments);
	fputc('\n', stderr);
	abort();
}

void fuzz_forbidden(void)
{
	fuzz_fail(__FILE__, __LINE__, "a target has tried to reach outside the process");
}

char *fuzz_text(const uint8_t *input, size_t size)
{
	return memcpy(xcalloc(size + 1, 1), input, size);
}

char *fuzz_read(const char *path)
{
	FILE *file = fopen(path, "re");
	char *text = NULL;
	size_t room = 0;

	require(file && getdelim(&text, &room, '\0', file) > 0,
		"cannot read %s: run this from the top of the source tree", path);
	fclose(file);
	return text;
}

const char *fuzz_file(const uint8_t *content, size_t size)
{
	static int descriptor = -1;
	static char path[32];

	if (descriptor < 0)
		descriptor = memfd_create("input", MFD_CLOEXEC);
	require(!ftruncate(descriptor, size) &&
			pwrite(descriptor, content, size, 0) == (ssize_t)size,
		"cannot make a file in memory");
	snprintf(path, sizeof(path), "/proc/self/fd/%d", descriptor);
	return path;
}

void write_any(struct writer *writer, size_t count)
{
	while (count--)
		write_le(writer, between(0, UINT8_MAX), 1);
}

void write_text(struct writer *writer, const char *format, ...)
{
	char text[PIECE_MAX];
	va_list arguments;

	va_start(arguments, format);
	vsnprintf(text, sizeof(text), format, arguments);
	va_end(arguments);
	write_octets(writer, (const uint8_t *)text, strlen(text));
}

/* Where the move or line after the one at that offset starts. */
static size_t next_piece(const uint8_t *input, size_t size, size_t at, const char *separator)
{
	const uint8_t *end = memmem(input + at, size - at, separator, strlen(separator));

	return end ? end - input + strlen(separator) : size;
}

void fuzz_play(const uint8_t *input, size_t size)
{
	for (size_t at = 0, next; at < size; at = next) {
		struct reader move;
		size_t length;
		uint8_t *copy;

		next = next_piece(input, size, at, MOVE_SEPARATOR);
		length = next - at;
		if (memmem(input + at, length, MOVE_SEPARATOR, strlen(MOVE_SEPARATOR)))
			length -= strlen(MOVE_SEPARATOR);
		if (!length)
			continue;
		/* In memory of its own, so that a read past the end of a message is caught. */
		copy = memcpy(xcalloc(length, 1), input + at, length);
		move = reader_of(copy, length);
		target->moves[next_octet(&move) % move_count].play(&move);
		free(copy);
	}
}

static void invent_move(struct writer *writer)
{
	size_t kind;

	do
		kind = between(0, move_count - 1);
	while (between(1, 16) > target->moves[kind].weight);
	write_le(writer, kind, 1);
	if (target->moves[kind].invent)
		target->moves[kind].invent(writer);
	else
		write_any(writer, DRAWN_OPERANDS);
}

struct grain {
	const char *separator;
	void (*invent)(struct writer *piece);
};

static struct grain any_grain(void)
{
	if (target->moves)
		return (struct grain){ MOVE_SEPARATOR, invent_move };
	if (target->invent_paragraph && one_in(2))
		return (struct grain){ "\n\n", target->invent_paragraph };
	return (struct grain){ "\n", target->invent_line };
}

static size_t insert_pieces(uint8_t *input, size_t size, size_t room, size_t at, struct grain grain)
{
	for (unsigned int count = between(1, target->seeds ? 2 : PIECES_AT_ONCE); count; count--) {
		uint8_t piece[PIECE_MAX];
		struct writer writer = WRITER_OF(piece);

		grain.invent(&writer);
		write_text(&writer, "%s", grain.separator);
		if (writer.length > room - size)
			break;
		memmove(input + at + writer.length, input + at, size - at);
		memcpy(input + at, piece, writer.length);
		at += writer.length;
		size += writer.length;
	}
	return size;
}

size_t LLVMFuzzerCustomMutator(uint8_t *input, size_t size, size_t room, unsigned int seed)
{
	struct grain grain;
	size_t at, next;

	srandom(seed);
	if (size && one_in(2))
		return LLVMFuzzerMutate(input, size, room);
	grain = any_grain();
	at = one_in(8) ? 0 : next_piece(input, size, between(0, size), grain.separator);
	if (grain.invent && !one_in(4))
		return insert_pieces(input, size, room, at, grain);
	next = next_piece(input, size, at, grain.separator);
	memmove(input + at, input + next, size - next);
	return size - (next - at) ?: LLVMFuzzerMutate(input, 0, room);
}

static void report_acceptance(void)
{
	fprintf(stderr, "stat::accepted_inputs: %zu\n", accepted_count);
}

int LLVMFuzzerInitialize(const int *argc, char ***argv)
{
	const char *option = *argc > 1 ? (*argv)[1] : "";
	const bool list = !strcmp(option, "--list");
	const char *name = strncmp(option, "--target=", 9) ? "" : option + 9;
	const struct fuzz_target *each;

	list_for_each_entry(each, &targets, entry) {
		if (list)
			printf("%s %u %u %s %s\n", each->name, each->max_length, each->brief_runs,
			       each->covers, each->seeds ?: "");
		if (!strcmp(each->name, name))
			target = each;
	}
	if (!target) {
		if (!list)
			fputs("usage: fuzz --list | --target=NAME [-OPTION...] [INPUT...]\n",
			      stderr);
		exit(list ? EXIT_SUCCESS : 2);
	}
	while (target->moves && target->moves[move_count].play)
		move_count++;
	atexit(report_acceptance);
	return 0;
}

int LLVMFuzzerTestOneInput(const uint8_t *input, size_t size)
{
	accepted = false;
	target->run(input, size);
	accepted_count += accepted;
	return 0;
}
