/* SPDX-License-Identifier: GPL-2.0-or-later */
/* A span of DAHDI's: its links run in dahdi_mtp2.ko, and its speech stays in the kernel. */
#ifndef SPAN_DAHDI_DAHDI_H
#define SPAN_DAHDI_DAHDI_H

#include "loop/loop.h"
#include "span/span.h"

/*
 * Opens the span with DAHDI's number. The name must outlive it. Each bearer holds a descriptor and
 * each link two. Links share one set of names with those of every other process on the machine.
 */
struct span *dahdi_span_open(struct loop *loop, struct log *log, const char *name, uint32_t number,
			     struct error *error);

#endif
