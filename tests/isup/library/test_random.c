// SPDX-License-Identifier: GPL-2.0-or-later
/* Two ends under a seeded storm of calls, crossings, blocks, resets and lost messages. */
#include "bench.h"
#include "tests/lib/shelf.h"

#define CICS_END 15 /* CIC 0 and the gap are not circuits */
#define GAP 8
#define FLIGHT_MAX 4096
#define EVENTS_PER_ROUND 1000

struct packet {
	size_t length;
	uint8_t octets[ISUP_WIRE_MAX];
};

/* What a program would know from its callbacks alone. */
struct line {
	isup_call_id call;
	uint64_t tag;
	enum isup_bearer bearer;
	enum isup_echo_device echo;
	uint32_t conditions;
};

static struct end {
	struct isup_relation *relation;
	struct isup_trunk *trunk;
	struct line lines[CICS_END];
	struct packet flight[FLIGHT_MAX]; /* on their way to this end */
	unsigned int head, tail;
	bool answer_all;
	struct isup_trunk_config config;
	struct shelved shelf[CICS_END];
} ends[2];

static uint64_t seed, tags, all_sent;
static isup_time now;
static unsigned int loss_per_1000, damage_per_1000, lost;

#define for_each_cic(cic) for (uint16_t(cic) = 1; (cic) < CICS_END; (cic) += 1 + ((cic) + 1 == GAP))

static unsigned int pick(unsigned int count)
{
	seed = seed * UINT64_C(6364136223846793005) + UINT64_C(1442695040888963407);
	return (seed >> 33) % count;
}

static uint16_t pick_cic(void)
{
	const uint16_t cic = 1 + pick(CICS_END - 2);

	return cic + (cic >= GAP);
}

static struct end *other(const struct end *end)
{
	return &ends[end == ends];
}

static void on_send(void *user, uint16_t cic, const uint8_t *octets, size_t length)
{
	struct end *to = other(user);
	struct packet *packet = &to->flight[to->tail % FLIGHT_MAX];

	(void)cic;
	digest_add(&all_sent, &now, sizeof(now));
	digest_add(&all_sent, octets, length);
	if (pick(1000) < loss_per_1000) {
		lost++;
		return;
	}
	assert_true(++to->tail - to->head < FLIGHT_MAX);
	packet->length = length;
	memcpy(packet->octets, octets, length);
	if (pick(1000) < damage_per_1000) {
		packet->octets[pick(length)] ^= 1 << pick(8);
		packet->length -= pick(4) ? 0 : pick(length);
	}
}

static struct line *line_of(struct end *end, isup_call_id call)
{
	for_each_cic(cic)
		if (end->lines[cic].call == call)
			return &end->lines[cic];
	fail_msg("an event for a call that does not exist");
	return end->lines;
}

static void occupy(struct end *end, uint16_t cic, isup_call_id call, uint64_t tag)
{
	assert_true(!end->lines[cic].call);
	end->lines[cic].call = call;
	end->lines[cic].tag = tag;
}

static void release(struct end *end, struct line *line)
{
	const isup_call_id call = line->call;

	line->call = 0;
	if (call)
		OK(isup_call_release(end->relation, call, ISUP_CAUSE_NORMAL_CLEARING, now));
}

static void act(struct end *end);

static void on_event(void *user, const struct isup_event *event)
{
	struct end *end = user;

	if (event->type == ISUP_EVENT_INCOMING) {
		occupy(end, event->cic, event->call, ++tags);
		OK(isup_call_accept(end->relation, event->call, tags, pick(4), now));
	} else {
		struct line *line = line_of(end, event->call);

		assert_true(line->tag == event->tag);
		if (event->type == ISUP_EVENT_RELEASED || event->type == ISUP_EVENT_REPEATED)
			line->call = 0;
		if (event->type == ISUP_EVENT_REPEATED)
			occupy(end, event->cic, event->call, event->tag);
	}
	if (end->answer_all)
		isup_call_answer(end->relation, event->call, now);
	else if (!pick(4))
		act(end);
}

static void on_alert(void *user, const struct isup_alert *alert)
{
	struct end *end = user;
	const uint32_t bit = isup_alert_spec(alert->type)->condition << alert->type;

	for (uint16_t cic = alert->cic; cic <= alert->last_cic && cic < CICS_END; cic++)
		end->lines[cic].conditions =
			(end->lines[cic].conditions & ~bit) | !alert->cleared * bit;
}

