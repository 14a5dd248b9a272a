// SPDX-License-Identifier: GPL-2.0-or-later
/* Formats log lines for their sink. */
#include "base/log.h"

#include <stdarg.h>
#include <stdio.h>

const char *const log_level_names[] = {
	[LEVEL_ERROR] = "error", [LEVEL_WARNING] = "warning", [LEVEL_NOTICE] = "notice",
	[LEVEL_INFO] = "info",	 [LEVEL_DEBUG] = "debug",     [LEVEL_COUNT] = NULL,
};

void log_write(struct log *log, enum log_level level, const char *kind, const char *name,
	       const char *format, ...)
{
	char text[512];
	const struct log_line line = { .level = level, .kind = kind, .name = name, .text = text };
	va_list arguments;

	va_start(arguments, format);
	vsnprintf(text, sizeof(text), format, arguments);
	va_end(arguments);
	log->write(log, &line);
}
