// SPDX-License-Identifier: LGPL-2.1-or-later
/* The names of the values of fields, and which of them Q.767 uses (C.3; Q.763 for the others). */
#include "values.h"
#include "codec.h"

/* clang-format off */
#define USED(value, name) { name, value, true }
#define OTHER(value, name) { name, value, false }
#define VALUES(list, ...) const struct isup_value list[] = { __VA_ARGS__, { NULL, 0, false } }

VALUES(flags, USED(0, "no"), USED(1, "yes"));
VALUES(unused_flags, USED(0, "no"), OTHER(1, "yes"));

VALUES(called_natures,
	OTHER(ISUP_NATURE_SUBSCRIBER, "subscriber"),
	OTHER(ISUP_NATURE_UNKNOWN, "unknown"),
	USED(ISUP_NATURE_NATIONAL, "national"),
	USED(ISUP_NATURE_INTERNATIONAL, "international"));
VALUES(calling_natures,
	OTHER(ISUP_NATURE_SUBSCRIBER, "subscriber"),
	OTHER(ISUP_NATURE_UNKNOWN, "unknown"),
	OTHER(ISUP_NATURE_NATIONAL, "national"),
	USED(ISUP_NATURE_INTERNATIONAL, "international"));
VALUES(numbering_plans, USED(ISUP_PLAN_E164, "e164"), OTHER(3, "x121"), OTHER(4, "f69"));
VALUES(inn_flags, USED(0, "allowed"), USED(1, "not-allowed"));
VALUES(incomplete_flags, USED(0, "complete"), OTHER(1, "incomplete"));
VALUES(calling_presentations,
	USED(ISUP_PRESENTATION_ALLOWED, "allowed"),
	USED(ISUP_PRESENTATION_RESTRICTED, "restricted"),
	OTHER(ISUP_PRESENTATION_NOT_AVAILABLE, "not-available"));
VALUES(connected_presentations,
	USED(ISUP_PRESENTATION_ALLOWED, "allowed"),
	USED(ISUP_PRESENTATION_RESTRICTED, "restricted"),
	USED(ISUP_PRESENTATION_NOT_AVAILABLE, "not-available"));
VALUES(screenings,
	OTHER(0, "user-not-verified"),
	USED(ISUP_SCREENING_USER_PASSED, "user-provided"),
	OTHER(2, "user-failed"),
	USED(ISUP_SCREENING_NETWORK, "network-provided"));
VALUES(number_qualifiers,
	OTHER(1, "additional-called"),
	OTHER(5, "additional-connected"),
	OTHER(6, "additional-calling"),
	OTHER(7, "additional-original-called"),
	OTHER(8, "additional-redirecting"),
	OTHER(9, "additional-redirection"));
VALUES(digit_encodings,
	OTHER(0, "bcd-even"), OTHER(1, "bcd-odd"), OTHER(2, "ia5"), OTHER(3, "binary"));

VALUES(media,
	USED(ISUP_MEDIUM_SPEECH, "speech"),
	USED(ISUP_MEDIUM_64K, "64k-unrestricted"),
	USED(ISUP_MEDIUM_AUDIO, "3.1k-audio"),
	OTHER(6, "64k-preferred"),
	OTHER(7, "2x64k"),
	OTHER(8, "384k"),
	OTHER(9, "1536k"),
	OTHER(10, "1920k"));
VALUES(categories,
	OTHER(0, "unknown"),
	USED(1, "operator-french"),
	USED(2, "operator-english"),
	USED(3, "operator-german"),
	USED(4, "operator-russian"),
	USED(5, "operator-spanish"),
	USED(6, "operator-agreed-1"),
	USED(7, "operator-agreed-2"),
	USED(8, "operator-agreed-3"),
	OTHER(9, "national-operator"),
	USED(ISUP_CATEGORY_ORDINARY, "ordinary"),
	USED(ISUP_CATEGORY_PRIORITY, "priority"),
	USED(ISUP_CATEGORY_DATA, "data"),
	USED(ISUP_CATEGORY_TEST, "test"),
	USED(ISUP_CATEGORY_PAYPHONE, "payphone"));
VALUES(satellites,
	USED(ISUP_SATELLITE_NONE, "none"),
	USED(ISUP_SATELLITE_ONE, "one"),
	USED(ISUP_SATELLITE_TWO, "two"));
VALUES(continuity_checks,
	USED(ISUP_CHECK_NONE, "not-required"),
	USED(ISUP_CHECK_THIS_CIRCUIT, "this-circuit"),
	USED(ISUP_CHECK_PREVIOUS_CIRCUIT, "previous-circuit"));
VALUES(continuity_results, USED(0, "failed"), USED(1, "successful"));
VALUES(end_to_end_methods,
	USED(0, "none"), OTHER(1, "pass-along"), OTHER(2, "sccp"), OTHER(3, "both"));
VALUES(sccp_methods,
	USED(0, "no-indication"),
	OTHER(1, "connectionless"),
	OTHER(2, "connection-oriented"),
	OTHER(3, "both"));
