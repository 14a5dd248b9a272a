// SPDX-License-Identifier: GPL-2.0-or-later
/* Reads what the module sends: records from /dev/mtp2, and events from netlink. */
#include <netlink/genl/ctrl.h>
#include <poll.h>
#include <string.h>
#include <unistd.h>

#include "tests/vm/rig.h"

/* Prime to the number of lengths, so that they all come up. */
#define LENGTH_STEP 37

static struct module listener;

bool await(int descriptor, short events, int milliseconds)
{
	return poll(&(struct pollfd){ .fd = descriptor, .events = events }, 1, milliseconds) == 1;
}

const struct dahdi_mtp2_record *next_record(struct end *end)
{
	const struct dahdi_mtp2_record *record;

	if (end->at == end->length) {
		if (!await(end->device, POLLIN, PATIENCE_MS))
			fail_msg("nothing came from link %s", end->name);
		end->at = 0;
		end->length = read(end->device, end->records, sizeof(end->records));
		assert_in_range(end->length, sizeof(*record), sizeof(end->records));
	}
	record = (const void *)(end->records + end->at);
	end->at += DAHDI_MTP2_RECORD_SIZE(record->length);
	assert_true(end->at <= end->length);
	if (record->type == DAHDI_MTP2_RECORD_TRACE)
		end->traces_dropped += ((const struct dahdi_mtp2_trace *)(record + 1))->dropped;
	return record;
}

const struct dahdi_mtp2_record *next_indication(struct end *end)
{
	const struct dahdi_mtp2_record *record;

	do
		record = next_record(end);
	while (record->type >= MTP2_INDICATION_COUNT);
	return record;
}

void expect(struct end *end, enum mtp2_indication_type type)
{
	const struct dahdi_mtp2_record *record = next_indication(end);

	assert_int_equal(record->type, type);
	assert_int_equal(record->length, 0);
}

/* Transmit congestion comes and goes in tests that are about something else. */
static const struct dahdi_mtp2_record *next_but_congestion(struct end *end)
{
	const struct dahdi_mtp2_record *record;

	do
		record = next_indication(end);
	while (record->type == MTP2_CONGESTION_ONSET || record->type == MTP2_CONGESTION_ABATED);
	return record;
}

void expect_failure(struct end *end, enum mtp2_reason reason)
{
	const struct dahdi_mtp2_record *record = next_but_congestion(end);
	const struct dahdi_mtp2_failure *failure = (const void *)(record + 1);

	assert_int_equal(record->type, MTP2_OUT_OF_SERVICE);
	assert_int_equal(record->length, sizeof(*failure));
	assert_in_range(failure->reason, 0, MTP2_REASON_COUNT - 1);
	assert_string_equal(mtp2_reasons[failure->reason].name, mtp2_reasons[reason].name);
}

size_t put_numbered(uint8_t *buffer, uint32_t number)
{
	const struct dahdi_mtp2_record record = {
		.type = MTP2_MSU,
		.length = MTP2_MSU_MIN + number * LENGTH_STEP % (MTP2_MSU_MAX - MTP2_MSU_MIN + 1),
	};
	uint8_t *msu = buffer + sizeof(record);

	memset(buffer, 0, DAHDI_MTP2_RECORD_SIZE(record.length));
	memcpy(buffer, &record, sizeof(record));
	for (size_t i = 0; i < record.length; i++)
		msu[i] = (number >> 8 * (i % 2)) + i;
	return DAHDI_MTP2_RECORD_SIZE(record.length);
}

void send_numbered(const struct end *end, uint32_t number)
{
	uint8_t buffer[DAHDI_MTP2_RECORD_MAX];
	const size_t size = put_numbered(buffer, number);

	assert_int_equal(write(end->device, buffer, size), size);
}

void expect_numbered(struct end *end, enum mtp2_indication_type type, uint32_t number)
{
	const struct dahdi_mtp2_record *record = next_but_congestion(end);
	uint8_t expected[DAHDI_MTP2_RECORD_MAX];
	const size_t size = put_numbered(expected, number);

	assert_int_equal(record->type, type);
	assert_memory_equal(&record->length, expected + sizeof(record->type),
			    size - sizeof(record->type));
}

int listen_to_events(void)
{
	struct error error;

	module_close(&listener);
	assert_true(module_open(&listener, &error));
	assert_int_equal(
		nl_socket_add_membership(listener.socket,
					 genl_ctrl_resolve_grp(listener.socket, DAHDI_MTP2_FAMILY,
							       DAHDI_MTP2_GROUP)),
		0);
	return nl_socket_get_fd(listener.socket);
}

struct link_event next_event(const char *name)
{
	const int socket = nl_socket_get_fd(listener.socket);
	struct nlattr *attributes[DAHDI_MTP2_A_COUNT];
	alignas(struct nlmsghdr) uint8_t buffer[256];
	struct nlmsghdr *header = (void *)buffer;
	struct link_event event = { 0 };

	do {
		if (!await(socket, POLLIN, PATIENCE_MS))
			fail_msg("no event came about link %s", name);
		assert_true(read(socket, buffer, sizeof(buffer)) > 0);
		assert_int_equal(genlmsg_parse(header, 0, attributes, DAHDI_MTP2_A_COUNT - 1, NULL),
				 0);
	} while (nla_strcmp(attributes[DAHDI_MTP2_A_NAME], name));

	event.type = genlmsg_hdr(header)->cmd;
	if (event.type == DAHDI_MTP2_CMD_STATE_EVENT) {
		event.state = nla_get_u8(attributes[DAHDI_MTP2_A_STATE]);
		event.reason = nla_get_u8(attributes[DAHDI_MTP2_A_REASON]);
	}
	return event;
}

enum mtp2_reason await_state_event(const char *name, enum mtp2_state state)
{
	struct link_event event;

	do
		event = next_event(name);
	while (event.type != DAHDI_MTP2_CMD_STATE_EVENT || event.state != state);
	return event.reason;
}
