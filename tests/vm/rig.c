// SPDX-License-Identifier: GPL-2.0-or-later
/* Spans, channels and links for the module's tests. */
#include "tests/vm/rig.h"

#include <fcntl.h>
#include <poll.h>
#include <string.h>
#include <sys/ioctl.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <time.h>
#include <unistd.h>

#define DESCRIPTORS_MAX 1024

struct module module;

static bool kept[DESCRIPTORS_MAX];

int keep(int descriptor)
{
	assert_in_range(descriptor, 0, DESCRIPTORS_MAX - 1);
	kept[descriptor] = true;
	return descriptor;
}

void let_go(int descriptor)
{
	kept[descriptor] = false;
	close(descriptor);
}

usec_t now(void)
{
	struct timespec time;

	clock_gettime(CLOCK_MONOTONIC, &time);
	return SECONDS(time.tv_sec) + time.tv_nsec / 1000;
}

long wake_ups(void)
{
	struct rusage usage;

	getrusage(RUSAGE_SELF, &usage);
	return usage.ru_nvcsw;
}

void cable(const char *format, ...)
{
	const int control = open("/proc/dahdi_cable", O_WRONLY);
	va_list arguments;

	va_start(arguments, format);
	assert_true(vdprintf(control, format, arguments) > 0);
	va_end(arguments);
	close(control);
}

usec_t cable_tick(void)
{
	const int parameter = keep(open("/sys/module/dahdi_cable/parameters/tick_us", O_RDONLY));
	char text[16] = "";

	assert_true(read(parameter, text, sizeof(text) - 1) > 0);
	let_go(parameter);
	return strtoul(text, NULL, 10);
}

pid_t start_removal(unsigned int span)
{
	const pid_t child = fork();

	if (child)
		return child;
	closefrom(STDERR_FILENO + 1);
	cable("unplug %u", span);
	_exit(EXIT_SUCCESS);
}

void swallow_removal_notice(int channel)
{
	for (int event = 0; event != DAHDI_EVENT_REMOVED;) {
		assert_true(await(channel, POLLPRI, PATIENCE_MS));
		assert_int_equal(ioctl(channel, DAHDI_GETEVENT, &event), 0);
	}
}

void await_child(pid_t child)
{
	int status;

	assert_int_equal(waitpid(child, &status, 0), child);
	assert_int_equal(status, 0);
}

int channel_at(unsigned int span, unsigned int timeslot)
{
	return (span - 1) * TIMESLOTS + timeslot;
}

void configure_channel(int channel, int signalling, int master)
{
	struct dahdi_chanconfig config = { .chan = channel,
					   .sigtype = signalling,
					   .master = master };
	const int control = open("/dev/dahdi/ctl", O_RDWR);

	assert_int_equal(ioctl(control, DAHDI_CHANCONFIG, &config), 0);
	close(control);
}

static void clear_span(unsigned int span)
{
	for (unsigned int timeslot = 1; timeslot <= TIMESLOTS; timeslot++)
		configure_channel(channel_at(span, timeslot), DAHDI_SIG_CLEAR, 0);
}

void return_span(unsigned int span)
{
	cable("plug %u", span);
	clear_span(span);
}

int open_channel(int channel)
{
	const int descriptor = keep(open("/dev/dahdi/channel", O_RDWR));

	assert_int_equal(ioctl(descriptor, DAHDI_SPECIFY, &channel), 0);
	return descriptor;
}

int force_delete(const char *name)
{
	struct nl_msg *request = module_request(&module, DAHDI_MTP2_CMD_DELETE, name);

	nla_put_flag(request, DAHDI_MTP2_A_FORCE);
	return module_ask(&module, request, NULL, NULL);
}

static void note_name(struct nlattr *const *attributes, void *name)
{
	nla_strlcpy(name, attributes[DAHDI_MTP2_A_NAME], DAHDI_MTP2_NAME_SIZE);
}

static void delete_all_links(void)
{
	char name[DAHDI_MTP2_NAME_SIZE];

	do {
		name[0] = '\0';
		module_ask(&module, module_request(&module, DAHDI_MTP2_CMD_GET, NULL), note_name,
			   name);
	} while (name[0] && !force_delete(name));
}

void rig_begin(void)
{
	struct error error;

	if (!module.socket && !module_open(&module, &error))
		fail_msg("%s", error.text);
	for (int descriptor = 0; descriptor < DESCRIPTORS_MAX; descriptor++)
		if (kept[descriptor])
			let_go(descriptor);
	delete_all_links();
	for (unsigned int span = 1; span <= SPANS; span++) {
		char path[64];

		snprintf(path, sizeof(path), "/proc/dahdi/%u", span);
		if (access(path, F_OK))
			cable("plug %u", span);
		cable("cut %u 0", span);
		cable("stop %u 0", span);
		cable("revive %u %u", span, SIGNALLING);
		clear_span(span);
	}
}

void make_link_with(const char *name, int channel, const struct mtp2_config *config)
{
	const int descriptor = open_channel(channel);

	if (module_new_link(&module, name, descriptor, config))
		fail_msg("%s", module.complaint);
	let_go(descriptor);
}

void make_link(const char *name, int channel)
{
	struct mtp2_config config;

	mtp2_config_defaults(&config);
	make_link_with(name, channel, &config);
}

int try_attach(int device, const char *name)
{
	struct dahdi_mtp2_attach request = { 0 };

	snprintf(request.name, sizeof(request.name), "%s", name);
	return ioctl(device, DAHDI_MTP2_ATTACH, &request);
}

void attach(struct end *end, const char *name)
{
	*end = (struct end){ .device = keep(open(DAHDI_MTP2_DEVICE, O_RDWR | O_NONBLOCK)) };
	snprintf(end->name, sizeof(end->name), "%s", name);
	assert_int_equal(try_attach(end->device, name), 0);
}

void command(const struct end *end, enum mtp2_command what)
{
	assert_int_equal(module_command(&module, end->name, what, 0), 0);
}

struct mtp2_status status_of(const char *name)
{
	struct mtp2_status status;

	assert_int_equal(module_get_status(&module, name, &status), 0);
	return status;
}

void start(const struct end *end)
{
	command(end, MTP2_COMMAND_EMERGENCY);
	command(end, MTP2_COMMAND_START);
}

void connect_links(struct end *a, struct end *b)
{
	attach(a, "a");
	attach(b, "b");
	start(a);
	start(b);
	expect(a, MTP2_IN_SERVICE);
	expect(b, MTP2_IN_SERVICE);
}

void connect_pair(struct end *a, struct end *b, unsigned int timeslot)
{
	make_link("a", channel_at(1, timeslot));
	make_link("b", channel_at(2, timeslot));
	connect_links(a, b);
}
