// SPDX-License-Identifier: GPL-2.0-or-later
/* The actors that own links: they put back whatever is wrecked, and check each MSU that comes. */
#include <fcntl.h>
#include <poll.h>
#include <string.h>
#include <sys/ioctl.h>
#include <unistd.h>

#include "tests/vm/race.h"

#define HOLD_MS 20
/* An MSU's first two octets tell so many numbers apart. */
#define NUMBERS 65536
#define BURST 8
/* On average, before the owner leaves. */
#define MSUS_A_VISIT 12
#define WITNESSED_MSUS 3

struct owner {
	unsigned int victim;
	const char *name;
	int device;
	bool leaving;
};

static void provide_link(const struct owner *owner)
{
	const int channel = try_channel(FIRST_SPAN + owner->victim % 2, owner->victim / 2 + 1);
	struct mtp2_config config;
	int result;

	if (channel < 0)
		return;
	mtp2_config_defaults(&config);
	config.hold_ms = 1 + below(HOLD_MS);
	config.outage_limit_ms = 1 + below(HOLD_MS);
	config.correction = owner->victim / 2 % MTP2_CORRECTION_COUNT;
	dawdle(2);
	/* ENOTTY: it was so slow that DAHDI has taken the channel away. */
	result = allow(module_new_link(&module, owner->name, channel, &config), EEXIST, EMEDIUMTYPE,
		       ENOTTY);
	if (!result)
		tally(TALLY_LINKS);
	if (result == -EEXIST)
		allow(module_set_channel(&module, owner->name, channel), ENOENT, EMEDIUMTYPE,
		      ENOTTY, EISCONN);
	close(channel);
}

static void order(const struct owner *owner, enum mtp2_command what)
{
	allow(module_command(&module, owner->name, what, 0), EALREADY, ENOENT);
}

static void send_msus(const struct owner *owner, unsigned int count)
{
	uint8_t batch[BURST * DAHDI_MTP2_RECORD_MAX];
	size_t size = 0;

	while (count--)
		size += put_numbered(batch + size, below(NUMBERS));
	allow(or_errno(write(owner->device, batch, size)), EAGAIN, ENODEV);
}

static void check_msu(const struct dahdi_mtp2_record *record)
{
	const uint8_t *msu = (const uint8_t *)(record + 1);
	uint8_t expected[DAHDI_MTP2_RECORD_MAX];
	const size_t size = put_numbered(expected, msu[0] | (uint8_t)(msu[1] - 1) << 8);

	assert_memory_equal(&record->length, expected + sizeof(record->type),
			    size - sizeof(record->type));
}

static void restart(const struct owner *owner)
{
	order(owner, MTP2_COMMAND_EMERGENCY);
	order(owner, MTP2_COMMAND_START);
}

static void take_record(struct owner *owner, const struct dahdi_mtp2_record *record)
{
	const uint8_t *payload = (const uint8_t *)(record + 1);

	switch (record->type) {
	case MTP2_MSU:
		check_msu(record);
		tally(TALLY_MSUS);
		stage->busy[owner->victim] = true;
		send_msus(owner, 1);
		owner->leaving |= !below(MSUS_A_VISIT);
		break;
	case MTP2_RETRIEVED:
		check_msu(record);
		break;
	case MTP2_IN_SERVICE:
		send_msus(owner, BURST);
		break;
	case MTP2_REMOTE_RECOVERED:
		order(owner, MTP2_COMMAND_CONTINUE);
		break;
	case MTP2_OUT_OF_SERVICE:
		stage->busy[owner->victim] = false;
		if (*payload == MTP2_REASON_ABANDONED)
			tally(TALLY_ABANDONED);
		order(owner, MTP2_COMMAND_RETRIEVE_UNSENT);
		restart(owner);
		break;
	case DAHDI_MTP2_RECORD_LINE:
		owner->leaving |= *payload == MTP2_REASON_SPAN_REMOVED;
		break;
	default:
		break;
	}
}

static void serve(struct owner *owner)
{
	alignas(uint32_t) uint8_t records[4096];
	int length;

	if (!await(owner->device, POLLIN, owner->victim < RESTLESS ? 5 : 100))
		return;
	length = allow(or_errno(read(owner->device, records, sizeof(records))), ENODEV);
	owner->leaving = length < 0;
	for (int at = 0; at < length;) {
		const struct dahdi_mtp2_record *record = (const void *)(records + at);

		at += DAHDI_MTP2_RECORD_SIZE(record->length);
		assert_true(at <= length);
		take_record(owner, record);
	}
}

static void take_over(struct owner *owner)
{
	const uint32_t trace = below(2);
	struct mtp2_status status;

	assert_int_equal(ioctl(owner->device, DAHDI_MTP2_TRACE, &trace), 0);
	allow(module_get_status(&module, owner->name, &status), ENOENT);
	if (status.local_outage) {
		tally(TALLY_OUTAGES);
		order(owner, MTP2_COMMAND_LOCAL_RECOVERED);
		order(owner, MTP2_COMMAND_CONTINUE);
	}
	restart(owner);
	do
		serve(owner);
	while (!owner->leaving && !stage->over && !stage->unloading && owner->victim >= RESTLESS);
	/* So that the link is busy without its owner too. */
	send_msus(owner, BURST);
}

/* One visit. The next comes in the hold, in the outage or after it. */
void own_victim(unsigned int copy)
{
	struct owner owner = { .victim = copy, .name = victim_name(copy) };

	provide_link(&owner);
	if (!stage->unloading) {
		owner.device = allow(or_errno(open(DAHDI_MTP2_DEVICE, O_RDWR | O_NONBLOCK)), 0);
		if (owner.device >= 0 &&
		    !allow(or_errno(try_attach(owner.device, owner.name)), ENOENT))
			take_over(&owner);
		close(owner.device);
	}
	stage->busy[copy] = false;
	dawdle(HOLD_MS * 3 / 2);
}

/* A link on spans 1 and 2, which nobody touches, changes owner with MSUs on their way. */
void witness(UNUSED unsigned int copy)
{
	static struct end a, b;
	static uint32_t next;

	if (!next)
		connect_pair(&a, &b, SIGNALLING);
	for (uint32_t number = next; number < next + WITNESSED_MSUS; number++) {
		send_numbered(&a, number);
		send_numbered(&b, number);
	}
	let_go(a.device);
	dawdle(50);
	attach(&a, "a");
	for (uint32_t last = next + WITNESSED_MSUS; next < last; next++) {
		expect_numbered(&a, MTP2_MSU, next);
		expect_numbered(&b, MTP2_MSU, next);
	}
	tally(TALLY_WITNESSED);
}
