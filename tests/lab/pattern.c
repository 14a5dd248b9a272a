// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * Sends a pseudo-random pattern of 2^15 - 1 bits on a DAHDI channel, and checks the one received.
 *
 *   pattern CHANNEL SECONDS [SEND-KEY EXPECT-KEY]
 *
 * It succeeds if it finds the pattern and then no wrong bit for SECONDS, or with 0 until SIGTERM.
 * Each octet is XORed with a key, so that a path from another sender can be told from a loop.
 */
#include <dahdi/user.h>
#include <err.h>
#include <errno.h>
#include <fcntl.h>
#include <inttypes.h>
#include <signal.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/ioctl.h>
#include <unistd.h>

#define OCTETS_PER_SECOND 8000
#define BLOCK_SIZE 400
#define BLOCKS 8
#define LOCK_OCTETS 32
#define SEARCH_OCTETS (2 * OCTETS_PER_SECOND)
/* The other end may have started later, and needs the pattern for as long as we did. */
#define LINGER_BLOCKS (OCTETS_PER_SECOND / 2 / BLOCK_SIZE)
#define REGISTER_MASK 0x7fff

struct generator {
	uint16_t state;
	uint8_t key;
};

struct checker {
	struct generator expected;
	uint32_t searched;
	uint32_t matched;
	uint64_t checked;
	uint64_t wrong_bits;
};

static volatile sig_atomic_t stopping;

static void stop(int signal_number)
{
	stopping = signal_number;
}

/* Eight steps of x^15 + x^14 + 1. */
static uint8_t predict(uint16_t state)
{
	return state >> 7 ^ state >> 6;
}

static void shift_in(struct generator *generator, uint8_t octet)
{
	generator->state = (generator->state << 8 | octet) & REGISTER_MASK;
}

static uint8_t generate(struct generator *generator)
{
	const uint8_t octet = predict(generator->state);

	shift_in(generator, octet);
	return octet ^ generator->key;
}

static bool locked(const struct checker *checker)
{
	return checker->matched == LOCK_OCTETS;
}

/* The generator follows the line until it predicts it, and from then on runs by itself. */
static void check(struct checker *checker, uint8_t octet)
{
	struct generator *expected = &checker->expected;

	if (locked(checker)) {
		checker->wrong_bits += __builtin_popcount(octet ^ generate(expected));
		checker->checked++;
		return;
	}
	octet ^= expected->key;
	checker->matched =
		expected->state && octet == predict(expected->state) ? checker->matched + 1 : 0;
	checker->searched++;
	shift_in(expected, octet);
}

/* An event, such as an alarm, stops reading and writing until it has been fetched. */
static bool again(int channel, ssize_t result)
{
	int event;

	if (result >= 0)
		return false;
	if (errno != ELAST || ioctl(channel, DAHDI_GETEVENT, &event))
		err(EXIT_FAILURE, "the channel failed");
	return true;
}

static void send_block(int channel, struct generator *generator)
{
	uint8_t block[BLOCK_SIZE];

	for (size_t i = 0; i < sizeof(block); i++)
		block[i] = generate(generator);
	while (again(channel, write(channel, block, sizeof(block))))
		continue;
}

static void check_block(int channel, struct checker *checker)
{
	uint8_t block[BLOCK_SIZE];
	ssize_t length;

	while (again(channel, length = read(channel, block, sizeof(block))))
		continue;
	for (ssize_t i = 0; i < length; i++)
		check(checker, block[i]);
}

static int open_channel(int number)
{
	struct dahdi_bufferinfo buffers = { .numbufs = BLOCKS, .bufsize = BLOCK_SIZE };
	const int channel = open("/dev/dahdi/channel", O_RDWR);

	if (channel < 0 || ioctl(channel, DAHDI_SPECIFY, &number) ||
	    ioctl(channel, DAHDI_SET_BUFINFO, &buffers))
		err(EXIT_FAILURE, "cannot open channel %d", number);
	return channel;
}

static bool finished(const struct checker *checker, uint64_t wanted)
{
	if (stopping)
		return true;
	if (!locked(checker))
		return wanted && checker->searched >= SEARCH_OCTETS;
	return wanted && checker->checked >= wanted;
}

int main(int argc, char **argv)
{
	struct generator generator = { .state = 1 };
	struct checker checker = { 0 };
	uint64_t wanted;
	int channel;

	if (argc != 3 && argc != 5)
		errx(2, "usage: pattern CHANNEL SECONDS [SEND-KEY EXPECT-KEY]");
	if (argc == 5) {
		generator.key = strtoul(argv[3], NULL, 0);
		checker.expected.key = strtoul(argv[4], NULL, 0);
	}
	wanted = strtoul(argv[2], NULL, 0) * OCTETS_PER_SECOND;
	channel = open_channel(strtol(argv[1], NULL, 0));
	signal(SIGTERM, stop);

	for (int i = 0; i < BLOCKS - 1; i++)
		send_block(channel, &generator);
	while (!finished(&checker, wanted)) {
		check_block(channel, &checker);
		send_block(channel, &generator);
	}
	for (int i = 0; i < LINGER_BLOCKS; i++)
		send_block(channel, &generator);

	if (!locked(&checker))
		errx(EXIT_FAILURE, "no pattern on channel %s", argv[1]);
	printf("octets=%" PRIu64 " wrong-bits=%" PRIu64 "\n", checker.checked, checker.wrong_bits);
	return checker.wrong_bits ? EXIT_FAILURE : EXIT_SUCCESS;
}
