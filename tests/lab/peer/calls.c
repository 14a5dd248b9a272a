// SPDX-License-Identifier: GPL-2.0-or-later
/* Answers calls, with their continuity checks, and places them singly or back to back. */
#include <dahdi/user.h>
#include <sys/ioctl.h>
#include <unistd.h>

#include "peer.h"

#define LOAD_CALLER "33140000000"

/* Something has happened that may let the load place another call. */
static bool circuit_freed;

static void keep_record(int cic, struct isup_call *call)
{
	peer.circuits[cic].call = call;
	if (cic > peer.highest_cic)
		peer.highest_cic = cic;
}

struct isup_call *record_of(int cic)
{
	if (!peer.circuits[cic].call)
		keep_record(cic, isup_new_call(peer.ss7, cic, peer.destination, false));
	return peer.circuits[cic].call;
}

struct circuit *circuit_of(int cic, struct isup_call *call)
{
	if (!peer.circuits[cic].channel) {
		report("unequipped cic=%d", cic);
		isup_free_call(peer.ss7, call);
		return NULL;
	}
	keep_record(cic, call);
	return &peer.circuits[cic];
}

void drop_record_if_clear(struct circuit *circuit)
{
	if (circuit->call)
		circuit->call = isup_free_call_if_clear(peer.ss7, circuit->call);
	circuit_freed = true;
}

void set_loop(struct circuit *circuit, bool looped)
{
	const int on = 1;

	if (looped && !circuit->loop) {
		circuit->loop = open_channel(circuit->channel);
		ioctl(circuit->loop, DAHDI_LOOPBACK, &on);
	} else if (!looped && circuit->loop) {
		close(circuit->loop);
		circuit->loop = 0;
	}
}

static bool in_load(const struct circuit *circuit)
{
	return circuit->state == CIRCUIT_LOAD || circuit->state == CIRCUIT_LOAD_ANSWERED;
}

void abandon_call(int cic, enum circuit_state next)
{
	struct circuit *circuit = &peer.circuits[cic];

	if (in_load(circuit)) {
		peer.load.failed++;
		report("failed cic=%d", cic);
	}
	set_loop(circuit, false);
	circuit->state = next;
	circuit_freed = true;
}

static void send_iam(int cic, const char *called, const char *calling, enum circuit_state state)
{
	struct isup_call *call = record_of(cic);

	isup_set_called(call, called, SS7_NAI_INTERNATIONAL, peer.ss7);
	if (calling)
		isup_set_calling(call, calling, SS7_NAI_INTERNATIONAL, SS7_PRESENTATION_ALLOWED,
				 SS7_SCREENING_NETWORK_PROVIDED);
	peer.circuits[cic].state = state;
	if (isup_iam(peer.ss7, call) < 0)
		abandon_call(cic, CIRCUIT_IDLE);
}

void place_call(int cic, const char *called, const char *calling)
{
	send_iam(cic, called, calling, CIRCUIT_OUTGOING);
}

void release_call(int cic, int cause)
{
	abandon_call(cic, CIRCUIT_CLEARING);
	isup_rel(peer.ss7, record_of(cic), cause);
}

void start_load(unsigned int count, const char *number, struct range cics)
{
	peer.load = (struct load){ .wanted = count, .cics = cics };
	snprintf(peer.load.number, sizeof(peer.load.number), "%s", number);
	gettimeofday(&peer.load.began, NULL);
	circuit_freed = true;
}

static bool can_take_call(const struct circuit *circuit)
{
	for (enum block_type type = 0; type < BLOCK_TYPE_COUNT; type++)
		if (circuit->local_block[type] || circuit->remote_block[type])
			return false;
	return circuit->channel && circuit->state == CIRCUIT_IDLE;
}

void continue_load(void)
{
	struct load *load = &peer.load;
	struct timeval now, taken;

	if (!load->wanted || !circuit_freed || !peer.up)
		return;
	circuit_freed = false;
	for (int cic = load->cics.first; cic <= load->cics.last && load->placed < load->wanted;
	     cic++) {
		if (can_take_call(&peer.circuits[cic])) {
			load->placed++;
			send_iam(cic, load->number, LOAD_CALLER, CIRCUIT_LOAD);
		}
	}
	if (load->completed + load->failed < load->wanted)
		return;
	gettimeofday(&now, NULL);
	timersub(&now, &load->began, &taken);
	report("load completed=%u failed=%u seconds=%ld.%03ld", load->completed, load->failed,
	       taken.tv_sec, taken.tv_usec / 1000);
	load->wanted = 0;
}

static void answer(int cic)
{
	if (peer.refusal) {
		release_call(cic, peer.refusal);
	} else if (isup_acm(peer.ss7, record_of(cic)) >= 0) {
		isup_anm(peer.ss7, record_of(cic));
		peer.answered++;
	}
}

static void on_iam(const ss7_event_iam *iam)
{
	struct circuit *circuit = circuit_of(iam->cic, iam->call);

	if (!circuit)
		return;
	report_call("IAM cic=%d called=%s calling=%s check=%d", iam->cic, iam->called_party_num,
		    iam->calling_party_num, iam->cot_check_required);
	circuit->state = CIRCUIT_INCOMING;
	circuit->remote_block[BLOCK_MAINTENANCE] = false;
	set_loop(circuit, iam->cot_check_required);
	if (!iam->cot_check_required && !iam->cot_performed_on_previous_cic)
		answer(iam->cic);
}

