// SPDX-License-Identifier: GPL-2.0-or-later
/* The module refuses every bad attribute, descriptor and write, and whoever lacks the right. */
#include <fcntl.h>
#include <poll.h>
#include <string.h>
#include <sys/ioctl.h>
#include <sys/mman.h>
#include <unistd.h>

#include "tests/vm/rig.h"

#define NOBODY 65534
#define FREE_DESCRIPTOR 999

struct attribute {
	uint16_t type;
	uint16_t length;
	const void *value;
	int error;
};

#define U8(value) \
	sizeof(uint8_t), &(const uint8_t) \
	{ \
		value \
	}
#define U32(value) \
	sizeof(uint32_t), &(const uint32_t) \
	{ \
		value \
	}

static struct nl_msg *bare_request(uint8_t type)
{
	struct nl_msg *request = nlmsg_alloc();

	genlmsg_put(request, NL_AUTO_PORT, NL_AUTO_SEQ, module.family, 0, 0, type,
		    DAHDI_MTP2_VERSION);
	return request;
}

static int ask(struct nl_msg *request)
{
	return -module_ask(&module, request, NULL, NULL);
}

static struct nl_msg *new_request(const char *name, int channel)
{
	struct nl_msg *request = module_request(&module, DAHDI_MTP2_CMD_NEW, name);

	nla_put_u32(request, DAHDI_MTP2_A_CHANNEL_FD, channel);
	return request;
}

static int try_new(int channel)
{
	return ask(new_request("a", channel));
}

static void expect_refused(struct nl_msg *request, const struct attribute *attribute)
{
	int error;

	nla_put(request, attribute->type, attribute->length, attribute->value);
	error = ask(request);
	if (error != attribute->error)
		fail_msg("attribute %u of length %u gave \"%s\", not \"%s\"", attribute->type,
			 attribute->length, strerror(error), strerror(attribute->error));
}

static int try_timer(int channel, uint16_t type, uint32_t milliseconds)
{
	struct nl_msg *request = new_request("a", channel);
	struct nlattr *timers = nla_nest_start(request, DAHDI_MTP2_A_TIMERS | NLA_F_NESTED);

	nla_put_u32(request, type, milliseconds);
	nla_nest_end(request, timers);
	return ask(request);
}

TEST(bad_names_are_refused)
{
	char longest[DAHDI_MTP2_NAME_SIZE + 1] = "";
	const struct attribute names[] = {
		{ DAHDI_MTP2_A_NAME, 0, "", EINVAL },
		{ DAHDI_MTP2_A_NAME, 1, "", EINVAL },
		{ DAHDI_MTP2_A_NAME, 2, "ab", EINVAL },
		{ DAHDI_MTP2_A_NAME, 4, "a b", EINVAL },
		{ DAHDI_MTP2_A_NAME, 4, "a\0b", EINVAL },
		{ DAHDI_MTP2_A_NAME, 3, "a\n", EINVAL },
		{ DAHDI_MTP2_A_NAME, 3, "a\xe9", EINVAL },
		{ DAHDI_MTP2_A_NAME, sizeof(longest), longest, EINVAL },
	};

	rig_begin();
	memset(longest, 'x', DAHDI_MTP2_NAME_SIZE);
	for (enum dahdi_mtp2_cmd type = DAHDI_MTP2_CMD_NEW; type <= DAHDI_MTP2_CMD_SET_CHANNEL;
	     type++) {
		assert_int_equal(ask(bare_request(type)), EINVAL);
		for (size_t i = 0; i < ARRAY_SIZE(names); i++)
			expect_refused(bare_request(type), &names[i]);
		if (type != DAHDI_MTP2_CMD_NEW)
			assert_int_equal(ask(module_request(&module, type, "absent")), ENOENT);
	}
	make_link(longest + 1, 1);
	assert_int_equal(ask(new_request(longest + 1, open_channel(2))), EEXIST);
}

