// SPDX-License-Identifier: GPL-2.0-or-later
/* The nodes, wires and clock of a simulation. */
#include "sim.h"

#include <stdlib.h>

#include "base/parse.h"
#include "ledger.h"

#define NOISE_ONE_IN 100 /* octets */

struct sim sim;

static char letter(point_code_t point_code)
{
	return point_code >= A && point_code <= F ? 'A' + point_code - A : '?';
}

uint32_t sim_random(uint32_t limit)
{
	/* Knuth's MMIX generator. */
	sim.random = sim.random * 6364136223846793005ULL + 1442695040888963407ULL;
	return (sim.random >> 32) % limit;
}

static void write_log(UNUSED struct log *log, const struct log_line *line)
{
	fprintf(sim.log_file, "%s %s: %s\n", line->kind, line->name, line->text);
	if (getenv("LOG"))
		printf("# %.3f %s %s: %s\n", sim.clock.now / 1e6, line->kind, line->name,
		       line->text);
}

size_t logged(const char *text)
{
	size_t count = 0;

	fflush(sim.log_file);
	for (const char *at = sim.log_text; (at = strstr(at, text)); at++)
		count++;
	return count;
}

static void sim_free(void)
{
	for (size_t i = 0; i < sim.node_count; i++)
		mtp3_network_free(sim.nodes[i].network);
	for (size_t i = 0; i < sim.end_count; i++)
		sim.ends[i].soft->level2.ops->close(&sim.ends[i].soft->level2);
	for (size_t i = 0; i < sim.end_count; i++)
		free(sim.ends[i].script);
	if (sim.log_file)
		fclose(sim.log_file);
	free(sim.log_text);
}

void sim_begin(void)
{
	const char *level = getenv("LOG");
	sim_free();
	memset(&sim, 0, sizeof(sim));
	sim.log = (struct log){ .level = LEVEL_INFO, .write = write_log };
	if (level && !strcmp(level, "debug"))
		sim.log.level = LEVEL_DEBUG;
	sim.log_file = open_memstream(&sim.log_text, &sim.log_length);
	ledger_begin();
}

#define note(text, ...) snprintf((text) + strlen(text), sizeof(text) - strlen(text), __VA_ARGS__)

static struct node *node_of(struct mtp3_user *isup)
{
	return container_of(isup, struct node, isup);
}

static void isup_transfer(struct mtp3_user *user, const struct mtp3_transfer *transfer)
{
	char hex[2 * MTP3_DATA_MAX + 1];

	hex_format(hex, transfer->data, transfer->length);
	note(node_of(user)->told, "from %c sls %u %s; ", letter(transfer->opc), transfer->sls, hex);
}

static void isup_pause(struct mtp3_user *user, point_code_t destination)
{
	note(node_of(user)->told, "pause %c; ", letter(destination));
}

static void isup_resume(struct mtp3_user *user, point_code_t destination)
{
	note(node_of(user)->told, "resume %c; ", letter(destination));
}

static void isup_status(struct mtp3_user *user, point_code_t destination, enum mtp3_status status)
{
	note(node_of(user)->told, "%s %c; ", mtp3_status_names[status], letter(destination));
}

static void isup_restart_begins(struct mtp3_user *user)
{
	note(node_of(user)->told, "restart begins; ");
}

static void isup_restart_ends(struct mtp3_user *user)
{
	note(node_of(user)->told, "restart ends; ");
}

static void tester_transfer(struct mtp3_user *user, const struct mtp3_transfer *transfer)
{
	assert_int_equal(transfer->dpc, container_of(user, struct node, tester)->point_code);
	ledger_delivered(transfer->data);
}

static void link_changed(struct mtp3_observer *observer, struct mtp3_link *link)
{
	struct node *node = container_of(observer, struct node, observer);
	struct mtp3_link_status status;

	mtp3_link_status(link, &status);
	note(node->observed, "%s %s; ", status.name, mtp3_link_state_names[status.state]);
}

static void destination_changed(struct mtp3_observer *observer,
				struct mtp3_destination *destination)
{
	struct node *node = container_of(observer, struct node, observer);
	struct mtp3_destination_status status;

	mtp3_destination_status(destination, &status);
	note(node->observed, "%c %s; ", letter(status.point_code),
	     mtp3_route_state_names[status.state]);
	if (status.state == MTP3_UNAVAILABLE)
		ledger_route_lost(node, status.point_code);
}

struct node *node_with(const struct mtp3_network_config *config)
{
	static const struct mtp3_user_ops isup_ops = {
		.transfer = isup_transfer,
		.pause = isup_pause,
		.resume = isup_resume,
		.status = isup_status,
		.restart_begins = isup_restart_begins,
		.restart_ends = isup_restart_ends,
	};
	static const struct mtp3_user_ops tester_ops = { .transfer = tester_transfer };
	const char name[] = { letter(config->point_code), '\0' };
	struct node *node = &sim.nodes[sim.node_count++];
	struct mtp3_network_config named = *config;
	struct error error;

	named.name = name;
	node->point_code = config->point_code;
	node->network = mtp3_network_new(&named, &sim.clock, &sim.log);
	node->observer = (struct mtp3_observer){ link_changed, destination_changed };
	mtp3_observe(node->network, &node->observer);
	assert_true(mtp3_bind(node->network, &node->isup, MTP3_SI_ISUP, &isup_ops, &error));
	assert_true(mtp3_bind(node->network, &node->tester, MTP3_SI_TESTER, &tester_ops, &error));
	return node;
}

struct node *node_new(point_code_t point_code)
{
	return node_with(&(struct mtp3_network_config){ .point_code = point_code });
}

struct node *stp_new(point_code_t point_code)
{
	return node_with(
		&(struct mtp3_network_config){ .point_code = point_code, .transfer = true });
}

