// SPDX-License-Identifier: GPL-2.0-or-later
/* Reset and blocking, singly and in groups, which libss7 leaves to its application
 * (Q.764 2.8, 2.9). */
#include <string.h>

#include "peer.h"

static const char *const block_type_names[] = { "maintenance", "hardware" };

/* Ends the call, if there is one, and keeps the record only if a message is about to need it. */
static void clear_circuit(int cic, const struct isup_call *needed, enum circuit_state next)
{
	struct circuit *circuit = &peer.circuits[cic];

	abandon_call(cic, next);
	if (circuit->call)
		isup_clear_callflags(peer.ss7, circuit->call,
				     ISUP_CALL_CONNECTED | ISUP_CALL_PENDING | ISUP_SENT_REL);
	if (circuit->call != needed)
		drop_record_if_clear(circuit);
}

static void reset_circuit(int cic, const struct isup_call *needed, enum circuit_state next)
{
	clear_circuit(cic, needed, next);
	memset(peer.circuits[cic].remote_block, false, sizeof(peer.circuits[cic].remote_block));
}

void send_reset(struct range cics)
{
	struct isup_call *call = record_of(cics.first);

	for (int cic = cics.first; cic <= cics.last; cic++)
		reset_circuit(cic, call, CIRCUIT_CLEARING);
	if (cics.first == cics.last)
		isup_rsc(peer.ss7, call);
	else
		isup_grs(peer.ss7, call, cics.last);
}

void send_blocking(int cic, bool block)
{
	peer.circuits[cic].local_block[BLOCK_MAINTENANCE] = block;
	(block ? isup_blo : isup_ubl)(peer.ss7, record_of(cic));
}

void send_group_blocking(struct range cics, enum block_type type, bool block)
{
	struct isup_call *call = record_of(cics.first);
	uint8_t status[GROUP_MAX] = { 0 };

	for (int cic = cics.first; cic <= cics.last; cic++) {
		status[cic - cics.first] = peer.circuits[cic].channel != 0;
		peer.circuits[cic].local_block[type] = block;
		if (block && type == BLOCK_HARDWARE)
			clear_circuit(cic, call, CIRCUIT_IDLE);
	}
	(block ? isup_cgb : isup_cgu)(peer.ss7, call, cics.last, status, type);
}

/* NULL for a group that cannot be acted on. */
static struct circuit *first_of_group(const char *message, const ss7_event_cicrange *group)
{
	if (group->endcic - group->startcic < GROUP_MAX && group->endcic < CICS)
		return circuit_of(group->startcic, group->call);
	report("bad-range message=%s cics=%d-%d", message, group->startcic, group->endcic);
	return NULL;
}

static void report_group(const char *message, const ss7_event_cicrange *group, const char *type)
{
	char status[GROUP_MAX + 1] = "";

	for (int i = 0; i <= group->endcic - group->startcic; i++)
		status[i] = group->status[i] ? '1' : '0';
	report("%s cics=%d-%d type=%s status=%s", message, group->startcic, group->endcic, type,
	       status);
}

static void on_grs(const ss7_event_cicrange *grs)
{
	struct circuit *first = first_of_group("GRS", grs);
	uint8_t status[GROUP_MAX];

	if (!first)
		return;
	report("GRS cics=%d-%d", grs->startcic, grs->endcic);
	for (int cic = grs->startcic; cic <= grs->endcic; cic++) {
		reset_circuit(cic, grs->call, CIRCUIT_IDLE);
		status[cic - grs->startcic] = peer.circuits[cic].local_block[BLOCK_MAINTENANCE];
	}
	isup_gra(peer.ss7, grs->call, grs->endcic, status);
	drop_record_if_clear(first);
}

