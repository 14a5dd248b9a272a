// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * The processor time of a call with 10,000 circuits and with 100,000, four in five of them busy.
 * Two whole nodes run under simulated time. Links and the rate of calls are the same for both
 * sizes, and the larger holds its calls longer. It is time and not instructions, so that cache
 * misses count.
 */
#include <err.h>
#include <stdlib.h>

#include "sim/sim.h"
#include "tests/bench/bench.h"

#define TRUNKS 25
#define CALLS_A_TRUNK_SECOND 100
#define BUSY_SHARE 0.8
#define ROUNDS 25
#define ROUND_SECONDS 4
#define START_SECONDS 30
#define ALLOWANCE 1.2

struct pair {
	struct sim sim;
	struct sim_client *caller, *callee;
	double seconds, calls; /* of all rounds */
};

static void write_network(FILE *text, int n, bool calls, int circuits)
{
	const int own = calls ? 1 : 2, far = calls ? 2 : 1;

	fprintf(text, "[network n%d]\nindicator = international\npoint-code = %d\n", n, own);
	fprintf(text, "[linkset s%d]\nnetwork = n%d\nadjacent = %d\n", n, n, far);
	fprintf(text, "[link l%d]\nlinkset = s%d\nslc = 0\nspan = e1\ntimeslot = %d\n", n, n, n);
	fprintf(text, "[trunk t%d]\nnetwork = n%d\ndestination = %d\ncircuits = 1-%d\n", n, n, far,
		circuits / TRUNKS);
	if (calls)
		fprintf(text, "[dial 33%02d]\ntrunks = t%d\n", n, n);
	else
		fprintf(text, "[dial 33%02d]\naction = answer\n", n);
}

static struct sim_client *start_node(struct sim *sim, bool calls, int circuits)
{
	struct sim_node *node;
	struct error error;
	char *config;
	size_t length;
	FILE *text = open_memstream(&config, &length);

	fprintf(text, "[span e1]\n%s = e1\n", calls ? "listen" : "connect");
	for (int n = 1; n <= TRUNKS; n++)
		write_network(text, n, calls, circuits);
	fclose(text);
	node = sim_start(sim, calls ? "caller" : "callee", config, &error);
	if (!node)
		errx(EXIT_FAILURE, "%s", error.text);
	free(config);
	return sim_connect(node);
}

/* Returns once calls end as fast as they begin. */
static void start_pair(struct pair *pair, int circuits)
{
	const double hold = BUSY_SHARE * circuits / (TRUNKS * CALLS_A_TRUNK_SECOND);

	sim_init(&pair->sim);
	pair->caller = start_node(&pair->sim, true, circuits);
	pair->callee = start_node(&pair->sim, false, circuits);
	sim_run(&pair->sim, SECONDS(START_SECONDS));
	for (int n = 1; n <= TRUNKS; n++)
		sim_request(pair->caller, "call.load",
			    json_pack("{s:o,s:s,s:i,s:i,s:f}", "number",
				      json_sprintf("+33%02d0001234", n), "from", "+33140000000",
				      "count", INT32_MAX, "rate", CALLS_A_TRUNK_SECOND, "hold",
				      hold));
	sim_run(&pair->sim, SECONDS(hold + ROUND_SECONDS));
}

static json_int_t calls_answered(const struct pair *pair)
{
	json_t *reply = sim_await_reply(pair->callee, sim_request(pair->callee, "status", NULL),
					SECONDS(1));
	json_int_t answered;

	if (json_unpack(reply, "{s:{s:{s:I}}}", "result", "calls", "answered", &answered))
		errx(EXIT_FAILURE, "the status does not count answered calls");
	json_decref(reply);
	return answered;
}

static void run_round(struct pair *pair)
{
	const double offered = ROUND_SECONDS * TRUNKS * CALLS_A_TRUNK_SECOND;
	const json_int_t before = calls_answered(pair);
	double took = -cpu_seconds(), calls;

	sim_run(&pair->sim, SECONDS(ROUND_SECONDS));
	took += cpu_seconds();
	calls = (double)(calls_answered(pair) - before);
	/* A call on each trunk may be on its way. */
	if (calls < offered - TRUNKS)
		errx(EXIT_FAILURE, "%.0f of %.0f calls were answered", calls, offered);
	pair->seconds += took;
	pair->calls += calls;
}

static double microseconds_an_end(const struct pair *pair)
{
	return pair->seconds * 1e6 / pair->calls / 2;
}

int main(void)
{
	static struct pair small, large;

	start_pair(&small, 10000);
	start_pair(&large, 100000);
	for (int round = 0; round < ROUNDS; round++) {
		run_round(&small);
		run_round(&large);
	}
	row("100,000 circuits: a call, beside 10,000", "microseconds", microseconds_an_end(&large),
	    microseconds_an_end(&small), "<=", ALLOWANCE * microseconds_an_end(&small));
	return EXIT_SUCCESS;
}