struct mtp3_linkset *linkset_to(struct node *node, point_code_t adjacent)
{
	const char name[] = { letter(node->point_code), letter(adjacent), '\0' };
	const struct mtp3_linkset_config config = { .name = name, .adjacent = adjacent };
	struct mtp3_linkset *linkset = mtp3_linkset_find(node->network, name);
	struct error error;

	if (!linkset)
		linkset = mtp3_linkset_add(node->network, &config, &error);
	assert_non_null(linkset);
	return linkset;
}

void add_route(struct node *node, point_code_t destination, point_code_t via, uint8_t priority)
{
	const struct mtp3_route_config config = { destination, linkset_to(node, via), priority };
	struct error error;

	assert_true(mtp3_route_add(node->network, &config, &error));
}

void end_attach(struct end *end, struct node *node, point_code_t adjacent, uint8_t slc)
{
	char name[16];
	const struct mtp3_link_config config = { .name = name, .slc = slc, .level2 = &end->tap };
	struct error error;

	snprintf(name, sizeof(name), "%c%c%u", letter(node->point_code), letter(adjacent), slc);
	end->node = node;
	end->point_code = node->point_code;
	end->slc = slc;
	ledger_tap(end);
	end->link = mtp3_link_add(linkset_to(node, adjacent), &config, &error);
	assert_non_null(end->link);
}

struct end *wire_from(struct node *node, point_code_t adjacent, uint8_t slc)
{
	struct end *ends = &sim.ends[sim.end_count];
	struct mtp2_config config;

	mtp2_config_defaults(&config);
	for (size_t i = 0; i < 2; i++, sim.end_count++) {
		soft_link_open(&ends[i].soft, &sim.clock, &config);
		ends[i].other = &ends[!i];
	}
	ends[1].point_code = adjacent;
	ends[1].slc = slc;
	end_attach(ends, node, adjacent, slc);
	return ends;
}

struct end *wire_nodes(struct node *a, struct node *b, uint8_t slc)
{
	struct end *end = wire_from(a, b->point_code, slc);

	end_attach(end->other, b, a->point_code, slc);
	return end;
}

void set_line(struct end *end, enum line line)
{
	if ((line == LINE_ALARM) != (end->line == LINE_ALARM))
		soft_link_set_alarm(end->soft, line == LINE_ALARM);
	end->line = line;
}

void cut(struct end *end)
{
	set_line(end, LINE_ALARM);
	set_line(end->other, LINE_ALARM);
}

void mend(struct end *end)
{
	set_line(end, LINE_GOOD);
	set_line(end->other, LINE_GOOD);
}

static void receive(struct end *end, size_t tick)
{
	const struct end *from = end->line == LINE_LOOP ? end : end->other;
	uint8_t octets[TICK_OCTETS];

	if (end->line == LINE_ALARM || end->line == LINE_DEAF)
		return;
	memcpy(octets, from->sent[(tick - end->delay) % DELAY_MAX], TICK_OCTETS);
	for (size_t i = 0; end->line != LINE_GOOD && i < TICK_OCTETS; i++) {
		if (end->line == LINE_ONES)
			octets[i] = UINT8_MAX;
		else if (end->line == LINE_RECORDED)
			octets[i] =
				end->recording[(tick * TICK_OCTETS + i) % end->recording_length];
		else if (end->line == LINE_NOISY && !sim_random(NOISE_ONE_IN))
			octets[i] ^= 1;
	}
	if (end->receive)
		end->receive(end, octets);
	else
		soft_link_receive(end->soft, octets, TICK_OCTETS);
}

static void transmit(struct end *end, size_t tick)
{
	if (end->transmit)
		end->transmit(end, end->sent[tick % DELAY_MAX]);
	else
		soft_link_transmit(end->soft, end->sent[tick % DELAY_MAX], TICK_OCTETS);
}

void run(usec_t duration)
{
	for (; duration > 0; duration -= TICK) {
		size_t tick = sim.clock.now / TICK;

		for (struct end *end = sim.ends; end < sim.ends + sim.end_count; end++)
			transmit(end, tick);
		for (struct end *end = sim.ends; end < sim.ends + sim.end_count; end++)
			receive(end, tick);
		clock_run_until(&sim.clock, sim.clock.now + TICK);
	}
}

struct mtp3_link_status link_status(const struct end *end)
{
	struct mtp3_link_status status;

	mtp3_link_status(end->link, &status);
	return status;
}

bool in_service(const struct end *end)
{
	return link_status(end).state == MTP3_LINK_IN_SERVICE;
}

uint64_t link_count(const struct end *end, enum mtp3_link_counter counter)
{
	return link_status(end).counters[counter];
}

uint64_t node_count(const struct node *node, enum mtp3_counter counter)
{
	return mtp3_network_counters(node->network)[counter];
}

struct mtp3_destination_status destination_status(const struct node *node, point_code_t point_code)
{
	struct mtp3_destination_status status = { 0 };
	const struct mtp3_destination *destination = NULL;

	while (status.point_code != point_code) {
		destination = mtp3_destination_next(node->network, destination);
		assert_non_null(destination);
		mtp3_destination_status(destination, &status);
	}
	return status;
}

static bool all_up(void)
{
	for (const struct end *end = sim.ends; end < sim.ends + sim.end_count; end++) {
		if (end->node && (!in_service(end) || mtp3_restarting(end->node->network)))
			return false;
	}
	return true;
}

void run_until_all_up(void)
{
	run_until(all_up(), MINUTES(1));
	run(SECONDS(2));
	for (size_t i = 0; i < sim.node_count; i++)
		sim.nodes[i].told[0] = sim.nodes[i].observed[0] = '\0';
}
