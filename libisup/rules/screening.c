// SPDX-License-Identifier: LGPL-2.1-or-later
/* Unrecognised information at a transit and at a gateway (Q.767 4.1.1, Tables 8 and 9). */
#include "../generic/bitset.h"
#include "rules.h"

enum action {
	USE_DEFAULT,
	USE_CLASS_DEFAULT,
	DROP_PARAMETER,
	DROP_MESSAGE,
	RELEASE,
	CLEAR_FILLER, /* of digits, whatever they are */
};

/* What is done about a value that Q.767 does not use. A field with no rule passes unchanged. */
struct rule {
	enum isup_field field;
	enum action action;
	uint8_t value; /* the default, or the cause */
};

/* Table 8, all of which is in Table 9 too. */
static const struct rule transit_rules[] = {
	{ ISUP_F_CONGESTION_LEVEL, DROP_PARAMETER, 0 },
	{ ISUP_F_CALLED_NATURE, RELEASE, ISUP_CAUSE_ADDRESS_INCOMPLETE },
	{ ISUP_F_CALLED_PLAN, RELEASE, ISUP_CAUSE_ADDRESS_INCOMPLETE },
	{ ISUP_F_CALLED_DIGITS, CLEAR_FILLER, 0 },
	{ ISUP_F_SUPERVISION, DROP_MESSAGE, 0 },
	{ ISUP_F_SATELLITE, USE_DEFAULT, ISUP_SATELLITE_TWO },
	{ ISUP_F_CONTINUITY_CHECK, USE_DEFAULT, ISUP_CHECK_NONE },
	{ ISUP_F_SUBSEQUENT_DIGITS, CLEAR_FILLER, 0 },
	{ ISUP_F_MEDIUM, RELEASE, ISUP_CAUSE_BEARER_NOT_IMPLEMENTED },
	{ 0 },
};

/* The rest of Table 9. */
static const struct rule gateway_rules[] = {
	{ ISUP_F_CHARGE, USE_DEFAULT, ISUP_CHARGE },
	{ ISUP_F_CALLED_STATUS, USE_DEFAULT, ISUP_STATUS_NO_INDICATION },
	{ ISUP_F_CALLED_CATEGORY, USE_DEFAULT, 0 },
	{ ISUP_F_BACKWARD_END_TO_END_METHOD, USE_DEFAULT, 0 },
	{ ISUP_F_BACKWARD_END_TO_END_INFORMATION, USE_DEFAULT, false },
	{ ISUP_F_BACKWARD_SCCP_METHOD, USE_DEFAULT, 0 },
	{ ISUP_F_CALLING_NATURE, DROP_PARAMETER, 0 },
	{ ISUP_F_CALLING_INCOMPLETE, DROP_PARAMETER, 0 },
	{ ISUP_F_CALLING_PLAN, DROP_PARAMETER, 0 },
	{ ISUP_F_CALLING_PRESENTATION, USE_DEFAULT, ISUP_PRESENTATION_RESTRICTED },
	{ ISUP_F_CALLING_SCREENING, DROP_PARAMETER, 0 },
	{ ISUP_F_CALLING_DIGITS, CLEAR_FILLER, 0 },
	{ ISUP_F_CATEGORY, USE_DEFAULT, ISUP_CATEGORY_ORDINARY },
	{ ISUP_F_CAUSE_STANDARD, USE_DEFAULT, 0 },
	{ ISUP_F_LOCATION, USE_DEFAULT, ISUP_LOCATION_INTERNATIONAL },
	{ ISUP_F_CAUSE, USE_CLASS_DEFAULT, 0 },
	{ ISUP_F_CONNECTED_NATURE, DROP_PARAMETER, 0 },
	{ ISUP_F_CONNECTED_PLAN, DROP_PARAMETER, 0 },
	{ ISUP_F_CONNECTED_PRESENTATION, USE_DEFAULT, ISUP_PRESENTATION_RESTRICTED },
	{ ISUP_F_CONNECTED_SCREENING, DROP_PARAMETER, 0 },
	{ ISUP_F_CONNECTED_DIGITS, CLEAR_FILLER, 0 },
	{ ISUP_F_FORWARD_END_TO_END_METHOD, USE_DEFAULT, 0 },
	{ ISUP_F_FORWARD_END_TO_END_INFORMATION, USE_DEFAULT, false },
	{ ISUP_F_PREFERENCE, RELEASE, ISUP_CAUSE_PROTOCOL_ERROR },
	{ ISUP_F_FORWARD_SCCP_METHOD, USE_DEFAULT, 0 },
	{ ISUP_F_FORWARDING_MAY_OCCUR, USE_DEFAULT, false },
	{ ISUP_F_CUG, USE_DEFAULT, ISUP_CUG_NONE },
	{ ISUP_F_UU_TYPE, USE_DEFAULT, true },
	{ ISUP_F_UU_SERVICE_1, USE_DEFAULT, 0 },
	{ ISUP_F_UU_SERVICE_2, USE_DEFAULT, 0 },
	{ ISUP_F_UU_SERVICE_3, USE_DEFAULT, 0 },
	{ ISUP_F_UU_DISCARDED, USE_DEFAULT, true },
	{ 0 },
};

