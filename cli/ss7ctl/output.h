/* SPDX-License-Identifier: GPL-2.0-or-later */
/* Where trace and decode put signal units: through the filters, to the screen and to a capture. */
#ifndef SS7CTL_OUTPUT_H
#define SS7CTL_OUTPUT_H

#include "cli/decode/capture.h"
#include "cli/decode/filter.h"
#include "cli/decode/view.h"
#include "cli/ss7ctl/command.h"

struct output {
	struct filter filter;
	struct view view;
	struct capture *capture;
	bool silent;	/* the capture has standard output */
	bool malformed; /* some unit was */
};

/* By the command's PARAMS_VIEW and its --pcap, which makes a capture of that layer. */
bool output_open(struct output *output, const struct command *command, enum layer layer,
		 struct error *error);
/* Returns whether the unit was shown. */
bool output_unit(struct output *output, const struct unit *unit);
/* The command's status, unless the capture could not be written. */
enum exit_status output_close(struct output *output, enum exit_status status);

#endif
