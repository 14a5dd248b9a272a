/* SPDX-License-Identifier: GPL-2.0-or-later */
/* A line of JSON for each call that ends. docs/monitoring.md has the format. */
#ifndef RECORDS_CALL_RECORDS_H
#define RECORDS_CALL_RECORDS_H

#include "switch/exchange.h"

struct call_records;

struct call_records *call_records_start(struct exchange *exchange, const char *path,
					struct error *error);
/* Records the calls that are still up, as ended by the shutdown. NULL is allowed. */
void call_records_stop(struct call_records *records);

#endif