TEST(bad_settings_are_refused)
{
	const struct attribute settings[] = {
		{ DAHDI_MTP2_A_UNSPEC, U32(0), EINVAL },
		{ DAHDI_MTP2_A_COUNT, U32(0), EINVAL },
		{ DAHDI_MTP2_A_FORCE, 0, "", EINVAL },
		{ DAHDI_MTP2_A_STATE, U8(0), EINVAL },
		{ DAHDI_MTP2_A_CHANNEL_FD, U8(0), EINVAL },
		{ DAHDI_MTP2_A_TIMERS, U32(0), EINVAL },
		{ DAHDI_MTP2_A_CORRECTION, U32(0), EINVAL },
		{ DAHDI_MTP2_A_CORRECTION, U8(MTP2_CORRECTION_COUNT), ERANGE },
		{ DAHDI_MTP2_A_N1, U32(0), ERANGE },
		{ DAHDI_MTP2_A_N1, U32(128), ERANGE },
		{ DAHDI_MTP2_A_N2, U32(UINT32_MAX), ERANGE },
		{ DAHDI_MTP2_A_CONGESTION_ONSET, U32(0), ERANGE },
		{ DAHDI_MTP2_A_CONGESTION_ABATEMENT, U32(UINT32_MAX), ERANGE },
		{ DAHDI_MTP2_A_HOLD, U32(MTP2_HOLD_MAX_MS + 1), ERANGE },
		{ DAHDI_MTP2_A_OUTAGE_LIMIT, U32(MTP2_HOLD_MAX_MS + 1), ERANGE },
	};
	int channel;

	rig_begin();
	channel = open_channel(1);
	assert_int_equal(ask(module_request(&module, DAHDI_MTP2_CMD_NEW, "a")), EINVAL);
	for (size_t i = 0; i < ARRAY_SIZE(settings); i++)
		expect_refused(new_request("a", channel), &settings[i]);
	assert_int_equal(try_timer(channel, 0, 1000), EINVAL);
	assert_int_equal(try_timer(channel, MTP2_TIMER_COUNT + 1, 1000), EINVAL);
	assert_int_equal(try_timer(channel, MTP2_T7 + 1, 2001), ERANGE);
	assert_string_equal(module.complaint, "t7 must be from 500 to 2000 ms");
	assert_int_equal(try_timer(channel, MTP2_T7 + 1, 2000), 0);
}

static struct nl_msg *command_request(uint8_t what)
{
	struct nl_msg *request = module_request(&module, DAHDI_MTP2_CMD_COMMAND, "a");

	nla_put_u8(request, DAHDI_MTP2_A_COMMAND, what);
	return request;
}

TEST(bad_commands_are_refused)
{
	rig_begin();
	make_link("a", 1);
	assert_int_equal(ask(bare_request(DAHDI_MTP2_CMD_UNSPEC)), EOPNOTSUPP);
	assert_int_equal(ask(bare_request(DAHDI_MTP2_CMD_STATE_EVENT)), EOPNOTSUPP);
	assert_int_equal(ask(module_request(&module, DAHDI_MTP2_CMD_COMMAND, "a")), EINVAL);
	assert_int_equal(ask(command_request(MTP2_COMMAND_COUNT)), ERANGE);
	assert_int_equal(ask(command_request(MTP2_COMMAND_RETRIEVE)), EINVAL);
	expect_refused(command_request(MTP2_COMMAND_RETRIEVE),
		       &(struct attribute){ DAHDI_MTP2_A_ARGUMENT, U8(128), ERANGE });
	expect_refused(command_request(MTP2_COMMAND_START),
		       &(struct attribute){ DAHDI_MTP2_A_ARGUMENT, U8(0), EINVAL });
	expect_refused(module_request(&module, DAHDI_MTP2_CMD_GET, NULL),
		       &(struct attribute){ DAHDI_MTP2_A_NAME, 2, "a", EINVAL });
	assert_int_equal(ask(module_request(&module, DAHDI_MTP2_CMD_SET_CHANNEL, "a")), EINVAL);
	assert_int_equal(module_set_channel(&module, "a", open_channel(2)), -EISCONN);
	assert_int_equal(ask(command_request(MTP2_COMMAND_START)), 0);
	assert_int_equal(ask(command_request(MTP2_COMMAND_START)), EALREADY);
}

