// SPDX-License-Identifier: GPL-2.0-or-later
/* Reads the line of a step: VERB [OPERAND] [OPTION | FIELD=VALUE]... */
#include <ctype.h>
#include <stdlib.h>
#include <string.h>

#include "cli/ss7test/sheet.h"

#define RANGE_MARK ".."

static const char *const option_names[OPTION_COUNT] = {
	"on", "as", "after", "since", "timer", "optional", "repeated",
};

static bool read_verb(struct step *step, char **text, struct error *error)
{
	const char *name = next_word(text), *subject = "";
	char *names = NULL;

	if (name && among(name, "A|B")) {
		subject = name;
		name = next_word(text);
	}
	for (const struct verb *verb = verbs; verb < verbs + VERB_COUNT; verb++) {
		if (strcmp(verb->subject ? verb->subject : "", subject) != 0)
			continue;
		if (name && !strcmp(verb->name, name))
			step->verb = verb;
		append(&names, ", ", "%s", verb->name);
	}
	if (*subject)
		error_set(error, "after %s expected one of %s; found \"%s\"", subject,
			  names ? names : "the verbs, with A or B as a capital", name ? name : "");
	else
		error_set(error, "expected a step, which starts with %s, A or B; found \"%s\"",
			  names, name ? name : "");
	free(names);
	return step->verb;
}

static bool read_messages(const struct sheet *sheet, struct step *step, struct error *error)
{
	const struct protocol *protocol = step_protocol(sheet, step);
	char *copy = xstrdup(step->word), *rest = copy;
	const char *separators = verb_id(step->verb) == VERB_EXPECT ? "|" : "";
	bool good = true;

	while (good && rest)
		good = protocol->has_message(strsep(&rest, separators), error);
	free(copy);
	return good;
}

/* The octets run up to the first option. */
static void read_raw(struct step *step, char **text)
{
	char *end = *text;

	for (char *word = end; *word; word = end + strspn(end, " ")) {
		const size_t length = strcspn(word, " ");

		if (strspn(word, "0123456789abcdefABCDEF:") < length)
			break;
		end = word + length;
	}
	step->raw = end == *text ? "" : *text;
	*text = end;
	if (*step->raw && *end)
		*(*text)++ = '\0';
}

static bool read_word(struct step *step, struct error *error)
{
	uint32_t index;

	if (!step->verb->words)
		return true;
	if (!parse_choice(step->word, step->verb->words, &index, error))
		return false;
	step->word = step->verb->words[index];
	return true;
}

static bool read_operand(const struct sheet *sheet, struct step *step, char **text,
			 struct error *error)
{
	static const char *const operands[] = {
		[OPERAND_MESSAGE] = "a message",
		[OPERAND_TIME] = "a time",
		[OPERAND_WORD] = "a word",
	};
	const enum operand operand = step->verb->operand;

	if (operand == OPERAND_NONE || operand == OPERAND_OPTIONAL_WORD)
		return true;
	step->word = next_word(text);
	if (!step->word)
		return refuse(error, "expected %s after \"%s\"", operands[operand], step->text);
	if (operand == OPERAND_WORD)
		return read_word(step, error);
	if (operand == OPERAND_TIME)
		return parse_duration(step->word, 0, &step->latest, error);
	if (step->verb->subject || strcmp(step->word, "raw") != 0)
		return read_messages(sheet, step, error);
	read_raw(step, text);
	return *step->raw || refuse(error, "expected octets in hex after \"raw\"");
}

static bool scan_circuit(const char **text, uint8_t *label, uint8_t *offset)
{
	uint64_t number = 0;

	if (!islower((unsigned char)**text))
		return false;
	*label = *(*text)++ - 'a';
	if (scan_char(text, '+') && (!scan_number(text, &number) || number > UINT8_MAX))
		return false;
	*offset = number;
	return true;
}

