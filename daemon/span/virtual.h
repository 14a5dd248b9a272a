/* SPDX-License-Identifier: GPL-2.0-or-later */
/* The virtual span: raw E1 frames on a Unix stream socket. */
#ifndef SPAN_VIRTUAL_H
#define SPAN_VIRTUAL_H

#include "loop/loop.h"
#include "span/span.h"

/* The name must outlive the span. */
struct span *virtual_span_open(struct loop *loop, struct log *log, const char *name,
			       const char *path, bool listens, struct error *error);

#endif
