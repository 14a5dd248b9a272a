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

/* All of Table 8 is in Table 9 too. */
enum table {
	BOTH,
	GATEWAY
};

/* What is done about a value that Q.767 does not use. A field with no rule passes unchanged. */
struct rule {
	enum isup_field field;
	enum table table;
	enum action action;
	uint8_t value; /* the default, or the cause */
};

/* clang-format off */
#define RULES(code, ...) [ISUP_P_##code] = (const struct rule[]){ __VA_ARGS__, { 0 } }
#define RULE(field, table, action, value) { ISUP_F_##field, table, action, value }

static const struct rule *const rules[] = {
	RULES(CONGESTION, RULE(CONGESTION_LEVEL, BOTH, DROP_PARAMETER, 0)),
	RULES(BACKWARD,
		RULE(CHARGE, GATEWAY, USE_DEFAULT, ISUP_CHARGE),
		RULE(CALLED_STATUS, GATEWAY, USE_DEFAULT, ISUP_STATUS_NO_INDICATION),
		RULE(CALLED_CATEGORY, GATEWAY, USE_DEFAULT, 0),
		RULE(BACKWARD_END_TO_END_METHOD, GATEWAY, USE_DEFAULT, 0),
		RULE(BACKWARD_END_TO_END_INFORMATION, GATEWAY, USE_DEFAULT, false),
		RULE(BACKWARD_SCCP_METHOD, GATEWAY, USE_DEFAULT, 0)),
	RULES(CALLED,
		RULE(CALLED_NATURE, BOTH, RELEASE, ISUP_CAUSE_ADDRESS_INCOMPLETE),
		RULE(CALLED_PLAN, BOTH, RELEASE, ISUP_CAUSE_ADDRESS_INCOMPLETE),
		RULE(CALLED_DIGITS, BOTH, CLEAR_FILLER, 0)),
	RULES(CALLING,
		RULE(CALLING_NATURE, GATEWAY, DROP_PARAMETER, 0),
		RULE(CALLING_INCOMPLETE, GATEWAY, DROP_PARAMETER, 0),
		RULE(CALLING_PLAN, GATEWAY, DROP_PARAMETER, 0),
		RULE(CALLING_PRESENTATION, GATEWAY, USE_DEFAULT, ISUP_PRESENTATION_RESTRICTED),
		RULE(CALLING_SCREENING, GATEWAY, DROP_PARAMETER, 0),
		RULE(CALLING_DIGITS, GATEWAY, CLEAR_FILLER, 0)),
	RULES(CATEGORY, RULE(CATEGORY, GATEWAY, USE_DEFAULT, ISUP_CATEGORY_ORDINARY)),
	RULES(CAUSE,
		RULE(CAUSE_STANDARD, GATEWAY, USE_DEFAULT, 0),
		RULE(LOCATION, GATEWAY, USE_DEFAULT, ISUP_LOCATION_INTERNATIONAL),
		RULE(CAUSE, GATEWAY, USE_CLASS_DEFAULT, 0)),
	RULES(SUPERVISION, RULE(SUPERVISION, BOTH, DROP_MESSAGE, 0)),
	RULES(CONNECTED,
		RULE(CONNECTED_NATURE, GATEWAY, DROP_PARAMETER, 0),
		RULE(CONNECTED_PLAN, GATEWAY, DROP_PARAMETER, 0),
		RULE(CONNECTED_PRESENTATION, GATEWAY, USE_DEFAULT, ISUP_PRESENTATION_RESTRICTED),
		RULE(CONNECTED_SCREENING, GATEWAY, DROP_PARAMETER, 0),
		RULE(CONNECTED_DIGITS, GATEWAY, CLEAR_FILLER, 0)),
	RULES(FORWARD,
		RULE(FORWARD_END_TO_END_METHOD, GATEWAY, USE_DEFAULT, 0),
		RULE(FORWARD_END_TO_END_INFORMATION, GATEWAY, USE_DEFAULT, false),
		RULE(PREFERENCE, GATEWAY, RELEASE, ISUP_CAUSE_PROTOCOL_ERROR),
		RULE(FORWARD_SCCP_METHOD, GATEWAY, USE_DEFAULT, 0)),
	RULES(CONNECTION,
		RULE(SATELLITE, BOTH, USE_DEFAULT, ISUP_SATELLITE_TWO),
		RULE(CONTINUITY_CHECK, BOTH, USE_DEFAULT, ISUP_CHECK_NONE)),
	RULES(OPTIONAL_BACKWARD, RULE(FORWARDING_MAY_OCCUR, GATEWAY, USE_DEFAULT, false)),
	RULES(OPTIONAL_FORWARD, RULE(CUG, GATEWAY, USE_DEFAULT, ISUP_CUG_NONE)),
	RULES(SUBSEQUENT, RULE(SUBSEQUENT_DIGITS, BOTH, CLEAR_FILLER, 0)),
	RULES(MEDIUM, RULE(MEDIUM, BOTH, RELEASE, ISUP_CAUSE_BEARER_NOT_IMPLEMENTED)),
	RULES(UU_INDICATORS,
		RULE(UU_TYPE, GATEWAY, USE_DEFAULT, true),
		RULE(UU_SERVICE_1, GATEWAY, USE_DEFAULT, 0),
		RULE(UU_SERVICE_2, GATEWAY, USE_DEFAULT, 0),
		RULE(UU_SERVICE_3, GATEWAY, USE_DEFAULT, 0),
		RULE(UU_DISCARDED, GATEWAY, USE_DEFAULT, true)),
};
/* clang-format on */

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
		const struct isup_parameter_spec *known = &parameter_rows[p.code].spec;
		const bool surplus = codes_have(&seen, p.code) && known->name && !known->repeatable;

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