static bool read_circuits(struct step *step, const char *text, struct error *error)
{
	struct circuits *circuits = &step->circuits;
	const char *at = text;
	uint8_t label;
	bool good;

	if (!strcmp(text, "unequipped")) {
		circuits->label = LABEL_UNEQUIPPED;
		return true;
	}
	good = scan_circuit(&at, &circuits->label, &circuits->first);
	circuits->last = circuits->first;
	if (good && step->verb->groups && !strncmp(at, RANGE_MARK, strlen(RANGE_MARK))) {
		at += strlen(RANGE_MARK);
		good = scan_circuit(&at, &label, &circuits->last) && label == circuits->label &&
		       circuits->last > circuits->first;
	}
	return (good && !*at) ||
	       refuse(error, "expected a circuit such as y, x+1%s or unequipped, found \"%s\"",
		      step->verb->groups ? ", x..x+3" : "", text);
}

static bool read_window(struct step *step, char *text, struct error *error)
{
	char *latest = strstr(text, RANGE_MARK);

	if (latest)
		*latest = '\0';
	return parse_duration(text, 0, &step->earliest, error) &&
	       parse_duration(latest ? latest + strlen(RANGE_MARK) : text, 0, &step->latest,
			      error) &&
	       (step->earliest <= step->latest ||
		refuse(error, "write the shorter time first, as in 4s..15s"));
}

static bool read_since(const struct sheet *sheet, struct step *step, const char *name,
		       struct error *error)
{
	const size_t first = sheet->case_count ? sheet->cases[sheet->case_count - 1].first : 0;

	for (step->since = step - sheet->steps; step->since--;) {
		const struct step *earlier = &sheet->steps[step->since];

		if ((step->since >= first || step->since < sheet->common_count) && earlier->name &&
		    !strcmp(earlier->name, name) && !(earlier->options & OPTION(OPTIONAL)))
			return true;
	}
	return refuse(error, "add \"as %s\" to an earlier step of this case that is not optional",
		      name);
}

static bool read_option(const struct sheet *sheet, struct step *step, enum option option,
			char **text, struct error *error)
{
	char *value;

	if (step->options & 1U << option)
		return refuse(error, "\"%s\" is given twice", option_names[option]);
	step->options |= 1U << option;
	if (option == OPTION_OPTIONAL || option == OPTION_REPEATED)
		return true;
	value = next_word(text);
	if (!value)
		return refuse(error, "expected something after \"%s\"", option_names[option]);
	switch (option) {
	case OPTION_ON:
		return read_circuits(step, value, error);
	case OPTION_AFTER:
		return read_window(step, value, error);
	case OPTION_SINCE:
		return read_since(sheet, step, value, error);
	default:
		*(option == OPTION_AS ? &step->name : &step->timer) = value;
		return true;
	}
}

static bool read_other_word(const struct sheet *sheet, struct step *step, const char *word,
			    char **text, struct error *error)
{
	const struct verb *verb = step->verb;
	const bool wants_word = verb->operand == OPERAND_OPTIONAL_WORD && !step->word;
	char *names = NULL;

	for (enum option option = 0; option < OPTION_COUNT; option++)
		if (verb->options & 1U << option && !strcmp(word, option_names[option]))
			return read_option(sheet, step, option, text, error);
	for (size_t i = 0; wants_word && verb->words[i]; i++)
		if (!strcmp(word, verb->words[i]))
			step->word = word;
	if (step->word == word)
		return true;
	for (enum option option = 0; option < OPTION_COUNT; option++)
		if (verb->options & 1U << option)
			append(&names, "", "%s, ", option_names[option]);
	for (size_t i = 0; wants_word && verb->words[i]; i++)
		append(&names, "", "%s, ", verb->words[i]);
	error_set(error, "expected %s%sthe end of the line, found \"%s\"", names ? names : "",
		  verb->message || verb->operand == OPERAND_MESSAGE ? "FIELD=VALUE or " :
		  names						    ? "or " :
								      "",
		  word);
	free(names);
	return false;
}

bool read_step(struct sheet *sheet, struct step *step, char *text, struct error *error)
{
	char *word;

	step->circuits.label = LABEL_STANDARD;
	if (!read_verb(step, &text, error) || !read_operand(sheet, step, &text, error))
		return false;
	while ((word = next_word(&text)))
		if (strchr(word, '=') ? !read_field(sheet, step, NULL, word, error) :
					!read_other_word(sheet, step, word, &text, error))
			return false;
	return step->options & OPTION(AFTER) ||
	       !(step->options & (OPTION(SINCE) | OPTION(TIMER))) ||
	       refuse(error, "the timer needs its window: add one such as \"after 4s..15s\"");
}
