// SPDX-License-Identifier: GPL-2.0-or-later
/* Has tshark read each kind of management and test message, as the procedures really send it. */
#include <unistd.h>

#include "script.h"
#include "tests/lib/test.h"

#define PCAP_MAGIC 0xa1b2c3d4
#define LINKTYPE_MTP3 141
#define FIELDS \
	"-e _ws.col.Info -e mtp3.network_indicator -e mtp3.opc -e mtp3.dpc -e mtp3.sls " \
	"-e mtp3mg.fsn -e mtp3mg.cbc -e mtp3mg.apc -e mtp3mg.user -e mtp3mg.cause " \
	"-e mtp3mg.test.length -e mtp3mg.test_pattern -e _ws.malformed -e _ws.expert"

static FILE *capture;

static void capture_start(char *path)
{
	const struct {
		uint32_t magic;
		uint16_t major, minor;
		uint32_t unused[2], snap_length, link_type;
	} header = { PCAP_MAGIC, 2, 4, { 0 }, MTP2_MSU_MAX, LINKTYPE_MTP3 };

	capture = fdopen(mkstemp(path), "wb");
	assert_non_null(capture);
	fwrite(&header, sizeof(header), 1, capture);
}

static void capture_msu(const uint8_t *msu, size_t length)
{
	const uint32_t header[] = { 0, 0, length, length };

	if (msu[0] >= MTP3_SI_FIRST_USER)
		return;
	fwrite(header, sizeof(header), 1, capture);
	fwrite(msu, length, 1, capture);
}

static void ignore(UNUSED const uint8_t *msu, UNUSED size_t length)
{
}

static void provoke_link_messages(struct node *a, struct end *b0, struct end *b9)
{
	struct error error;

	say(b9, SNT B_TO_A(9) SLTM "30 c0 ff ee");
	say(b0, SNM B_TO_A(9) CBD "c7");
	assert_true(mtp3_link_inhibit(b9->other->link, NULL, &error));
	say(b9, SNM B_TO_A(9) LIA);
	say(b9, SNM B_TO_A(9) LIN);
	say(b0, SNM B_TO_A(0) LIN);
	say(b0, SNM B_TO_A(0) LLT);
	run(standard(MTP3_T22));
	start_traffic(a, B, ALL_SLS, BRISK);
	assert_true(mtp3_link_uninhibit(b9->other->link, NULL, &error));
	say(b9, SNM B_TO_A(9) LUA);
	run(BRISK);
	say(b9, SNM B_TO_A(9) LUN);
	stop_traffic();
	run(SECONDS(2));
	cut(b9);
	say(b0, SNM B_TO_A(9) COO "00");
	run(SECONDS(2));
	say(b0, SNM B_TO_A(9) COO "00");
}

static void provoke_route_messages(struct node *a, struct end *b, struct end *c)
{
	say(b, "04" B_TO_A(0) "00");
	say(c, SNM C_TO_A(0) TFP ABOUT_D);
	run(standard(MTP3_T10));
	say(c, SNM C_TO_A(0) TFR ABOUT_D);
	run(standard(MTP3_T10));
	say(c, SNM C_TO_A(0) TFA ABOUT_D);
	for (int i = 0; i < 1000; i++)
		send_numbered(a, D, 0);
	say(b, ISUP B_TO_D(0) "00");
}

/* Returns the FSN of the last MSU that came in on the link that is changed over. */
static uint8_t provoke_all(void)
{
	const struct mtp3_network_config config = { .point_code = A,
						    .transfer = true,
						    .send_tfr = true };
	struct end *b0, *b9, *c;
	struct node *a;

	sim_begin();
	sim.sniff = capture_msu;
	a = node_with(&config);
	b0 = script_new(a, B, 0);
	b9 = script_new(a, B, 9);
	c = script_new(a, C, 0);
	b0->script->reader = b9->script->reader = c->script->reader = ignore;
	add_route(a, D, C, 1);
	run_until_all_up();
	provoke_link_messages(a, b0, b9);
	provoke_route_messages(a, b0, c);
	return last_fsn(b9);
}

/* A line for each message, with one blank between the fields that it has. */
static void read_with_tshark(const char *path, char *text, size_t size)
{
	char *command = xasprintf("tshark -r %s -T fields " FIELDS " 2>/dev/null | "
				  "tr -s '\\t ' ' ' | sed 's/ $//' | sort -u",
				  path);
	FILE *output = popen(command, "r");

	text[0] = '\n';
	text[1 + fread(text + 1, 1, size - 2, output)] = '\0';
	pclose(output);
	free(command);
}

TEST(tshark_finds_the_intended_fields_in_every_kind_of_message_that_we_send)
{
	/* Name, network indicator, OPC, DPC, SLC, and then the fields of the message. */
	static const char *const expected[] = {
		"SLTM 0x00 1 2 9 7 00ff7e55010009",
		"SLTA 0x00 1 2 9 3 c0ffee",
		"TRA 0x00 1 2 0",
		"CBD 0x00 1 2 9 0",
		"CBA 0x00 1 2 9 199",
		"ECA 0x00 1 2 9",
		"LIN 0x00 1 2 9",
		"LIA 0x00 1 2 9",
		"LID 0x00 1 2 0",
		"LUN 0x00 1 2 9",
		"LUA 0x00 1 2 9",
		"LFU 0x00 1 2 0",
		"LLT (LLI) 0x00 1 2 9",
		"LRT (LRI) 0x00 1 2 9",
		"TFP 0x00 1 2 0 4",
		"TFR 0x00 1 2 0 4",
		"TFA 0x00 1 2 0 4",
		"RST 0x00 1 3 0 4",
		"RSR 0x00 1 3 0 4",
		"TFC 0x00 1 2 0 4",
		"UPU 0x00 1 2 0 1 0x04 0x01",
	};
	char path[] = "/tmp/ss7d-level3-XXXXXX";
	char text[8192], line[64];
	uint8_t fsn;

	if (system("command -v tshark >/dev/null"))
		SKIP("tshark is not installed");
	capture_start(path);
	fsn = provoke_all();
	fclose(capture);
	read_with_tshark(path, text, sizeof(text));
	unlink(path);

	for (size_t i = 0; i < ARRAY_SIZE(expected); i++) {
		snprintf(line, sizeof(line), "\n%s\n", expected[i]);
		assert_contains(text, line);
	}
	snprintf(line, sizeof(line), "\nCOA 0x00 1 2 9 %u\nCOO 0x00 1 2 9 %u\n", fsn, fsn);
	assert_contains(text, line);
	assert_null(strstr(text, "Malformed"));
	assert_null(strstr(text, "Expert"));
}

int main(void)
{
	return RUN_TESTS();
}
