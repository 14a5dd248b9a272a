// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * ss7ctl decode, on a file that a script puts together from hex, packets and loose octets. Every
 * unit has a description in JSON at each layer, and whatever decodes also encodes to the same.
 */
#include <pcap/dlt.h>

#include "cli/decode/describe.h"
#include "cli/decode/hex_text.h"
#include "cli/ss7ctl/command.h"
#include "tests/abuse/fuzz/messages.h"

#define PCAP_MAGIC 0xa1b2c3d4
#define PCAP_VERSION (2 | 4 << 16)

static struct writer file;
static struct command command;
static bool refused;

/* In place of ss7ctl's, which prints. */
enum exit_status command_fail(const struct error *error)
{
	require(*error->text, "a refusal has no words");
	refused = true;
	return EXIT_REFUSED;
}

static void check_descriptions(const struct reader *octets)
{
	struct unit unit = { .octets = octets->at, .length = octets->left, .time = UNIT_UNTIMED };
	enum fit fit;

	for (; unit.layer < LAYER_COUNT; unit.layer++) {
		json_t *description = describe_unit(&unit, &fit);

		require(json_string_length(json_object_get(description, "type")) &&
				json_string_length(json_object_get(description, "protocol")) &&
				json_string_value(json_object_get(description, "summary")) &&
				(fit == FIT_MALFORMED) == !!json_object_get(description, "error"),
			"a description is incomplete: %s", json_dumps(description, 0));
		json_decref(description);
	}
	if (check_msu(*octets))
		fuzz_accepted();
}

static void put_hex(struct reader *operands)
{
	static const char *const styles[][3] = {
		{ "", "", "" },	       { "", " ", "# x" },	    { "{", ", 0x", "}" },
		{ "\"", "\\x", "\"" }, { "0000 ", " ", "   |..|" },
	};
	const char *const *style = CHOSEN(styles, operands);
	const size_t start = file.length;
	struct pasted pasted = { 0 };
	struct error error;
	char *line;

	check_descriptions(operands);
	write_text(&file, "%s", style[0]);
	for (size_t i = 0; i < operands->left; i++)
		write_text(&file, "%s%02x", style[1], operands->at[i]);
	write_text(&file, "%s\n", style[2]);
	if (file.overrun || !operands->left || operands->left > PASTED_MAX)
		return;
	line = fuzz_text(file.start + start, file.length - start);
	require(paste_line(&pasted, line, &error) && pasted.length == operands->left &&
			!memcmp(pasted.octets, operands->at, pasted.length),
		"this is not read as it was written: %s", line);
	free(line);
}

static void put_packet(struct reader *operands)
{
	static const uint32_t types[] = { DLT_MTP3, DLT_MTP2, DLT_MTP2_WITH_PHDR, DLT_EN10MB };
	const uint32_t type = CHOSEN(types, operands);

	if (!file.length) {
		write_le(&file, PCAP_MAGIC, 4);
		write_le(&file, PCAP_VERSION, 4);
		write_le(&file, 0, 8);
		write_le(&file, UINT16_MAX, 4);
		write_le(&file, type, 4);
	}
	write_le(&file, read_le(operands, 8), 8); /* the time */
	write_le(&file, operands->left, 4);
	write_le(&file, operands->left, 4);
	write_octets(&file, operands->at, operands->left);
}

static void put_octets(struct reader *operands)
{
	write_octets(&file, operands->at, operands->left);
}

static void set_option(struct reader *operands)
{
	static const char *const options[] = {
		"{\"full\": true}",   "{\"ladder\": true}",
		"{\"cic\": \"1-2\"}", "{\"number\": \"4\"}",
		"{\"user_part\": 1}", "{\"layer\": 0}",
		"{\"layer\": 2}",     "{}",
	};
	json_t *option = json_loads(CHOSEN(options, operands), 0, NULL);

	command.json |= !json_object_size(option);
	json_object_update_new(command.options, option);
}

static void invent_unit(struct writer *operands)
{
	uint8_t msu[2 * MTP3_DATA_MAX];
	struct writer writer = WRITER_OF(msu);

	if (one_in(2)) {
		write_le(&writer, MTP3_SI_ISUP, MTP3_HEADER_LENGTH);
		invent_isup(&writer);
	} else {
		invent_msu(&writer);
	}
	if (one_in(3)) {
		write_any(operands, one_in(2) ? 2 : 6);
		write_le(operands, MIN(writer.length, 63), 1);
	}
	write_octets(operands, msu, writer.length);
}

static void invent_hex(struct writer *operands)
{
	write_any(operands, 1);
	invent_unit(operands);
}

static void invent_packet(struct writer *operands)
{
	write_any(operands, 1 + 8);
	invent_unit(operands);
}

static const struct move moves[] = {
	{ 16, put_hex, invent_hex },
	{ 12, put_packet, invent_packet },
	{ 2, put_octets, NULL },
	{ 6, set_option, NULL },
	{ 0 },
};

static void run(const uint8_t *input, size_t size)
{
	uint8_t content[8192];

	file = WRITER_OF(content);
	command = (struct command){ .options = json_object() };
	refused = false;
	fuzz_play(input, size);
	json_object_set_new(command.options, "input", json_string(fuzz_file(content, file.length)));
	require((run_decode(&command) == EXIT_REFUSED) == refused, "the status belies the output");
	json_decref(command.options);
}

FUZZ_TARGET(.name = "decode", .covers = "cli/decode/|cli/ss7ctl/(decode|output)", .max_length = 640,
	    .brief_runs = 400, .run = run, .moves = moves)