static void on_bearer(void *user, uint16_t cic, enum isup_bearer bearer)
{
	((struct end *)user)->lines[cic].bearer = bearer;
}

static void on_echo(void *user, uint16_t cic, enum isup_echo_device device)
{
	((struct end *)user)->lines[cic].echo = device;
}

static void on_changing(void *user, uint16_t cic)
{
	((struct end *)user)->shelf[cic].stale = true;
}

static bool deliver_one(struct end *end)
{
	struct packet packet;

	if (end->head == end->tail)
		return false;
	packet = end->flight[end->head++ % FLIGHT_MAX];
	isup_relation_receive(end->relation, packet.octets, packet.length, now);
	return true;
}

static void return_tone(struct end *end, uint16_t cic)
{
	if (end->lines[cic].bearer == ISUP_BEARER_CHECK_TONE &&
	    other(end)->lines[cic].bearer == ISUP_BEARER_LOOP)
		isup_tone_returned(end->relation, cic, now);
}

static void deliver_all(void)
{
	while (deliver_one(&ends[0]) || deliver_one(&ends[1]))
		;
}

static void advance(isup_time duration)
{
	now += duration;
	isup_expire(ends[0].relation, now);
	isup_expire(ends[1].relation, now);
}

static enum isup_result place(struct end *end, const char *iam)
{
	const struct isup_call_options options = { .size = sizeof(options), .tag = ++tags };
	struct isup_call_info info = { .size = sizeof(info) };
	isup_call_id call;
	const enum isup_result result =
		isup_call_place(end->trunk, message(iam), &options, now, &call);

	if (!result) {
		OK(isup_call_info(end->relation, call, &info));
		occupy(end, info.cic, call, options.tag);
	}
	return result;
}

static void supervise(struct end *end)
{
	uint16_t cics[6];
	const size_t count = pick(2) ? 1 : 1 + pick(COUNT(cics));
	const unsigned int choice = pick(16);

	for (size_t i = 0; i < count; i++)
		cics[i] = pick_cic();
	if (choice < 2)
		OK(isup_block(end->relation, choice, cics, count, now));
	else if (choice < 14)
		OK(isup_unblock(end->relation, choice % 2, cics, count, now));
	else if (choice < 15)
		OK(isup_reset(end->relation, cics, count, now));
	else
		isup_check(end->relation, cics[0], now);
}

/* Something that a user might do, whether or not the state of the call allows it. */
static void act(struct end *end)
{
	static const char *const messages[] = { ACM,	     ACM,	  ANM,	       ANM,
						CPG,	     SAM_56,	  USER_SUS,    USER_RES,
						NETWORK_SUS, NETWORK_RES, "03 0100 00" };
	struct line *line = &end->lines[pick_cic()];
	const unsigned int choice = pick(16);

	if (choice < 3)
		place(end,
		      choice ? IAM :
			       IAM_AND("0a 03 0413 21 08 01 80 20 02 0441 f4 01 00 39 02 f494"));
	else if (choice < 10)
		isup_call_send(end->relation, line->call, message(messages[pick(COUNT(messages))]),
			       now);
	else if (choice < 14)
		release(end, line);
	else
		supervise(end);
}

/* MTP delays a message by far less than any timer: so long waits come with nothing in flight. */
static void random_event(void)
{
	struct end *end = &ends[pick(2)];
	const unsigned int choice = pick(100);

	if (choice < 50) {
		deliver_one(end);
	} else if (choice < 85) {
		act(end);
	} else if (choice < 95) {
		return_tone(end, pick_cic());
	} else if (choice < 99) {
		advance(MS(pick(20)));
	} else {
		deliver_all();
		advance(MS(pick(pick(10) ? 3000 : 70000)));
	}
}

/* Lets every procedure run to its end, with nothing lost. */
static void settle(bool hang_up)
{
	for (int turns = 0;; turns++) {
		isup_time next;

		for (int pass = 0; pass < 2; pass++) {
			deliver_all();
			for_each_cic(cic) {
				return_tone(&ends[0], cic);
				return_tone(&ends[1], cic);
				for (size_t i = 0; hang_up && i < COUNT(ends); i++)
					release(&ends[i], &ends[i].lines[cic]);
			}
		}
		deliver_all();
		next = isup_next_deadline(ends[0].relation);
		if (isup_next_deadline(ends[1].relation) < next)
			next = isup_next_deadline(ends[1].relation);
		if (next == ISUP_NEVER)
			return;
		assert_true(turns < 1000);
		advance(next - now);
	}
}

