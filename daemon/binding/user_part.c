// SPDX-License-Identifier: GPL-2.0-or-later
/* Runs an engine's relation for each far exchange, on MTP3's primitives and the node's clock. */
#include <stdlib.h>
#include <string.h>

#include "binding/binding.h"

/* The user part in one network. It is bound only where there is a trunk. */
struct user_part {
	struct mtp3_user user;
	const struct engine *engine;
	struct exchange *exchange;
	struct relation **by_point_code;
};

struct instance {
	const struct engine *engine;
	struct user_part *parts; /* like the networks */
	size_t part_count;
	struct binding *bindings; /* like the trunks */
	struct relation *relations;
	size_t relation_count;
};

/* From the engine. */

/* What MTP3 cannot send is lost, as it might be further on: the timers see to it. */
static void transmit(void *user, uint16_t cic, const uint8_t *octets, size_t length)
{
	const struct relation *relation = user;
	const struct mtp3_transfer transfer = {
		.dpc = relation->far_end,
		.sls = cic % MTP3_SLS_COUNT,
		.data = octets,
		.length = length,
	};

	mtp3_send(relation->user, &transfer);
}

static void take_alert(void *user, const struct isup_alert *alert)
{
	const struct relation *relation = user;

	exchange_alert(relation->exchange, alert->trunk_user, relation->far_end, alert);
}

static void set_bearer(void *user, uint16_t cic, enum isup_bearer bearer)
{
	circuit_test(((struct relation *)user)->by_cic[cic], bearer);
}

static void set_echo_device(void *user, uint16_t cic, enum isup_echo_device device)
{
	circuit_include_echo_device(((struct relation *)user)->by_cic[cic], device);
}

static void wake(void *user, isup_time deadline)
{
	timer_start_at(&((struct relation *)user)->timer, deadline);
}

static void expired(struct timer *timer)
{
	const struct relation *relation = container_of(timer, struct relation, timer);

	relation->engine->expire(relation->handle, timer->clock->now);
}

/* From MTP3. */

static struct relation *relation_to(struct mtp3_user *user, point_code_t far_end)
{
	return container_of(user, struct user_part, user)->by_point_code[far_end];
}

static void transfer_indication(struct mtp3_user *user, const struct mtp3_transfer *transfer)
{
	const struct user_part *part = container_of(user, struct user_part, user);
	struct exchange *exchange = part->exchange;
	struct relation *relation = relation_to(user, transfer->opc);
	const int stray = relation ? -1 : part->engine->cic_of(transfer);

	if (relation) {
		relation->engine->receive(relation->handle, transfer, relation_now(relation));
		exchange_circuits_changed(exchange);
	} else if (stray >= 0) {
		const struct isup_alert alert = { .type = ISUP_ALERT_UNKNOWN_CIRCUIT,
						  .cic = stray,
						  .last_cic = stray };

		exchange_alert(exchange, NULL, transfer->opc, &alert);
	}
}

static void pause_indication(struct mtp3_user *user, point_code_t destination)
{
	struct relation *relation = relation_to(user, destination);

	if (!relation)
		return;
	relation->cut_off = true;
	relation->engine->pause(relation->handle);
}

static void resume_indication(struct mtp3_user *user, point_code_t destination)
{
	struct relation *relation = relation_to(user, destination);

	if (!relation)
		return;
	legs_catch_up(relation);
	relation->engine->resume(relation->handle, relation_now(relation));
}

static void status_indication(struct mtp3_user *user, point_code_t destination,
			      enum mtp3_status status)
{
	struct relation *relation = relation_to(user, destination);

	if (relation && status == MTP3_CONGESTED)
		relation->engine->congested(relation->handle, relation_now(relation));
}

/* Building. */

static bool succeeded(enum isup_result result, struct error *error)
{
	return !result || refuse(error, "%s", isup_strerror(result));
}

static bool bind_part(struct user_part *part, struct exchange *exchange,
		      struct mtp3_network *network, struct error *error)
{
	static const struct mtp3_user_ops ops = {
		.transfer = transfer_indication,
		.pause = pause_indication,
		.resume = resume_indication,
		.status = status_indication,
	};

	part->exchange = exchange;
	part->by_point_code = xcalloc(POINT_CODE_MAX + 1, sizeof(void *));
	return mtp3_bind(network, &part->user, part->engine->service, &ops, error);
}