static void on_gra(const ss7_event_cicrange *gra)
{
	struct circuit *first = first_of_group("GRA", gra);

	if (!first)
		return;
	report_group("GRA", gra, block_type_names[BLOCK_MAINTENANCE]);
	for (int cic = gra->startcic; cic <= gra->endcic; cic++) {
		struct circuit *circuit = &peer.circuits[cic];

		circuit->remote_block[BLOCK_MAINTENANCE] = gra->status[cic - gra->startcic];
		if (circuit->state == CIRCUIT_CLEARING)
			circuit->state = CIRCUIT_IDLE;
	}
	drop_record_if_clear(first);
}

static void on_rsc(const ss7_event_rsc *rsc)
{
	struct circuit *circuit = circuit_of(rsc->cic, rsc->call);

	if (!circuit)
		return;
	report("RSC cic=%d", rsc->cic);
	reset_circuit(rsc->cic, rsc->call, CIRCUIT_IDLE);
	if (circuit->local_block[BLOCK_MAINTENANCE])
		isup_blo(peer.ss7, rsc->call);
	isup_rlc(peer.ss7, record_of(rsc->cic));
	drop_record_if_clear(circuit);
}

static void on_blocking(const ss7_event_cic *event, bool block)
{
	struct circuit *circuit = circuit_of(event->cic, event->call);

	if (!circuit)
		return;
	report("%s cic=%d", block ? "BLO" : "UBL", event->cic);
	circuit->remote_block[BLOCK_MAINTENANCE] = block;
	(block ? isup_bla : isup_uba)(peer.ss7, event->call);
	drop_record_if_clear(circuit);
}

static void on_group_blocking(ss7_event_cicrange *group, bool block)
{
	const char *message = block ? "CGB" : "CGU";
	const enum block_type type = group->type ? BLOCK_HARDWARE : BLOCK_MAINTENANCE;
	struct circuit *first = first_of_group(message, group);

	if (!first)
		return;
	report_group(message, group, block_type_names[type]);
	for (int cic = group->startcic; cic <= group->endcic; cic++) {
		if (!group->status[cic - group->startcic])
			continue;
		peer.circuits[cic].remote_block[type] = block;
		if (block && type == BLOCK_HARDWARE)
			clear_circuit(cic, group->call, CIRCUIT_IDLE);
	}
	(block ? isup_cgba : isup_cgua)(peer.ss7, group->call, group->endcic, group->status);
	drop_record_if_clear(first);
}

static void on_acknowledgement(const char *message, const ss7_event_cic *event)
{
	struct circuit *circuit = circuit_of(event->cic, event->call);

	report("%s cic=%d", message, event->cic);
	if (circuit)
		drop_record_if_clear(circuit);
}

static void on_group_acknowledgement(const char *message, const ss7_event_cicrange *group)
{
	struct circuit *first = first_of_group(message, group);

	if (!first)
		return;
	report_group(message, group, block_type_names[group->type != BLOCK_MAINTENANCE]);
	drop_record_if_clear(first);
}

bool handle_supervision_event(ss7_event *event)
{
	switch (event->e) {
	case ISUP_EVENT_GRS:
		on_grs(&event->grs);
		return true;
	case ISUP_EVENT_GRA:
		on_gra(&event->gra);
		return true;
	case ISUP_EVENT_RSC:
		on_rsc(&event->rsc);
		return true;
	case ISUP_EVENT_BLO:
	case ISUP_EVENT_UBL:
		on_blocking(&event->blo, event->e == ISUP_EVENT_BLO);
		return true;
	case ISUP_EVENT_CGB:
	case ISUP_EVENT_CGU:
		on_group_blocking(&event->cgb, event->e == ISUP_EVENT_CGB);
		return true;
	case ISUP_EVENT_BLA:
	case ISUP_EVENT_UBA:
		on_acknowledgement(event->e == ISUP_EVENT_BLA ? "BLA" : "UBA", &event->bla);
		return true;
	case ISUP_EVENT_CGBA:
	case ISUP_EVENT_CGUA:
		on_group_acknowledgement(event->e == ISUP_EVENT_CGBA ? "CGBA" : "CGUA",
					 &event->cgba);
		return true;
	default:
		return false;
	}
}
