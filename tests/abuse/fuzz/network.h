/* SPDX-License-Identifier: GPL-2.0-or-later */
/* Whole nodes for a script to abuse, and the checks that they recover from it. */
#ifndef FUZZ_NETWORK_H
#define FUZZ_NETWORK_H

#include "tests/abuse/fuzz/cables.h"
#include "tests/abuse/fuzz/fuzz.h"

#define NODES_FOLDER "tests/abuse/fuzz/nodes/"
#define NODES_MAX 3

struct network {
	struct sim sim;
	size_t count;
	struct sim_node *nodes[NODES_MAX];
	struct sim_client *clients[NODES_MAX];
	uint32_t steps_left; /* for network_wait(), so that no script takes long */
	uint16_t lost_services;
};

extern struct network network;

/* Begins a simulation with no nodes. */
void network_begin(void);
void network_end(void);
/* Starts a node, with a client, from a file of NODES_FOLDER. */
void network_add(const char *file);
/* Two exchanges with ISUP and TUP trunks between them; or an STP and two points in a triangle. */
void network_begin_exchanges(void);
void network_begin_triangle(void);

void network_wait(usec_t duration);
/* Makes a request, in which ' stands for ", and does not wait for its answer. */
void network_ask(size_t node, const char *method, const char *format, ...) PRINTF(3, 4);
/* Gives an MSU to level 3 as if the link had brought it, if that is in service. */
void network_inject(size_t node, size_t link, const uint8_t *msu, size_t length);
/* The same for what follows the label, from the point at the other end of the link. */
void network_inject_data(size_t node, size_t link, enum mtp3_service service, uint8_t sls,
			 struct reader *data);

static inline size_t next_node(struct reader *operands)
{
	return next_octet(operands) % network.count;
}

static inline size_t next_link(struct reader *operands, size_t node)
{
	return next_octet(operands) % node_count(network.nodes[node]->node, SECTION_LINK);
}

void move_wait(struct reader *operands);
/* A node stops or starts receiving the messages of that service. */
void move_deafen(struct reader *operands, enum mtp3_service service);
/* A cable is cut or mended. */
void move_cut(struct reader *operands);
/* An operator's command about a link. */
void move_manage_link(struct reader *operands);

/* Ends the faults and undoes the commands. Every link and route must then return by itself. */
void require_links_to_recover(void);
/* After that, a test of Q.755 from the node to each of its destinations must find no fault. */
void require_traffic_to_pass(size_t node);

/* calls.c, for the two exchanges. */

/* Takes the calls to the dial entry for applications. */
void calls_listen(void);
void move_call(struct reader *operands);
/* An application's next step in a recent call. */
void move_handle_call(struct reader *operands);
/* An operator's command about circuits. */
void move_manage_circuits(struct reader *operands);
/* Recovers the links, and resets every circuit from both ends. Each must then carry a call. */
void require_circuits_to_recover(void);

/* clang-format off */
#define CALL_MOVES \
	{ 8, move_wait, NULL }, { 6, move_call, NULL }, { 6, move_handle_call, NULL }, \
	{ 3, move_manage_circuits, NULL }, { 1, move_cut, NULL }, { 1, move_manage_link, NULL }
/* clang-format on */

#endif