VALUES(preferences,
	USED(ISUP_PREFERRED, "preferred"),
	USED(ISUP_NOT_REQUIRED, "not-required"),
	USED(ISUP_REQUIRED, "required"));
VALUES(cug_indicators,
	USED(ISUP_CUG_NONE, "non-cug"),
	USED(ISUP_CUG_OUTGOING_ACCESS, "outgoing-access"),
	USED(ISUP_CUG_NO_OUTGOING_ACCESS, "no-outgoing-access"));

VALUES(charges,
	USED(0, "no-indication"), USED(ISUP_NO_CHARGE, "no-charge"), USED(ISUP_CHARGE, "charge"));
VALUES(called_statuses,
	USED(ISUP_STATUS_NO_INDICATION, "no-indication"),
	USED(ISUP_STATUS_FREE, "subscriber-free"),
	OTHER(2, "connect-when-free"));
VALUES(called_categories, USED(0, "no-indication"), USED(1, "ordinary"), USED(2, "payphone"));
VALUES(events,
	USED(ISUP_PROGRESS_ALERTING, "alerting"),
	USED(ISUP_PROGRESS_PROGRESS, "progress"),
	USED(ISUP_PROGRESS_IN_BAND, "in-band-information"),
	OTHER(4, "forwarded-on-busy"),
	OTHER(5, "forwarded-on-no-reply"),
	OTHER(6, "forwarded-unconditionally"));
VALUES(initiators, USED(ISUP_BY_USER, "user"), USED(ISUP_BY_NETWORK, "network"));
VALUES(supervision_types, USED(ISUP_MAINTENANCE, "maintenance"), USED(ISUP_HARDWARE, "hardware"));
VALUES(congestion_levels, USED(1, "level-1"), USED(2, "level-2"));

VALUES(uu_types, OTHER(0, "request"), USED(1, "response"));
/* What the other values mean depends on the type. */
VALUES(uu_services, USED(0, "no-information"));
VALUES(uu_discards, OTHER(0, "no"), USED(1, "yes"));

VALUES(transfer_capabilities,
	USED(0x00, "speech"),
	USED(0x08, "unrestricted-digital"),
	USED(0x09, "restricted-digital"),
	USED(0x10, "3.1k-audio"),
	USED(0x11, "7k-audio"),
	USED(0x18, "video"));
VALUES(transfer_modes, USED(0, "circuit"), USED(2, "packet"));
VALUES(transfer_rates,
	USED(0x00, "packet"),
	USED(0x10, "64k"),
	USED(0x11, "2x64k"),
	USED(0x13, "384k"),
	USED(0x15, "1536k"),
	USED(0x17, "1920k"));

VALUES(calling_responses,
	OTHER(ISUP_CALLING_NOT_INCLUDED, "not-included"),
	OTHER(ISUP_CALLING_NOT_AVAILABLE, "not-available"),
	OTHER(ISUP_CALLING_INCLUDED, "included"));
VALUES(redirecting_indicators,
	OTHER(0, "no-redirection"),
	OTHER(1, "rerouted"),
	OTHER(2, "rerouted-all-restricted"),
	OTHER(3, "diverted"),
	OTHER(4, "diverted-all-restricted"),
	OTHER(5, "rerouted-number-restricted"),
	OTHER(6, "diverted-number-restricted"));
VALUES(redirection_reasons,
	OTHER(0, "unknown"),
	OTHER(1, "user-busy"),
	OTHER(2, "no-reply"),
	OTHER(3, "unconditional"),
	OTHER(4, "deflection-during-alerting"),
	OTHER(5, "deflection-immediate"),
	OTHER(6, "mobile-not-reachable"));
VALUES(notifications,
	OTHER(0x00, "user-suspended"),
	OTHER(0x01, "user-resumed"),
	OTHER(0x60, "call-is-waiting"),
	OTHER(0x79, "remote-hold"),
	OTHER(0x7a, "remote-retrieval"),
	OTHER(0x7b, "call-is-diverting"));

VALUES(coding_standards,
	USED(0, "itu"), OTHER(1, "iso"), OTHER(2, "national"), OTHER(3, "location-specific"));
VALUES(locations,
	USED(ISUP_LOCATION_USER, "user"),
	OTHER(ISUP_LOCATION_LOCAL_PRIVATE, "local-private"),
	OTHER(ISUP_LOCATION_LOCAL_PUBLIC, "local-public"),
	USED(ISUP_LOCATION_TRANSIT, "transit"),
	USED(ISUP_LOCATION_REMOTE_PUBLIC, "remote-public"),
	USED(ISUP_LOCATION_REMOTE_PRIVATE, "remote-private"),
	USED(ISUP_LOCATION_INTERNATIONAL, "international"),
	USED(ISUP_LOCATION_BEYOND_INTERWORKING, "beyond-interworking"));
