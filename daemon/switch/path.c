// SPDX-License-Identifier: GPL-2.0-or-later
/* The speech path of a call: joins, tones, continuity checks and echo cancellers. */
#include "switch/internal.h"

static bool set_mode(struct circuit *circuit, enum bearer_mode mode)
{
	circuit->mode = mode;
	circuit->cancelling = false;
	return circuit->bearer->span->ops->set_mode(circuit->bearer, mode);
}

static void log_failure(const struct circuit *circuit, const char *what)
{
	log_limited(circuit->trunk->exchange, LEVEL_WARNING, circuit->trunk->party.name,
		    "CIC %u: timeslot %u of span %s %s", circuit->cic, circuit->bearer->timeslot,
		    circuit->bearer->span->name, what);
}

/* The circuit of a leg, if it has a timeslot that the call may use now. */
static struct circuit *usable(const struct call *call, enum side side)
{
	struct circuit *circuit = call->legs[side].circuit;

	if (!circuit || !circuit->bearer || circuit->testing || circuit->unusable)
		return NULL;
	return call->checking[side] ? NULL : circuit;
}

/* A canceller removes the echo that comes in on its own timeslot (Q.767 D.2.8). */
static void place_canceller(struct circuit *circuit, const struct circuit *other,
			    enum isup_echo_device half)
{
	const bool wanted = circuit->echo == half || other->echo == half;

	if (wanted == circuit->cancelling)
		return;
	circuit->cancelling = wanted;
	if (!circuit->bearer->span->ops->cancel_echo(circuit->bearer, wanted) && wanted)
		log_failure(circuit, "has no echo canceller: give it one, or set "
				     "\"echo-control = none\"");
}

static bool join(struct call *call, struct circuit *calling, struct circuit *called)
{
	if (!call->joined && !calling->bearer->span->ops->join(calling->bearer, called->bearer)) {
		log_failure(calling, "could not be joined");
		return false;
	}
	call->joined = true;
	place_canceller(calling, called, ISUP_ECHO_OUTGOING_HALF);
	place_canceller(called, calling, ISUP_ECHO_INCOMING_HALF);
	return true;
}

static bool play(struct circuit *circuit, enum bearer_mode mode)
{
	if (!circuit || circuit->mode == mode || set_mode(circuit, mode))
		return true;
	log_failure(circuit, "cannot be used");
	return false;
}

static bool find_fault(struct circuit *circuit)
{
	if (circuit && !timeslot_works(circuit))
		circuit->unusable = true;
	return circuit && circuit->unusable;
}

/* Both are tried before either is blocked, which may end the call. */
static void path_failed(struct call *call, struct circuit *calling, struct circuit *called)
{
	const bool calling_failed = find_fault(calling), called_failed = find_fault(called);

	if (calling_failed)
		timeslot_block(calling);
	if (called_failed)
		timeslot_block(called);
	if (!calling_failed && !called_failed)
		call_clear(call, ISUP_CAUSE_RESOURCE_UNAVAILABLE);
}

void path_update(struct call *call)
{
	struct circuit *calling = usable(call, CALLING), *called = usable(call, CALLED);
	bool good;

	if (call->ending)
		return;
	if (calling && called)
		good = join(call, calling, called);
	else
		good = play(calling, call->audio[CALLED]) && play(called, call->audio[CALLING]);
	if (!good)
		path_failed(call, calling, called);
}

static void silence(struct circuit *circuit)
{
	if (circuit && circuit->bearer && !circuit->testing)
		set_mode(circuit, BEARER_IDLE);
}

void path_leave(struct call *call, enum side side)
{
	struct circuit *circuit = call->legs[side].circuit;

	if (call->joined) {
		call->joined = false;
		silence(call->legs[CALLING].circuit);
		silence(call->legs[CALLED].circuit);
	}
	if (!circuit || circuit->call != call)
		return;
	circuit->call = NULL;
	if (circuit->mode != BEARER_IDLE)
		silence(circuit);
}

void call_set_circuit(struct call *call, enum side side, struct circuit *circuit, bool checking)
{
	const struct party *other = call->legs[other_side(side)].party;
	const call_id_t id = call->id;

	call_changes(call);
	if (call->legs[side].circuit != circuit)
		path_leave(call, side);
	call->legs[side].circuit = circuit;
	call->checking[side] = checking;
	circuit->call = call;
	path_update(call);
	if (call->id == id && other && other->ops->circuit_changed)
		other->ops->circuit_changed(call, other_side(side));
}

void call_set_audio(struct call *call, enum side side, enum bearer_mode mode)
{
	call_changes(call);
	call->audio[side] = mode;
	path_update(call);
}

void circuit_test(struct circuit *circuit, enum isup_bearer bearer)
{
	static const enum bearer_mode modes[] = {
		[ISUP_BEARER_NORMAL] = BEARER_IDLE,
		[ISUP_BEARER_LOOP] = BEARER_LOOP,
		[ISUP_BEARER_CHECK_TONE] = BEARER_CHECK_TONE,
	};

	circuit->testing = bearer != ISUP_BEARER_NORMAL;
	/* If this fails, so does the check, and the protocol sees to that. */
	if (circuit->bearer && !set_mode(circuit, modes[bearer]))
		log_failure(circuit, "cannot be used for a continuity check");
	/* A call may have taken the circuit while this news was on its way. */
	if (!circuit->testing && circuit->call)
		path_update(circuit->call);
}

void circuit_include_echo_device(struct circuit *circuit, enum isup_echo_device device)
{
	circuit->echo = device;
	if (circuit->call && circuit->call->joined)
		path_update(circuit->call);
}