/* After a failed check the circuit waits for a recheck, which ends with REL. */
static void on_cot(const ss7_event_cot *cot)
{
	struct circuit *circuit = circuit_of(cot->cic, cot->call);

	if (!circuit)
		return;
	report("COT cic=%d passed=%d", cot->cic, cot->passed);
	set_loop(circuit, false);
	if (cot->passed && circuit->state == CIRCUIT_INCOMING)
		answer(cot->cic);
	else
		circuit->state = CIRCUIT_CLEARING;
}

static void on_ccr(const ss7_event_cic *ccr)
{
	struct circuit *circuit = circuit_of(ccr->cic, ccr->call);

	if (!circuit)
		return;
	report("CCR cic=%d", ccr->cic);
	circuit->state = CIRCUIT_CLEARING;
	set_loop(circuit, true);
}

static void on_answer(const char *message, int cic, struct isup_call *call)
{
	struct circuit *circuit = circuit_of(cic, call);

	report_call("%s cic=%d", message, cic);
	if (circuit && circuit->state == CIRCUIT_LOAD) {
		circuit->state = CIRCUIT_LOAD_ANSWERED;
		isup_rel(peer.ss7, call, CAUSE_NORMAL);
	}
}

static void on_rel(const ss7_event_rel *rel)
{
	struct circuit *circuit = circuit_of(rel->cic, rel->call);

	if (!circuit)
		return;
	report_call("REL cic=%d cause=%d", rel->cic, rel->cause);
	/* When two releases cross, ours still awaits its RLC. */
	if (!(rel->got_sent_msg & ISUP_SENT_REL))
		abandon_call(rel->cic, CIRCUIT_IDLE);
	isup_rlc(peer.ss7, rel->call);
	drop_record_if_clear(circuit);
}

static void on_rlc(const ss7_event_cic *rlc)
{
	struct circuit *circuit = circuit_of(rlc->cic, rlc->call);

	if (!circuit)
		return;
	report_call("RLC cic=%d", rlc->cic);
	if (circuit->state == CIRCUIT_LOAD_ANSWERED) {
		peer.load.completed++;
		circuit->state = CIRCUIT_IDLE;
	}
	abandon_call(rlc->cic, CIRCUIT_IDLE);
	drop_record_if_clear(circuit);
}

bool handle_call_event(ss7_event *event)
{
	switch (event->e) {
	case ISUP_EVENT_IAM:
		on_iam(&event->iam);
		return true;
	case ISUP_EVENT_COT:
		on_cot(&event->cot);
		return true;
	case ISUP_EVENT_CCR:
		on_ccr(&event->ccr);
		return true;
	case ISUP_EVENT_ACM:
		report_call("ACM cic=%d", event->acm.cic);
		return true;
	case ISUP_EVENT_CPG:
		report_call("CPG cic=%d event=%d", event->cpg.cic, event->cpg.event);
		return true;
	case ISUP_EVENT_ANM:
		on_answer("ANM", event->anm.cic, event->anm.call);
		return true;
	case ISUP_EVENT_CON:
		on_answer("CON", event->con.cic, event->con.call);
		return true;
	case ISUP_EVENT_REL:
		on_rel(&event->rel);
		return true;
	case ISUP_EVENT_RLC:
		on_rlc(&event->rlc);
		return true;
	default:
		return false;
	}
}

/* The load repeats an attempt that has lost a dual seizure. */
static void yield_to_incoming_call(int cic)
{
	struct circuit *circuit = &peer.circuits[cic];

	report("dual-seizure cic=%d", cic);
	if (circuit->state == CIRCUIT_LOAD)
		peer.load.placed--;
	circuit->state = CIRCUIT_INCOMING;
	isup_clear_callflags(peer.ss7, circuit->call, ISUP_SENT_IAM | ISUP_PENDING_IAM);
	isup_event_iam(peer.ss7, circuit->call, peer.destination);
}

/* libss7 ends a call this way on a time-out, an unexpected message or a dual seizure. */
int on_hangup(struct ss7 *ss7, int cic, unsigned int dpc, int cause, int action)
{
	(void)dpc;
	if (!peer.circuits[cic].channel)
		return SS7_CIC_NOT_EXISTS;
	if (peer.circuits[cic].state == CIRCUIT_IDLE || !peer.circuits[cic].call)
		return SS7_CIC_IDLE;
	if (action == SS7_HANGUP_REEVENT_IAM) {
		yield_to_incoming_call(cic);
		return SS7_CIC_USED;
	}
	report("hangup cic=%d cause=%d", cic, cause);
	abandon_call(cic, CIRCUIT_CLEARING);
	if (action == SS7_HANGUP_SEND_REL)
		isup_rel(ss7, record_of(cic), cause);
	else if (action == SS7_HANGUP_SEND_RSC)
		isup_rsc(ss7, record_of(cic));
	return SS7_CIC_USED;
}