static struct isup_circuit_info info_at(const struct end *end, uint16_t cic)
{
	struct isup_circuit_info info = { .size = sizeof(info) };

	OK(isup_circuit_info(end->relation, cic, &info));
	return info;
}

static void check_agreement(const struct end *end, enum isup_circuit_state state)
{
	for_each_cic(cic) {
		const struct isup_circuit_info near = info_at(end, cic),
					       far = info_at(other(end), cic);
		const struct line *line = &end->lines[cic];

		assert_int_equal(near.state, state);
		assert_true(near.call == line->call);
		assert_true(state == ISUP_CIRCUIT_IDLE ? !line->echo :
							 near.outgoing != far.outgoing);
		assert_int_equal(line->bearer, ISUP_BEARER_NORMAL);
		assert_memory_equal(near.remotely_blocked, far.locally_blocked,
				    sizeof(far.locally_blocked));
		assert_int_equal(line->conditions,
				 far.locally_blocked[ISUP_MAINTENANCE]
						 << ISUP_ALERT_REMOTE_MAINTENANCE_BLOCK |
					 far.locally_blocked[ISUP_HARDWARE]
						 << ISUP_ALERT_REMOTE_HARDWARE_BLOCK);
	}
}

/* No reset is made: the procedures alone must have brought the two ends together. */
static void hang_up_and_compare(void)
{
	loss_per_1000 = damage_per_1000 = 0;
	ends[0].answer_all = ends[1].answer_all = true;
	settle(true);
	check_agreement(&ends[0], ISUP_CIRCUIT_IDLE);
	check_agreement(&ends[1], ISUP_CIRCUIT_IDLE);
}

static void every_circuit_carries_a_call(void)
{
	for_each_cic(cic) {
		for (int i = 0; i < 4; i++)
			OK(isup_unblock(ends[i / 2].relation, i % 2, &cic, 1, now));
	}
	settle(false);
	for_each_cic(cic) {
		OK(place(&ends[cic % 2], IAM));
		settle(false);
	}
	assert_int_equal(place(&ends[0], IAM), ISUP_ERR_NO_CIRCUIT);
	check_agreement(&ends[0], ISUP_CIRCUIT_ANSWERED);
	check_agreement(&ends[1], ISUP_CIRCUIT_ANSWERED);
}

static void build_relation(struct end *end)
{
	const struct isup_relation_config relation = {
		.size = sizeof(relation),
		.own_point_code = end == ends,
		.far_point_code = end != ends,
		.user = end,
		.send = on_send,
		.event = on_event,
		.alert = on_alert,
		.bearer = on_bearer,
		.echo_control = on_echo,
		.changing = on_changing,
	};

	OK(isup_relation_new(&relation, &end->relation));
	OK(isup_trunk_new(end->relation, &end->config, &end->trunk));
	for_each_cic(cic)
		OK(isup_circuit_add(end->trunk, cic));
}

/* Only what the relation has reported as changing is saved afresh. */
static void restart(struct end *end)
{
	for_each_cic(cic) {
		struct shelved *saved = &end->shelf[cic];

		if (saved->stale)
			OK(isup_circuit_save(end->relation, cic, saved->octets,
					     sizeof(saved->octets), &saved->length));
	}
	isup_relation_free(end->relation);
	build_relation(end);
	for_each_cic(cic) {
		struct line *line = &end->lines[cic];
		const struct line before = *line;

		*line = (struct line){ .tag = before.tag };
		OK(isup_circuit_restore(end->relation, cic, end->shelf[cic].octets,
					end->shelf[cic].length, now));
		end->shelf[cic].stale = false;
		line->call = info_at(end, cic).call;
		assert_true(!line->call == !before.call && line->bearer == before.bearer &&
			    line->echo == before.echo && line->conditions == before.conditions);
	}
	isup_resume(end->relation, now);
}

