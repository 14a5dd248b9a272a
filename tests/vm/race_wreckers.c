// SPDX-License-Identifier: GPL-2.0-or-later
/* The actors that wreck: links, requests, descriptors, lines, spans and the module itself. */
#include <fcntl.h>
#include <limits.h>
#include <poll.h>
#include <sys/ioctl.h>
#include <sys/syscall.h>
#include <unistd.h>

#include "tests/vm/race.h"

#define NOBODY 65534
#define SWAPPED_DESCRIPTOR 900
/* Ticks between blows at a link in service, on average half of this. It takes 500 to align. */
#define RESPITE 1500

/* Copy 0 takes the restless links, and copy 1 the busy ones. */
void delete_links(unsigned int copy)
{
	const unsigned int victim = copy ? await_busy_victim() : below(RESTLESS);

	if (!allow(force_delete(victim_name(victim)), ENOENT) && victim >= RESTLESS)
		tally(TALLY_DELETED);
	dawdle(copy ? RESPITE : 40);
}

void give_commands(UNUSED unsigned int copy)
{
	allow(module_command(&module, victim_name(below(RESTLESS)), below(MTP2_COMMAND_COUNT),
			     below(128)),
	      ENOENT, EALREADY);
	tally(TALLY_COMMANDS);
	dawdle(20);
}

/* Any answer will do, as long as there is one. No descriptor of this process is a channel. */
void garble_requests(UNUSED unsigned int copy)
{
	struct nl_msg *request =
		module_request(&module, below(DAHDI_MTP2_CMD_COUNT), victim_name(below(RESTLESS)));
	struct nlmsghdr *header = nlmsg_hdr(request);
	const size_t first = header->nlmsg_len;

	for (unsigned int count = below(4); count; count--) {
		const uint32_t value[] = { random() >> below(32), random(), random() };
		const int nested = below(8) ? 0 : NLA_F_NESTED;

		nla_put(request, below(DAHDI_MTP2_A_COUNT + 1) | nested,
			below(2) ? sizeof(*value) : below(sizeof(value)), value);
	}
	if (header->nlmsg_len > first && !below(3))
		((uint8_t *)header)[first + below(header->nlmsg_len - first)] = random();
	assert_int_not_equal(module_ask(&module, request, NULL, NULL), -EIO);
	tally(TALLY_GARBLED);
	dawdle(20);
}

static void *swap_then_close(UNUSED void *nothing)
{
	dawdle(1);
	dup2(STDIN_FILENO, SWAPPED_DESCRIPTOR);
	close(SWAPPED_DESCRIPTOR);
	return NULL;
}

/* Another thread replaces and closes the only descriptor of a channel while a link is made of it.
 */
void swap_descriptors(UNUSED unsigned int copy)
{
	const int channel = try_channel(1, SPARE_TIMESLOT);
	struct mtp2_config config;
	pthread_t thread;

	if (channel >= 0) {
		dup2(channel, SWAPPED_DESCRIPTOR);
		close(channel);
		mtp2_config_defaults(&config);
		assert_int_equal(pthread_create(&thread, NULL, swap_then_close, NULL), 0);
		if (!allow(module_new_link(&module, "swapped", SWAPPED_DESCRIPTOR, &config), EBADF,
			   ENOTTY))
			allow(module_delete_link(&module, "swapped"), 0);
		pthread_join(thread, NULL);
		tally(TALLY_SWAPPED);
	}
	dawdle(50);
}

/* It also listens to the events, and never reads them. */
void pry_without_privilege(UNUSED unsigned int copy)
{
	const char *name = victim_name(below(VICTIMS));

	assert_int_equal(setuid(NOBODY), 0);
	if (!stage->tallies[TALLY_DUMPS])
		listen_to_events();
	assert_true(allow(force_delete(name), EPERM) < 0);
	assert_true(allow(module_command(&module, name, MTP2_COMMAND_STOP, 0), EPERM) < 0);
	if (!allow(module_ask(&module, module_request(&module, DAHDI_MTP2_CMD_GET, NULL), NULL,
			      NULL),
		   0))
		tally(TALLY_DUMPS);
	dawdle(100);
}