VALUES(causes,
	USED(ISUP_CAUSE_UNALLOCATED_NUMBER, "unallocated-number"),
	OTHER(2, "no-route-to-transit-network"),
	USED(ISUP_CAUSE_NO_ROUTE, "no-route-to-destination"),
	USED(ISUP_CAUSE_SPECIAL_TONE, "send-special-information-tone"),
	OTHER(5, "misdialled-trunk-prefix"),
	OTHER(8, "preemption"),
	OTHER(9, "preemption-circuit-reserved"),
	USED(ISUP_CAUSE_NORMAL_CLEARING, "normal-call-clearing"),
	USED(ISUP_CAUSE_USER_BUSY, "user-busy"),
	USED(ISUP_CAUSE_NO_USER_RESPONDING, "no-user-responding"),
	USED(ISUP_CAUSE_NO_ANSWER, "no-answer"),
	OTHER(20, "subscriber-absent"),
	USED(ISUP_CAUSE_CALL_REJECTED, "call-rejected"),
	USED(ISUP_CAUSE_NUMBER_CHANGED, "number-changed"),
	OTHER(23, "redirection-to-new-destination"),
	OTHER(25, "exchange-routing-error"),
	USED(ISUP_CAUSE_DESTINATION_OUT_OF_ORDER, "destination-out-of-order"),
	USED(ISUP_CAUSE_ADDRESS_INCOMPLETE, "address-incomplete"),
	USED(ISUP_CAUSE_FACILITY_REJECTED, "facility-rejected"),
	USED(ISUP_CAUSE_NORMAL_UNSPECIFIED, "normal-unspecified"),
	USED(ISUP_CAUSE_NO_CIRCUIT, "no-circuit-available"),
	USED(ISUP_CAUSE_NETWORK_OUT_OF_ORDER, "network-out-of-order"),
	USED(ISUP_CAUSE_TEMPORARY_FAILURE, "temporary-failure"),
	USED(ISUP_CAUSE_EQUIPMENT_CONGESTION, "switching-equipment-congestion"),
	OTHER(43, "access-information-discarded"),
	USED(ISUP_CAUSE_CHANNEL_NOT_AVAILABLE, "requested-channel-not-available"),
	OTHER(46, "precedence-call-blocked"),
	USED(ISUP_CAUSE_RESOURCE_UNAVAILABLE, "resource-unavailable"),
	OTHER(50, "facility-not-subscribed"),
	OTHER(53, "outgoing-calls-barred-within-cug"),
	USED(ISUP_CAUSE_BARRED_WITHIN_CUG, "incoming-calls-barred-within-cug"),
	USED(ISUP_CAUSE_BEARER_NOT_AUTHORIZED, "bearer-capability-not-authorized"),
	USED(ISUP_CAUSE_BEARER_NOT_AVAILABLE, "bearer-capability-not-available"),
	OTHER(62, "inconsistent-outgoing-access"),
	USED(ISUP_CAUSE_SERVICE_NOT_AVAILABLE, "service-not-available"),
	USED(ISUP_CAUSE_BEARER_NOT_IMPLEMENTED, "bearer-capability-not-implemented"),
	OTHER(69, "facility-not-implemented"),
	OTHER(70, "only-restricted-digital-available"),
	USED(ISUP_CAUSE_SERVICE_NOT_IMPLEMENTED, "service-not-implemented"),
	USED(ISUP_CAUSE_NOT_MEMBER_OF_CUG, "user-not-member-of-cug"),
	USED(ISUP_CAUSE_INCOMPATIBLE_DESTINATION, "incompatible-destination"),
	OTHER(90, "non-existent-cug"),
	OTHER(91, "invalid-transit-network"),
	USED(ISUP_CAUSE_INVALID_MESSAGE, "invalid-message"),
	OTHER(ISUP_CAUSE_UNKNOWN_MESSAGE, "message-type-not-implemented"),
	OTHER(ISUP_CAUSE_UNKNOWN_PARAMETER, "parameter-not-implemented"),
	USED(ISUP_CAUSE_TIMER_EXPIRY, "recovery-on-timer-expiry"),
	OTHER(103, "parameter-not-implemented-passed-on"),
	OTHER(ISUP_CAUSE_MESSAGE_DISCARDED, "message-with-unknown-parameter-discarded"),
	USED(ISUP_CAUSE_PROTOCOL_ERROR, "protocol-error"),
	USED(ISUP_CAUSE_INTERWORKING, "interworking"));
/* clang-format on */

const char *isup_value_name(enum isup_field field, unsigned int value)
{
	const struct isup_value *row =
		field_row(field) ? value_row(field_spec(field), value) : NULL;

	return row ? row->name : NULL;
}

/* C.3.10 e: the last cause of a class is the unspecified one, and the first two classes are one. */
enum isup_cause cause_class_default(unsigned int cause)
{
	const unsigned int within_class = 0x0f;

	if (cause < ISUP_CAUSE_NORMAL_UNSPECIFIED)
		return ISUP_CAUSE_NORMAL_UNSPECIFIED;
	return cause < ISUP_CAUSE_INTERWORKING ? cause | within_class : ISUP_CAUSE_INTERWORKING;
}

const char *isup_cause_name(unsigned int cause)
{
	const char *name = isup_value_name(ISUP_F_CAUSE, cause);

	return name ? name : isup_value_name(ISUP_F_CAUSE, cause_class_default(cause));
}