static void start_end(struct end *end, enum isup_profile profile)
{
	/* Both hunt the same way, for the sake of dual seizures. */
	const struct isup_trunk_config trunk = {
		.size = sizeof(trunk),
		.profile = profile,
		.hunting =
			profile == ISUP_PROFILE_ITU ? ISUP_HUNT_LONGEST_IDLE : ISUP_HUNT_ASCENDING,
		.echo = ISUP_ECHO_REQUIRED,
		.continuity_percent = 10,
	};

	isup_relation_free(end->relation);
	memset(end, 0, sizeof(*end));
	end->config = trunk;
	build_relation(end);
}

/* SEED in the environment gives another run. */
static void start_pair(enum isup_profile profile)
{
	const char *chosen = getenv("SEED");

	seed = chosen ? strtoull(chosen, NULL, 0) : 767;
	lost = loss_per_1000 = damage_per_1000 = 0;
	start_end(&ends[0], profile);
	start_end(&ends[1], profile);
	isup_resume(ends[0].relation, now);
	isup_resume(ends[1].relation, now);
}

static uint64_t total(enum isup_counter counter)
{
	return isup_relation_counter(ends[0].relation, counter) +
	       isup_relation_counter(ends[1].relation, counter);
}

static void storm(enum isup_profile profile, unsigned int events)
{
	start_pair(profile);
	for (unsigned int round = 0; round < events / EVENTS_PER_ROUND; round++) {
		ends[0].answer_all = ends[1].answer_all = false;
		loss_per_1000 = 25 * (round % 4);
		for (int i = 0; i < EVENTS_PER_ROUND; i++)
			random_event();
		hang_up_and_compare();
	}
	every_circuit_carries_a_call();
	printf("# %u events: %ju calls, %ju dual seizures, %ju repeats, %ju resets, %u lost\n",
	       events, (uintmax_t)total(ISUP_COUNT_CALLS_OUT),
	       (uintmax_t)total(ISUP_COUNT_DUAL_SEIZURES),
	       (uintmax_t)total(ISUP_COUNT_REPEAT_ATTEMPTS),
	       (uintmax_t)total(ISUP_COUNT_RESETS_SENT), lost);
	assert_true(total(ISUP_COUNT_DUAL_SEIZURES) && total(ISUP_COUNT_CONTINUITY_FAILURES) &&
		    total(ISUP_COUNT_TIMEOUTS) && lost);
	assert_int_equal(total(ISUP_COUNT_MESSAGES_NOT_KEPT), 0);
}

TEST(after_a_million_random_events_both_ends_agree_and_every_circuit_carries_a_call)
{
	storm(ISUP_PROFILE_Q767, 1000000);
}

TEST(so_it_is_on_the_itu_profile_with_the_other_hunting_method)
{
	storm(ISUP_PROFILE_ITU, 250000);
}

TEST(after_damaged_messages_one_reset_brings_the_two_ends_together)
{
	for (enum isup_profile profile = ISUP_PROFILE_Q767; profile <= ISUP_PROFILE_ITU;
	     profile++) {
		start_pair(profile);
		damage_per_1000 = 200;
		for (int i = 0; i < 150000; i++)
			random_event();
		assert_true(total(ISUP_COUNT_FORMAT_ERRORS) > 0);
		damage_per_1000 = 0;
		ends[0].answer_all = ends[1].answer_all = true;
		deliver_all();
		for_each_cic(cic)
			OK(isup_reset(ends[0].relation, &cic, 1, now));
		hang_up_and_compare();
		every_circuit_carries_a_call();
	}
}

/* The order of hunting and the share of checks are made to depend on nothing that is not saved. */
static uint64_t sent_in_a_storm(unsigned int events_between_restarts)
{
	now = 0;
	start_pair(ISUP_PROFILE_ITU);
	for (size_t i = 0; i < COUNT(ends); i++) {
		ends[i].config.hunting = ISUP_HUNT_ASCENDING;
		ends[i].config.continuity_percent = 100 * i;
		OK(isup_trunk_configure(ends[i].trunk, &ends[i].config));
	}
	all_sent = 0;
	loss_per_1000 = 30;
	for (unsigned int i = 1; i <= 60000; i++) {
		random_event();
		if (events_between_restarts && i % events_between_restarts == 0)
			restart(&ends[i % 2]);
	}
	hang_up_and_compare();
	return all_sent;
}

TEST(ends_that_are_saved_and_restored_send_the_same_octets_at_the_same_times)
{
	assert_true(sent_in_a_storm(0) == sent_in_a_storm(7));
}

int main(void)
{
	return RUN_TESTS();
}
