// SPDX-License-Identifier: GPL-2.0-or-later
/* Requests and waiting, the same in real and in simulated time. */
#include "cli/ss7test/rig.h"

#include "base/parse.h"
#include "cli/client.h"

#define REPLY_PATIENCE SECONDS(20)

void rig_deliver(struct rig *rig, enum point point, json_t *message)
{
	const char *method = json_string_value(json_object_get(message, "method"));

	if (method && rig->notify)
		rig->notify(rig->context, point, method, json_object_get(message, "params"));
	else if (!method && !rig->reply && point == rig->asked &&
		 json_integer_value(json_object_get(message, "id")) == rig->id)
		rig->reply = json_incref(message);
	json_decref(message);
}

bool rig_wait(struct rig *rig, usec_t deadline)
{
	if (rig->interrupted || rig->broken.text[0] || rig_now(rig) >= deadline)
		return false;
	rig->ops->wait(rig, deadline);
	return true;
}

void rig_sleep(struct rig *rig, usec_t duration)
{
	for (const usec_t end = rig_now(rig) + duration; rig_wait(rig, end);)
		continue;
}

json_t *rig_call(struct rig *rig, enum point point, const char *method, json_t *params,
		 struct error *error)
{
	const usec_t deadline = rig_now(rig) + REPLY_PATIENCE;
	json_t *result;

	rig->asked = point;
	rig->id = rig->ops->request(rig, point, method, params);
	while (!rig->reply && !rig->broken.text[0]) {
		if (rig_now(rig) < deadline)
			rig->ops->wait(rig, deadline);
		else
			error_set(&rig->broken, "the daemon of point %c has not answered %s in %s",
				  'A' + point, method, DURATION(REPLY_PATIENCE));
	}
	if (!rig->reply) {
		*error = rig->broken;
		return NULL;
	}
	result = reply_result(rig->reply, error);
	json_decref(rig->reply);
	rig->reply = NULL;
	return result;
}

bool rig_do(struct rig *rig, enum point point, const char *method, json_t *params,
	    struct error *error)
{
	json_t *result = rig_call(rig, point, method, params, error);
	const bool done = result;

	json_decref(result);
	return done;
}
