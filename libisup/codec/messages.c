// SPDX-License-Identifier: LGPL-2.1-or-later
/* The messages and their parameters (Q.767 Tables C-3 and C-5 to C-26; Q.763 for the others). */
#include <strings.h>

#include "codec.h"

#define LIST(...) ((const isup_code_list[]){ __VA_ARGS__, 0 })
#define NONE ((const isup_code_list[]){ 0 })

enum {
	NATIONAL,
	Q767
};

/* A message with an optional part, and one without. */
#define OPEN(name, title, use, fixed, variable, optional) \
	[ISUP_##name] = { #name, title, ISUP_##name, use, true, fixed, variable, optional }
#define CLOSED(name, title, use, fixed, variable) \
	[ISUP_##name] = { #name, title, ISUP_##name, use, false, fixed, variable, NONE }

static const struct isup_message_spec messages[CODE_COUNT] = {
	OPEN(IAM, "Initial address", Q767,
	     LIST(ISUP_P_CONNECTION, ISUP_P_FORWARD, ISUP_P_CATEGORY, ISUP_P_MEDIUM),
	     LIST(ISUP_P_CALLED),
	     LIST(ISUP_P_CALLING, ISUP_P_OPTIONAL_FORWARD, ISUP_P_INTERLOCK, ISUP_P_UUI,
		  ISUP_P_ACCESS_TRANSPORT, ISUP_P_USER_SERVICE)),
	OPEN(SAM, "Subsequent address", Q767, NONE, LIST(ISUP_P_SUBSEQUENT), NONE),
	CLOSED(COT, "Continuity", Q767, LIST(ISUP_P_CONTINUITY), NONE),
	OPEN(ACM, "Address complete", Q767, LIST(ISUP_P_BACKWARD), NONE,
	     LIST(ISUP_P_OPTIONAL_BACKWARD, ISUP_P_CAUSE, ISUP_P_UU_INDICATORS, ISUP_P_UUI,
		  ISUP_P_ACCESS_TRANSPORT)),
	OPEN(CON, "Connect", Q767, LIST(ISUP_P_BACKWARD), NONE,
	     LIST(ISUP_P_CONNECTED, ISUP_P_UU_INDICATORS, ISUP_P_UUI, ISUP_P_ACCESS_TRANSPORT)),
	OPEN(CPG, "Call progress", Q767, LIST(ISUP_P_EVENT), NONE,
	     LIST(ISUP_P_BACKWARD, ISUP_P_OPTIONAL_BACKWARD, ISUP_P_ACCESS_TRANSPORT, ISUP_P_UUI)),
	OPEN(ANM, "Answer", Q767, NONE, NONE,
	     LIST(ISUP_P_BACKWARD, ISUP_P_UUI, ISUP_P_CONNECTED, ISUP_P_ACCESS_TRANSPORT)),
	OPEN(FOT, "Forward transfer", Q767, NONE, NONE, NONE),
	OPEN(SUS, "Suspend", Q767, LIST(ISUP_P_SUSPEND), NONE, NONE),
	OPEN(RES, "Resume", Q767, LIST(ISUP_P_SUSPEND), NONE, NONE),
	OPEN(REL, "Release", Q767, NONE, LIST(ISUP_P_CAUSE), LIST(ISUP_P_UUI, ISUP_P_CONGESTION)),
	OPEN(RLC, "Release complete", Q767, NONE, NONE, NONE),

	CLOSED(CCR, "Continuity check request", Q767, NONE, NONE),
	CLOSED(RSC, "Reset circuit", Q767, NONE, NONE),
	CLOSED(BLO, "Blocking", Q767, NONE, NONE),
	CLOSED(BLA, "Blocking acknowledgement", Q767, NONE, NONE),
	CLOSED(UBL, "Unblocking", Q767, NONE, NONE),
	CLOSED(UBA, "Unblocking acknowledgement", Q767, NONE, NONE),

	CLOSED(GRS, "Circuit group reset", Q767, NONE, LIST(ISUP_P_RANGE)),
	CLOSED(GRA, "Circuit group reset acknowledgement", Q767, NONE, LIST(ISUP_P_RANGE)),
	CLOSED(CGB, "Circuit group blocking", Q767, LIST(ISUP_P_SUPERVISION), LIST(ISUP_P_RANGE)),
	CLOSED(CGBA, "Circuit group blocking acknowledgement", Q767, LIST(ISUP_P_SUPERVISION),
	       LIST(ISUP_P_RANGE)),
	CLOSED(CGU, "Circuit group unblocking", Q767, LIST(ISUP_P_SUPERVISION), LIST(ISUP_P_RANGE)),
	CLOSED(CGUA, "Circuit group unblocking acknowledgement", Q767, LIST(ISUP_P_SUPERVISION),
	       LIST(ISUP_P_RANGE)),

	OPEN(INR, "Information request", NATIONAL, LIST(ISUP_P_INFORMATION_REQUEST), NONE, NONE),
	OPEN(INF, "Information", NATIONAL, LIST(ISUP_P_INFORMATION), NONE, NONE),
	OPEN(CFN, "Confusion", NATIONAL, NONE, LIST(ISUP_P_CAUSE), NONE),
	OPEN(SGM, "Segmentation", NATIONAL, NONE, NONE, NONE),
	CLOSED(LPA, "Loop back acknowledgement", NATIONAL, NONE, NONE),
	CLOSED(UCIC, "Unequipped CIC", NATIONAL, NONE, NONE),
	CLOSED(CQM, "Circuit group query", NATIONAL, NONE, LIST(ISUP_P_RANGE)),
	CLOSED(CQR, "Circuit group query response", NATIONAL, NONE,
	       LIST(ISUP_P_RANGE, ISUP_P_CIRCUIT_STATE)),
};

const struct isup_message_spec *isup_message_spec(unsigned int type)
{
	const struct isup_message_spec *spec = ROW(messages, type);

	return spec && spec->name ? spec : NULL;
}

const struct isup_message_spec *isup_message_named(const char *name)
{
	for (size_t type = 0; type < ARRAY_SIZE(messages); type++)
		if (messages[type].name && !strcasecmp(messages[type].name, name))
			return &messages[type];
	return NULL;
}

const char *isup_profile_name(enum isup_profile profile)
{
	static const char *const names[] = {
		[ISUP_PROFILE_Q767] = "q767",
		[ISUP_PROFILE_ITU] = "itu",
	};

	return NAME(names, profile);
}
