// SPDX-License-Identifier: GPL-2.0-or-later
/* The table of verbs. */
#include "cli/ss7test/run.h"

/* clang-format off */
#define WORDS(...) .words = (const char *const[]){ __VA_ARGS__, NULL }
#define TONES "check-tone", "ringing-tone", "test-tone"
#define MOMENT (OPTION(ON) | OPTION(AS))
#define STIMULUS(word, text, ...) \
	{ "A", word, perform_stimulus, .options = MOMENT | OPTION(OPTIONAL), .prompt = text, \
	  __VA_ARGS__ }

const struct verb verbs[VERB_COUNT] = {
	[VERB_EXPECT] = { NULL, "-->", perform_expect, OPERAND_MESSAGE, (1U << OPTION_COUNT) - 1,
			  .checks = true },
	[VERB_SEND] = { NULL, "<--", perform_send, OPERAND_MESSAGE, .options = MOMENT },
	[VERB_WAIT] = { NULL, "wait", perform_wait, .operand = OPERAND_TIME },
	[VERB_SPEECH] = { NULL, "speech", perform_speech, .options = OPTION(ON) },
	[VERB_B_PLAYS] = { "B", "plays", perform_b_plays, OPERAND_WORD, OPTION(ON),
			   WORDS(TONES, "loop", "silence") },
	[VERB_B_HEARS] = { "B", "hears", perform_b_hears, OPERAND_WORD, OPTION(ON),
			   WORDS(TONES, "sound", "silence") },

	[VERB_CALLS] = STIMULUS("calls", "Place a call", .message = "IAM",
				.operand = OPERAND_OPTIONAL_WORD,
				WORDS("identity-on-request", "overlap")),
	[VERB_FAILS_TO_CALL] = { "A", "fails-to-call", perform_fails_to_call,
				 .options = OPTION(ON), .message = "IAM" },
	[VERB_DIALS] = STIMULUS("dials", "Dial more digits", .message = "SAM"),
	[VERB_ACCEPTS] = STIMULUS("accepts", "Signal that the address is complete, without ringing",
				  .message = "ACM"),
	[VERB_ALERTS] = STIMULUS("alerts", "Let the called line ring", .message = "ACM"),
	[VERB_PROGRESSES] = STIMULUS("progresses", "Signal call progress", .message = "CPG"),
	[VERB_ANSWERS] = STIMULUS("answers", "Answer the call", .message = "ANM"),
	[VERB_SUSPENDS] = STIMULUS("suspends", "Suspend the call", .message = "SUS"),
	[VERB_RESUMES] = STIMULUS("resumes", "Resume the call", .message = "RES"),
	[VERB_TRANSFERS] = STIMULUS("transfers", "Recall the far operator", .message = "FOT"),
	[VERB_INQUIRES] = STIMULUS("inquires", "Ask for the calling number", .message = "INR"),
	[VERB_RELEASES] = STIMULUS("releases", "Release the call", .message = "REL"),
	[VERB_PLAYS] = STIMULUS("plays", "Put this on the line of the call",
				.operand = OPERAND_WORD,
				WORDS("ringing-tone", "test-tone", "loop", "sound", "silence")),
	[VERB_BLOCKS] = STIMULUS("blocks", "Block", .groups = true),
	[VERB_UNBLOCKS] = STIMULUS("unblocks", "Unblock", .groups = true),
	[VERB_RESETS] = STIMULUS("resets", "Reset", .groups = true),
	[VERB_CHECKS] = STIMULUS("checks", "Make a continuity test call", .groups = false),
	[VERB_LOSES] = STIMULUS("loses", "Cause a failure of", .operand = OPERAND_WORD,
				WORDS("span", "bearer")),
	[VERB_REGAINS] = STIMULUS("regains", "End the failure of", .operand = OPERAND_WORD,
				  WORDS("span", "bearer")),

	[VERB_RECEIVED] = { "A", "received", perform_received, OPERAND_MESSAGE, OPTION(ON),
			    .checks = true, .prompt = "Did its user receive" },
	[VERB_TRACED] = { "A", "traced", perform_received, OPERAND_MESSAGE, OPTION(ON),
			  .checks = true, .prompt = "Does its message trace show" },
	[VERB_HEARS] = { "A", "hears", perform_a_hears, OPERAND_WORD, OPTION(ON), WORDS(TONES),
			 .prompt = "Does its party hear" },
	[VERB_REPORTS] = { "A", "reports", perform_observation, OPERAND_WORD, OPTION(ON),
			   .prompt = "Has it alerted maintenance with" },
	[VERB_SHOWS] = { "A", "shows", perform_observation, OPERAND_WORD, OPTION(ON),
			 WORDS("idle", "busy", "locally-blocked", "remotely-blocked", "unblocked",
			       "out-of-service"),
			 .groups = true, .prompt = "Does it show the state" },
};
/* clang-format on */
