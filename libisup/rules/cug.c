// SPDX-License-Identifier: LGPL-2.1-or-later
/* Closed user groups, at the origin, at a gateway and at the destination (Q.767 E.3). */
#include <limits.h>

#include "rules.h"

bool isup_cug_get(const struct isup_message *iam, isup_interlock *interlock)
{
	struct isup_parameter p;

	if (!isup_find(iam, ISUP_P_INTERLOCK, &p) || p.length < sizeof(*interlock))
		return false;
	*interlock = 0;
	for (size_t i = 0; i < sizeof(*interlock); i++)
		*interlock = *interlock << CHAR_BIT | p.value[i];
	return true;
}

static enum isup_result put_interlock(struct isup_message *iam, isup_interlock interlock)
{
	uint8_t octets[sizeof(interlock)];

	for (size_t i = sizeof(octets); i--; interlock >>= CHAR_BIT)
		octets[i] = interlock & UINT8_MAX;
	return isup_put(iam, ISUP_P_INTERLOCK, octets, sizeof(octets));
}

enum isup_result isup_cug_set(struct isup_message *iam, isup_interlock interlock,
			      bool outgoing_access)
{
	const bool required = !outgoing_access || isup_get(iam, ISUP_F_PREFERENCE) == ISUP_REQUIRED;
	struct isup_message cug;

	if (iam->type != ISUP_IAM)
		return ISUP_ERR_INVALID;
	isup_message_copy(&cug, iam);
	if (isup_set(&cug, ISUP_F_CUG,
		     outgoing_access ? ISUP_CUG_OUTGOING_ACCESS : ISUP_CUG_NO_OUTGOING_ACCESS) ||
	    put_interlock(&cug, interlock) ||
	    isup_set(&cug, ISUP_F_PREFERENCE, required ? ISUP_REQUIRED : ISUP_PREFERRED))
		return ISUP_ERR_TOO_LONG;
	isup_message_copy(iam, &cug);
	return ISUP_OK;
}

static bool is_cug_call(const struct isup_message *iam)
{
	return isup_get(iam, ISUP_F_CUG) >= ISUP_CUG_OUTGOING_ACCESS;
}

/* Table E-1 and its note: only outgoing access lets a CUG call go on as an ordinary one. */
static int make_ordinary(struct isup_message *iam)
{
	struct isup_parameter indicators;

	if (isup_get(iam, ISUP_F_CUG) == ISUP_CUG_NO_OUTGOING_ACCESS)
		return ISUP_CAUSE_NOT_MEMBER_OF_CUG;
	isup_remove(iam, ISUP_P_INTERLOCK);
	if (isup_get(iam, ISUP_F_CUG) > 0)
		isup_set(iam, ISUP_F_CUG, ISUP_CUG_NONE);
	if (isup_find(iam, ISUP_P_OPTIONAL_FORWARD, &indicators) && indicators.length == 1 &&
	    !indicators.value[0])
		isup_remove(iam, ISUP_P_OPTIONAL_FORWARD);
	return ISUP_PASS;
}

int cug_cross(const struct isup_gateway *gateway, struct isup_message *iam, bool to_national)
{
	isup_interlock interlock;

	if (!is_cug_call(iam) || (gateway->lacks & ISUP_LACKS_CUG) ||
	    !isup_cug_get(iam, &interlock))
		return make_ordinary(iam);
	for (size_t i = 0; i < gateway->interlock_count; i++) {
		const struct isup_interlock_pair *pair = &gateway->interlocks[i];

		if (interlock == (to_national ? pair->international : pair->national)) {
			put_interlock(iam, to_national ? pair->national : pair->international);
			return ISUP_PASS;
		}
	}
	return gateway->interlock_count ? make_ordinary(iam) : ISUP_PASS;
}

static const struct isup_cug_membership *find_match(const struct isup_message *iam,
						    const struct isup_cug_membership *groups,
						    size_t count)
{
	isup_interlock interlock;

	if (!is_cug_call(iam) || !isup_cug_get(iam, &interlock))
		return NULL;
	for (size_t i = 0; i < count; i++)
		if (groups[i].interlock == interlock)
			return &groups[i];
	return NULL;
}

int isup_cug_screen(struct isup_message *iam, const struct isup_cug_membership *groups,
		    size_t count, bool incoming_access)
{
	const struct isup_cug_membership *match = find_match(iam, groups, count);
	const bool outgoing_access = isup_get(iam, ISUP_F_CUG) == ISUP_CUG_OUTGOING_ACCESS;

	if (!match)
		return !count || incoming_access ? make_ordinary(iam) :
						   ISUP_CAUSE_NOT_MEMBER_OF_CUG;
	if (match->incoming_barred)
		return outgoing_access && incoming_access ? make_ordinary(iam) :
							    ISUP_CAUSE_BARRED_WITHIN_CUG;
	if (!incoming_access)
		isup_set(iam, ISUP_F_CUG, ISUP_CUG_NO_OUTGOING_ACCESS);
	return ISUP_PASS;
}