TEST(descriptors_that_are_not_open_channels_are_refused)
{
	static const char *const others[] = { "/dev/null",	   DAHDI_MTP2_DEVICE,
					      "/dev/dahdi/ctl",	   "/dev/dahdi/timer",
					      "/dev/dahdi/pseudo", "/dev/dahdi/channel" };
	const int second = 2;
	int channel;

	rig_begin();
	assert_int_equal(try_new(FREE_DESCRIPTOR), EBADF);
	assert_int_equal(try_new(-1), EBADF);
	assert_int_equal(try_new(keep(open("/dev/dahdi/channel", O_PATH))), EBADF);
	assert_int_equal(try_new(nl_socket_get_fd(module.socket)), ENOTTY);
	for (size_t i = 0; i < ARRAY_SIZE(others); i++)
		assert_int_equal(try_new(keep(open(others[i], O_RDWR))), ENOTTY);

	channel = keep(open("/dev/dahdi/channel", O_RDONLY));
	assert_int_equal(ioctl(channel, DAHDI_SPECIFY, &second), 0);
	assert_int_equal(try_new(channel), EBADF);

	channel = open_channel(1);
	assert_int_equal(try_new(channel), 0);
	assert_int_equal(ask(new_request("b", keep(dup(channel)))), EBUSY);
}

TEST(channels_that_are_not_clear_are_refused)
{
	static const int modes[] = { DAHDI_SIG_NONE, DAHDI_SIG_CAS, DAHDI_SIG_HDLCFCS,
				     DAHDI_SIG_HARDHDLC, DAHDI_SIG_MTP2 };
	static const unsigned long switches[] = { DAHDI_AUDIOMODE, DAHDI_HDLCRAWMODE,
						  DAHDI_LOOPBACK };
	const int on = 1;
	int number = 0;

	rig_begin();
	for (size_t i = 0; i < ARRAY_SIZE(modes); i++) {
		const int channel = open_channel(++number);

		configure_channel(number, modes[i], 0);
		assert_int_equal(try_new(channel), EMEDIUMTYPE);
	}
	for (size_t i = 0; i < ARRAY_SIZE(switches); i++) {
		const int channel = open_channel(++number);

		assert_int_equal(ioctl(channel, switches[i], &on), 0);
		assert_int_equal(try_new(channel), EMEDIUMTYPE);
	}
	configure_channel(SIGNALLING + 1, DAHDI_SIG_SLAVE, SIGNALLING);
	assert_int_equal(try_new(open_channel(SIGNALLING)), EMEDIUMTYPE);
}

TEST(bad_attachments_are_refused)
{
	struct dahdi_mtp2_attach request = { .name = "a", .flags = 1 };
	uint8_t buffer[DAHDI_MTP2_RECORD_MAX];
	uint32_t trace = 2;
	struct end a;
	int device;

	rig_begin();
	make_link("a", 1);
	make_link("b", 2);
	device = keep(open(DAHDI_MTP2_DEVICE, O_RDWR));
	assert_fails(read(device, buffer, sizeof(buffer)), ENOTCONN);
	assert_fails(write(device, buffer, put_numbered(buffer, 0)), ENOTCONN);
	assert_fails(ioctl(device, DAHDI_MTP2_TRACE, &trace), ENOTCONN);
	assert_fails(ioctl(device, DAHDI_SPECIFY, &trace), ENOTTY);
	assert_fails(ioctl(device, DAHDI_MTP2_ATTACH, NULL), EFAULT);
	assert_fails(ioctl(device, DAHDI_MTP2_ATTACH, &request), EINVAL);
	request.flags = 0;
	memset(request.name, 'a', sizeof(request.name));
	assert_fails(ioctl(device, DAHDI_MTP2_ATTACH, &request), EINVAL);
	assert_fails(try_attach(device, "absent"), ENOENT);

	attach(&a, "a");
	assert_fails(try_attach(device, "a"), EBUSY);
	assert_fails(try_attach(a.device, "b"), EISCONN);
	assert_fails(ioctl(a.device, DAHDI_MTP2_TRACE, &trace), EINVAL);
	assert_int_equal(module_delete_link(&module, "a"), -EBUSY);
}