/* Short bursts leave a link in service, and long ones of one bit in 8 are pure noise. */
static void make_noise(unsigned int span)
{
	cable("errors %u %u %u", span, 8 << below(8), below(UINT_MAX));
	dawdle(100);
	cable("errors %u 0", span);
	tally(TALLY_ERRORS);
}

static void make_fault(unsigned int span, unsigned int timeslot)
{
	const char *verb = below(2) ? "cut" : "stop";

	configure_channel(channel_at(span, timeslot), DAHDI_SIG_HDLCFCS, 0);
	dawdle(50);
	configure_channel(channel_at(span, timeslot), DAHDI_SIG_CLEAR, 0);
	cable("%s %u 1", verb, span);
	dawdle(200);
	cable("%s %u 0", verb, span);
	tally(TALLY_FAULTS);
}

void spoil_line(UNUSED unsigned int copy)
{
	const unsigned int victim = await_busy_victim();

	pthread_rwlock_rdlock(&stage->spans);
	make_noise(FIRST_SPAN + victim % 2);
	if (stage->tallies[TALLY_ERRORS] % 2)
		make_fault(FIRST_SPAN + victim % 2, victim / 2 + 1);
	pthread_rwlock_unlock(&stage->spans);
	dawdle(RESPITE);
}

static void remove_and_return(void (*unplug)(unsigned int span))
{
	const unsigned int span = FIRST_SPAN + await_busy_victim() % 2;

	dawdle(200);
	if (stage->over)
		return;
	pthread_rwlock_wrlock(&stage->spans);
	unplug(span);
	return_span(span);
	pthread_rwlock_unlock(&stage->spans);
	tally(TALLY_REMOVALS);
	dawdle(3 * RESPITE);
}

static void unplug_with_notice(unsigned int span)
{
	cable("unplug %u", span);
}

/*
 * The same with one more link, which has missed DAHDI's notice and loses its channel without one.
 * Nobody deletes that meanwhile, since DAHDI does not guard a close at that instant.
 */
static void unplug_by_surprise(unsigned int span)
{
	const int channel = open_channel(channel_at(span, LATE_TIMESLOT));
	const pid_t removal = start_removal(span);
	struct mtp2_config config;
	int result;

	mtp2_config_defaults(&config);
	swallow_removal_notice(channel);
	result = allow(module_new_link(&module, "late", channel, &config), ENOTTY);
	await_child(removal);
	let_go(channel);
	if (!result) {
		assert_int_equal(module_delete_link(&module, "late"), 0);
		tally(TALLY_SURPRISES);
	}
}

void remove_span(UNUSED unsigned int copy)
{
	remove_and_return(unplug_with_notice);
}

void remove_span_by_surprise(UNUSED unsigned int copy)
{
	remove_and_return(unplug_by_surprise);
}

/* It goes as soon as the last owner has closed its descriptor, with MSUs on the line. */
void reload_module(UNUSED unsigned int copy)
{
	char path[PATH_MAX];
	int file;

	snprintf(path, sizeof(path), "%s/kbuild/module/dahdi_mtp2.ko", getenv("BUILD"));
	file = keep(open(path, O_RDONLY));
	await_busy_victim();
	dawdle(100);
	stage->unloading = true;
	while (allow(or_errno(syscall(SYS_delete_module, "dahdi_mtp2", O_NONBLOCK)), EWOULDBLOCK))
		dawdle(1);
	assert_int_equal(syscall(SYS_finit_module, file, "", 0), 0);
	stage->loads++;
	stage->unloading = false;
	let_go(file);
	tally(TALLY_UNLOADS);
}