/* A set of parameter codes. */
struct codes {
	uint64_t words[CODE_COUNT / BITSET_WORD];
};

static bool codes_have(const struct codes *codes, uint8_t code)
{
	return codes->words[code / BITSET_WORD] & bitset_bit(code);
}

static void codes_add(struct codes *codes, uint8_t code)
{
	codes->words[code / BITSET_WORD] |= bitset_bit(code);
}

bool cause_essentials(const struct isup_message *message, uint8_t octets[2])
{
	struct isup_parameter cause;

	if (!isup_find(message, ISUP_P_CAUSE, &cause) || cause.length < 2)
		return false;
	octets[0] = cause.value[0] | EXTENSION_BIT;
	octets[1] = cause.value[field_offset(&cause, ISUP_F_CAUSE)] | EXTENSION_BIT;
	return true;
}

static bool is_allowed(const struct isup_message_spec *spec, const struct isup_parameter *parameter,
		       enum isup_profile profile)
{
	if (code_listed(spec->fixed, parameter->code) ||
	    code_listed(spec->variable, parameter->code))
		return true;
	return parameter->length >= parameter_rows[parameter->code].spec.min_length &&
	       (profile != ISUP_PROFILE_Q767 || code_listed(spec->optional, parameter->code));
}

/* A second calling number would slip past every rule that reads the first, so it goes too. */
unsigned int screen_parameters(struct isup_message *message, enum isup_profile profile)
{
	const struct isup_message_spec *spec = isup_message_spec(message->type);
	struct codes seen = { 0 };
	unsigned int dropped = 0;
	uint8_t cause[2];

	for (struct isup_parameter p = { 0 }; isup_next(message, &p);) {
		const struct isup_parameter_spec *known = isup_parameter_spec(p.code);
		const bool surplus = known && !known->repeatable && codes_have(&seen, p.code);

		codes_add(&seen, p.code);
		if (surplus || !is_allowed(spec, &p, profile)) {
			parameter_drop(message, &p);
			dropped++;
		}
	}
	if (profile == ISUP_PROFILE_Q767 && cause_essentials(message, cause))
		isup_put(message, ISUP_P_CAUSE, cause, sizeof(cause));
	return dropped;
}

static int apply(struct isup_message *message, const struct rule *rule)
{
	const struct isup_value *known;
	int value;

	if (rule->action == CLEAR_FILLER) {
		clear_filler(message, rule->field);
		return ISUP_PASS;
	}
	value = isup_get(message, rule->field);
	known = value_row(rule->field, value);
	/* A mandatory parameter may be too short for the field; an optional one, dropped by now. */
	if ((known && known->q767) || (value < 0 && rule->action != RELEASE))
		return ISUP_PASS;
	if (rule->action == RELEASE)
		return rule->value;
	if (rule->action == DROP_MESSAGE)
		return ISUP_DISCARD;
	if (rule->action == DROP_PARAMETER)
		isup_remove(message, ISUP_FIELD_PARAMETER(rule->field));
	else
		isup_set(message, rule->field,
			 rule->action == USE_DEFAULT ? rule->value : cause_class_default(value));
	return ISUP_PASS;
}

static int apply_all(struct isup_message *message, const struct rule *rule,
		     const struct codes *subject)
{
	int verdict = ISUP_PASS;

	for (; rule->field && verdict == ISUP_PASS; rule++)
		if (codes_have(subject, ISUP_FIELD_PARAMETER(rule->field)))
			verdict = apply(message, rule);
	return verdict;
}

int screen_values(struct isup_message *message, enum isup_role role)
{
	struct codes subject = { 0 };
	int verdict;

	for (struct isup_parameter p = { 0 }; isup_next(message, &p);) {
		/* C.3.14: "address not available" has zeros for its nature and plan. */
		if (isup_parameter_get(&p, ISUP_F_CONNECTED_PRESENTATION) !=
		    ISUP_PRESENTATION_NOT_AVAILABLE)
			codes_add(&subject, p.code);
	}
	verdict = apply_all(message, transit_rules, &subject);
	if (verdict != ISUP_PASS || role == ISUP_ROLE_TRANSIT)
		return verdict;
	if (isup_get(message, ISUP_F_CONNECTED_PRESENTATION) == ISUP_PRESENTATION_NOT_AVAILABLE)
		connected_withhold(message);
	return apply_all(message, gateway_rules, &subject);
}

int isup_screen(struct isup_message *message, enum isup_role role)
{
	const struct isup_message_spec *spec = isup_message_spec(message->type);

	if (!spec || !spec->q767)
		return ISUP_DISCARD;
	screen_parameters(message, ISUP_PROFILE_Q767);
	return screen_values(message, role);
}

int isup_screen_digits(const char *digits, size_t count)
{
	const size_t recognised = strspn(digits, "0123456789BCF");

	return recognised < count && digits[recognised] ? ISUP_CAUSE_ADDRESS_INCOMPLETE : ISUP_PASS;
}
