// SPDX-License-Identifier: GPL-2.0-or-later
/* Messages that other exchanges have sent. */
#include <pcap/pcap.h>

#include "bench.h"

#define MTP2_HEADER 3
#define FCS 2
#define SIO_AND_LABEL 5
#define SERVICE_ISUP 5

struct vector {
	char id[32];
	char hex[600];
	char type[8];
};

static FILE *open_vectors(void)
{
	const char *path = test_field_file("isup-vectors.tsv");
	FILE *file = path ? fopen(path, "r") : NULL;

	if (!file)
		SKIP("the outside vectors are not in $FIELD");
	return file;
}

static bool next_vector(FILE *file, struct vector *v)
{
	char line[2048];

	while (fgets(line, sizeof(line), file))
		if (sscanf(line, "%31s %599s %7s", v->id, v->hex, v->type) == 3 &&
		    strcmp(v->id, "id") != 0)
			return true;
	return false;
}

/* From its type onward. */
static const char *vector(const char *id)
{
	static struct vector v;
	FILE *file = open_vectors();

	while (next_vector(file, &v) && strcmp(v.id, id) != 0)
		;
	fclose(file);
	assert_string_equal(v.id, id);
	return v.hex + 4;
}

/* Leaves the message decoded. */
static void survives_re_encoding(struct isup_message *m, const uint8_t *octets, size_t length)
{
	uint8_t again[ISUP_WIRE_MAX];
	size_t again_length;

	OK(isup_decode(m, octets, length, NULL));
	OK(isup_encode(m, again, &again_length, NULL));
	assert_int_equal(again_length + m->trailing, length);
	assert_memory_equal(again, octets, again_length);
}

TEST(every_outside_vector_decodes_to_its_type_and_encodes_back)
{
	FILE *file = open_vectors();
	uint8_t octets[ISUP_WIRE_MAX];
	struct isup_message m;
	struct vector v;
	int count = 0;

	for (; next_vector(file, &v); count++) {
		survives_re_encoding(&m, octets, from_hex(octets, v.hex));
		assert_string_equal(isup_message_spec(m.type)->name, v.type);
		assert_int_equal(m.trailing, strncmp(v.id, "xdr", 3) ? 0 : 2);
	}
	fclose(file);
	assert_int_equal(count, 23);
}

TEST(every_message_of_the_outside_capture_decodes_and_encodes_back)
{
	const char *path = test_field_file("isup_load_generator.pcap");
	char error[PCAP_ERRBUF_SIZE];
	unsigned int counts[UINT8_MAX + 1] = { 0 };
	struct pcap_pkthdr *header;
	struct isup_message m;
	const uint8_t *unit;
	pcap_t *pcap;

	if (!path)
		SKIP("the outside capture is not in $FIELD");
	pcap = pcap_open_offline(path, error);
	assert_non_null(pcap);
	while (pcap_next_ex(pcap, &header, &unit) == 1) {
		assert_int_equal(unit[MTP2_HEADER] & 0x0f, SERVICE_ISUP);
		survives_re_encoding(&m, unit + MTP2_HEADER + SIO_AND_LABEL,
				     header->caplen - MTP2_HEADER - SIO_AND_LABEL - FCS);
		assert_int_equal(m.trailing, 0);
		counts[m.type]++;
	}
	pcap_close(pcap);
	assert_int_equal(counts[ISUP_IAM], 1149);
	assert_int_equal(counts[ISUP_ACM], 1145);
	assert_int_equal(counts[ISUP_ANM], 747);
	assert_int_equal(counts[ISUP_REL], 1113);
	assert_int_equal(counts[ISUP_RLC], 1111);
}

TEST(field_case_11_a_call_with_an_unknown_parameter_completes_on_either_profile)
{
	for (enum isup_profile profile = ISUP_PROFILE_Q767; profile <= ISUP_PROFILE_ITU;
	     profile++) {
		const bool itu = profile == ISUP_PROFILE_ITU;
		char hex[600];

		/* This national call is to a subscriber number, for which Q.767 has cause 28. */
		snprintf(hex, sizeof(hex), "%s", vector("ws-01"));
		assert_memory_equal(hex + 18, "81", 2);
		if (!itu)
			hex[19] = '3';
		START(.profile = profile);
		RX(1, hex, "incoming/1");
		assert_int_equal(isup_get(&bench.message, ISUP_F_TRANSFER_RATE), 0x10);
		assert_int_equal(isup_find(&bench.message, 0xf4, NULL), itu);
		assert_int_equal(isup_find(&bench.message, ISUP_P_PARAMETER_COMPATIBILITY, NULL),
				 itu);
		accept_as(ISUP_ROLE_LOCAL);
		OK(tx(CON));
		EXPECT("CON/1");
	}
}

TEST(field_case_11_CFN_during_our_call_does_not_stop_it_on_either_profile)
{
	for (enum isup_profile profile = ISUP_PROFILE_Q767; profile <= ISUP_PROFILE_ITU;
	     profile++) {
		const char *cfn = vector("ws-02");

		START(.profile = profile);
		OK(PLACE());
		RX(1, cfn, profile == ISUP_PROFILE_ITU ? "IAM/1 !confusion/1" : "IAM/1");
		RX(1, vector("ws-03"), "address-complete/1");
		RX(1, vector("ws-04"), "answered/1");
	}
}

int main(void)
{
	return RUN_TESTS();
}
