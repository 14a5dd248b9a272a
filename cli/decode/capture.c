// SPDX-License-Identifier: GPL-2.0-or-later
/* Reads and writes captures through libpcap. */
#include "cli/decode/capture.h"

#include <errno.h>
#include <pcap/pcap.h>
#include <stdlib.h>
#include <string.h>

/* DLT_MTP2_WITH_PHDR starts with: sent, Annex A in use, and the link's number, high octet first. */
#define ANNEX_A_USED 1
#define SNAP_LENGTH 512

struct capture {
	char *path;
	pcap_t *pcap;
	pcap_dumper_t *dumper;
};

struct capture *capture_create(const char *path, enum layer layer, struct error *error)
{
	pcap_t *pcap =
		pcap_open_dead(layer == LAYER_MTP2 ? DLT_MTP2_WITH_PHDR : DLT_MTP3, SNAP_LENGTH);
	pcap_dumper_t *dumper = pcap_dump_open(pcap, path);
	struct capture *capture;

	if (!dumper) {
		error_set(error, "cannot write %s", pcap_geterr(pcap));
		pcap_close(pcap);
		return NULL;
	}
	capture = xcalloc(1, sizeof(*capture));
	*capture = (struct capture){ .path = xstrdup(path), .pcap = pcap, .dumper = dumper };
	return capture;
}

void capture_write(struct capture *capture, const struct unit *unit)
{
	uint8_t packet[SNAP_LENGTH];
	struct writer writer = WRITER_OF(packet);
	struct pcap_pkthdr header = { .ts = { unit->time / SECONDS(1), unit->time % SECONDS(1) } };

	if (unit->layer == LAYER_MTP2) {
		write_le(&writer, unit->direction == UNIT_SENT, 1);
		write_le(&writer, 0, 1);
		write_le(&writer, __builtin_bswap16(unit->link_number), 2);
	}
	write_octets(&writer, unit->octets, unit->length);
	header.caplen = writer.length;
	header.len = writer.length;
	pcap_dump((u_char *)capture->dumper, &header, packet);
}

bool capture_close(struct capture *capture, struct error *error)
{
	const bool written =
		!pcap_dump_flush(capture->dumper) && !ferror(pcap_dump_file(capture->dumper));

	if (!written)
		error_set(error, "cannot write all of %s: %s", capture->path, strerror(errno));
	pcap_dump_close(capture->dumper);
	pcap_close(capture->pcap);
	free(capture->path);
	free(capture);
	return written;
}

static bool read_packets(pcap_t *pcap, const char *path,
			 void (*found)(void *context, const struct unit *unit), void *context,
			 struct error *error)
{
	const int type = pcap_datalink(pcap);
	struct pcap_pkthdr *header;
	const u_char *packet;
	size_t count = 0;
	int result;

	if (type != DLT_MTP2 && type != DLT_MTP2_WITH_PHDR && type != DLT_MTP3)
		return refuse(error, "%s: expected a capture of MTP2 or MTP3, found %s", path,
			      pcap_datalink_val_to_description_or_dlt(type));
	for (; (result = pcap_next_ex(pcap, &header, &packet)) == 1; count++) {
		struct reader reader = reader_of(packet, header->caplen);
		struct unit unit = {
			.layer = type == DLT_MTP3 ? LAYER_MTP3 : LAYER_MTP2,
			.time = SECONDS((uint32_t)header->ts.tv_sec) + header->ts.tv_usec,
		};

		if (type == DLT_MTP2_WITH_PHDR) {
			unit.direction = read_le(&reader, 1) ? UNIT_SENT : UNIT_RECEIVED;
			if (read_le(&reader, 1) == ANNEX_A_USED)
				return refuse(
					error,
					"%s: a high-speed link (Q.703 Annex A), which is not decoded",
					path);
			unit.link_number = __builtin_bswap16(read_le(&reader, 2));
		}
		unit.octets = reader.at;
		unit.length = reader.left;
		found(context, &unit);
	}
	return result == PCAP_ERROR_BREAK ||
	       refuse(error, "%s: damaged after %zu packets: %s", path, count, pcap_geterr(pcap));
}

bool starts_as_capture(FILE *file)
{
	/* pcap in microseconds and in nanoseconds, each in both byte orders; and pcapng. */
	static const uint32_t magics[] = { 0xa1b2c3d4, 0xd4c3b2a1, 0xa1b23c4d, 0x4d3cb2a1,
					   0x0a0d0d0a };
	uint8_t start[sizeof(uint32_t)];
	struct reader reader = reader_of(start, fread(start, 1, sizeof(start), file));
	uint32_t magic;

	/* A pipe cannot be rewound, but glibc takes back this many octets. */
	for (size_t i = reader.left; i > 0; i--)
		ungetc(start[i - 1], file);
	magic = read_le(&reader, sizeof(magic));
	for (size_t i = 0; i < ARRAY_SIZE(magics); i++)
		if (magic == magics[i])
			return true;
	return false;
}

bool capture_read(FILE *file, const char *path,
		  void (*found)(void *context, const struct unit *unit), void *context,
		  struct error *error)
{
	char cause[PCAP_ERRBUF_SIZE];
	pcap_t *pcap = pcap_fopen_offline(file, cause);
	bool whole;

	if (!pcap) {
		fclose(file);
		return refuse(error, "cannot read %s as pcap or pcapng: %s", path, cause);
	}
	whole = read_packets(pcap, path, found, context, error);
	pcap_close(pcap);
	return whole;
}