static bool is_recognised(const struct rule *rule, int value)
{
	const struct isup_value *known = value_row(rule->field, value);

	/* A mandatory parameter may be too short to have the field. */
	return value < 0 ? rule->action != RELEASE : known && known->q767;
}

/* No action but dropping it moves the parameter, so the walk can go on. */
static int screen_parameter(struct isup_message *message, struct isup_parameter *p,
			    enum table table)
{
	for (const struct rule *rule = NAME(rules, p->code); rule && rule->field; rule++) {
		int value;

		if (rule->table > table)
			continue;
		if (rule->action == CLEAR_FILLER) {
			clear_filler(message, p, rule->field);
			continue;
		}
		value = isup_parameter_get(p, rule->field);
		if (is_recognised(rule, value))
			continue;
		switch (rule->action) {
		case RELEASE:
			return rule->value;
		case DROP_MESSAGE:
			return ISUP_DISCARD;
		case DROP_PARAMETER:
			parameter_drop(message, p);
			return ISUP_PASS;
		default:
			isup_set(message, rule->field,
				 rule->action == USE_DEFAULT ? rule->value :
							       cause_class_default(value));
		}
	}
	return ISUP_PASS;
}

/* C.3.14: it has zeros for its nature and plan, which the rules would take for a fault. */
static bool is_not_available(const struct isup_parameter *p)
{
	return p->code == ISUP_P_CONNECTED &&
	       isup_parameter_get(p, ISUP_F_CONNECTED_PRESENTATION) ==
		       ISUP_PRESENTATION_NOT_AVAILABLE;
}

int screen_values(struct isup_message *message, enum isup_role role)
{
	const enum table table = role == ISUP_ROLE_TRANSIT ? BOTH : GATEWAY;
	bool not_available = false;
	int verdict = ISUP_PASS;

	for (struct isup_parameter p = { 0 }; verdict == ISUP_PASS && isup_next(message, &p);) {
		if (is_not_available(&p))
			not_available = true;
		else
			verdict = screen_parameter(message, &p, table);
	}
	if (not_available && table == GATEWAY)
		connected_withhold(message);
	return verdict;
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