TEST(bad_writes_are_refused_and_queue_nothing)
{
	static const struct dahdi_mtp2_record headers[] = {
		{ MTP2_MSU, 0 },
		{ MTP2_MSU, MTP2_MSU_MIN - 1 },
		{ MTP2_MSU, MTP2_MSU_MAX + 1 },
		{ MTP2_MSU, UINT16_MAX },
		{ MTP2_RETRIEVED, MTP2_MSU_MIN },
		{ DAHDI_MTP2_RECORD_TRACE, MTP2_MSU_MIN },
	};
	uint8_t buffer[2 * DAHDI_MTP2_RECORD_MAX] = { 0 };
	size_t good;
	struct end a;

	rig_begin();
	make_link("a", 1);
	attach(&a, "a");
	for (size_t i = 0; i < ARRAY_SIZE(headers); i++) {
		memcpy(buffer, &headers[i], sizeof(headers[i]));
		assert_fails(write(a.device, buffer, sizeof(buffer)), EINVAL);
	}
	good = put_numbered(buffer, 0);
	for (size_t size = 1; size < good; size++)
		assert_fails(write(a.device, buffer, size), EINVAL);
	assert_int_equal(status_of("a").unsent, 0);

	memcpy(buffer + good, &headers[0], sizeof(headers[0]));
	assert_int_equal(write(a.device, buffer, sizeof(buffer)), good);
	assert_int_equal(status_of("a").unsent, 1);
}

TEST(a_bad_buffer_loses_no_record)
{
	void *unmapped = mmap(NULL, getpagesize(), PROT_NONE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
	struct end a;

	rig_begin();
	make_link("a", 1);
	attach(&a, "a");
	assert_fails(write(a.device, unmapped, DAHDI_MTP2_RECORD_MAX), EFAULT);
	send_numbered(&a, 1);
	command(&a, MTP2_COMMAND_RETRIEVE_UNSENT);
	assert_fails(read(a.device, a.records, DAHDI_MTP2_RECORD_MAX - 1), EINVAL);
	assert_fails(read(a.device, unmapped, DAHDI_MTP2_RECORD_MAX), EFAULT);
	expect_numbered(&a, MTP2_RETRIEVED, 1);
}

/* The descriptors were opened by root, so that only the module's own checks can refuse. */
TEST(an_unprivileged_user_may_look_but_not_touch)
{
	struct mtp2_status status;
	int channel, device, results[6];

	rig_begin();
	make_link("b", 2);
	channel = open_channel(1);
	device = keep(open(DAHDI_MTP2_DEVICE, O_RDWR));

	assert_int_equal(seteuid(NOBODY), 0);
	results[0] = try_new(channel);
	results[1] = -module_delete_link(&module, "b");
	results[2] = -module_command(&module, "b", MTP2_COMMAND_START, 0);
	results[3] = -module_set_channel(&module, "b", channel);
	results[4] = try_attach(device, "b") ? errno : 0;
	results[5] = module_get_status(&module, "b", &status);
	assert_int_equal(seteuid(0), 0);
	assert_memory_equal(results, ((int[]){ EPERM, EPERM, EPERM, EPERM, EPERM, 0 }),
			    sizeof(results));
}

int main(void)
{
	return RUN_TESTS();
}