static bool add_relation(struct instance *instance, struct user_part *part,
			 const struct trunk_section *trunk, struct error *error)
{
	struct relation *relation = &instance->relations[instance->relation_count++];
	const struct isup_relation_config config = {
		.size = sizeof(config),
		.own_point_code = trunk->network->point_code,
		.far_point_code = trunk->destination,
		.user = relation,
		.send = transmit,
		.event = legs_take_event,
		.alert = take_alert,
		.bearer = set_bearer,
		.echo_control = set_echo_device,
		.wake = wake,
	};

	relation->engine = part->engine;
	relation->exchange = part->exchange;
	relation->user = &part->user;
	relation->far_end = trunk->destination;
	timer_init(&relation->timer, part->exchange->host.clock, expired);
	part->by_point_code[trunk->destination] = relation;
	return succeeded(part->engine->relation_new(&config, &relation->handle), error);
}

static bool add_circuits(const struct binding *binding, struct trunk *trunk, struct error *error)
{
	struct relation *relation = binding->relation;
	const size_t limit = trunk->circuits[trunk_size(trunk) - 1].cic + 1;

	if (limit > relation->cic_limit) {
		relation->by_cic = xreallocarray(relation->by_cic, limit, sizeof(void *));
		memset(relation->by_cic + relation->cic_limit, 0,
		       (limit - relation->cic_limit) * sizeof(void *));
		relation->cic_limit = limit;
	}
	for (size_t i = 0; i < trunk_size(trunk); i++) {
		struct circuit *circuit = &trunk->circuits[i];

		relation->by_cic[circuit->cic] = circuit;
		if (!succeeded(relation->engine->circuit_add(binding->handle, circuit->cic), error))
			return false;
	}
	return true;
}

static bool add_trunk(struct binding *binding, struct trunk *trunk, struct error *error)
{
	const struct engine *engine = binding->relation->engine;
	const struct trunk_section *section = trunk->config;
	const struct isup_trunk_config config = {
		.size = sizeof(config),
		.profile = section->profile,
		.hunting = section->hunting,
		.echo = section->echo,
		.location = section->location,
		.continuity_percent = section->continuity_percent,
		.satellite = section->satellite,
		.user = trunk,
	};

	trunk->ops = &legs_trunk_ops;
	trunk->protocol = binding;
	if (!succeeded(engine->trunk_new(binding->relation->handle, &config, &binding->handle),
		       error))
		return false;
	engine->trunk_adjust(binding->handle, section);
	return add_circuits(binding, trunk, error);
}

static bool take_trunk(struct instance *instance, struct trunk *trunk,
		       struct mtp3_network *const *networks, struct error *error)
{
	const struct trunk_section *section = trunk->config;
	const size_t network = section->network->section.index;
	struct binding *binding = &instance->bindings[section->section.index];
	struct user_part *part = &instance->parts[network];

	part->engine = instance->engine;
	if (!part->exchange && !bind_part(part, trunk->exchange, networks[network], error))
		return false;
	if (!part->by_point_code[section->destination] &&
	    !add_relation(instance, part, section, error))
		return false;
	binding->relation = part->by_point_code[section->destination];
	return add_trunk(binding, trunk, error);
}

void binding_close(void *opened)
{
	struct instance *instance = opened;

	for (size_t i = 0; i < instance->part_count; i++) {
		mtp3_unbind(&instance->parts[i].user);
		free(instance->parts[i].by_point_code);
	}
	for (size_t i = 0; i < instance->relation_count; i++) {
		timer_stop(&instance->relations[i].timer);
		instance->engine->relation_free(instance->relations[i].handle);
		free(instance->relations[i].by_cic);
	}
	free(instance->relations);
	free(instance->bindings);
	free(instance->parts);
	free(instance);
}

void *binding_open(const struct engine *engine, struct exchange *exchange,
		   struct mtp3_network *const *networks, struct error *error)
{
	struct instance *instance = xcalloc(1, sizeof(*instance));

	instance->engine = engine;
	instance->part_count = exchange->host.config->counts[SECTION_NETWORK];
	instance->parts = xcalloc(instance->part_count, sizeof(*instance->parts));
	instance->bindings = xcalloc(exchange->trunk_count, sizeof(*instance->bindings));
	instance->relations = xcalloc(exchange->trunk_count, sizeof(*instance->relations));
	for (size_t i = 0; i < exchange->trunk_count; i++) {
		struct trunk *trunk = &exchange->trunks[i];
		struct error cause;

		if (trunk->config->protocol == engine->protocol &&
		    !take_trunk(instance, trunk, networks, &cause)) {
			error_set(error, "trunk %s: %s", trunk->party.name, cause.text);
			binding_close(instance);
			return NULL;
		}
	}
	return instance;
}
