/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The lists of values.c, for the table of parameters. */
#ifndef LIBISUP_VALUES_H
#define LIBISUP_VALUES_H

#include <isup/tables.h>

extern const struct isup_value called_natures[], calling_natures[], numbering_plans[],
	calling_presentations[], connected_presentations[], screenings[], incomplete_flags[],
	inn_flags[], flags[], unused_flags[], media[], categories[], satellites[],
	continuity_checks[], end_to_end_methods[], sccp_methods[], preferences[], cug_indicators[],
	charges[], called_statuses[], called_categories[], continuity_results[], coding_standards[],
	locations[], causes[], supervision_types[], initiators[], events[], congestion_levels[],
	uu_types[], uu_services[], uu_discards[], transfer_capabilities[], transfer_modes[],
	transfer_rates[], calling_responses[], redirecting_indicators[], redirection_reasons[],
	notifications[], number_qualifiers[], digit_encodings[];

#endif
