// SPDX-License-Identifier: GPL-2.0-or-later
/* Writes log lines with a time, or as journal entries with SS7_KIND and SS7_NAME fields. */
#include "loop/logger.h"

#include <stdio.h>
#include <stdlib.h>
#include <sys/stat.h>
#include <syslog.h>
#include <time.h>
#include <unistd.h>

#define SD_JOURNAL_SUPPRESS_LOCATION
#include <systemd/sd-journal.h>

#include "base/parse.h"

static void write_to_stream(struct log *log, const struct log_line *line)
{
	const struct clock *clock = container_of(log, struct logger, log)->clock;
	const usec_t now = clock->now + clock->wall_offset;
	const time_t seconds = now / SECONDS(1);
	struct tm parts;
	char stamp[32];

	strftime(stamp, sizeof(stamp), "%F %T", localtime_r(&seconds, &parts));
	fprintf(stderr, "%s.%03d %-7s " LOG_LINE_FORMAT "\n", stamp,
		(int)(now % SECONDS(1) / MILLISECONDS(1)), log_level_names[line->level], LOG_LINE_PARTS(line));
}

static void write_to_journal(struct log *log, const struct log_line *line)
{
	static const int priorities[LEVEL_COUNT] = {
		[LEVEL_ERROR] = LOG_ERR, [LEVEL_WARNING] = LOG_WARNING, [LEVEL_NOTICE] = LOG_NOTICE,
		[LEVEL_INFO] = LOG_INFO, [LEVEL_DEBUG] = LOG_DEBUG,
	};

	if (sd_journal_send("MESSAGE=" LOG_LINE_FORMAT, LOG_LINE_PARTS(line), "PRIORITY=%d",
			    priorities[line->level], "SYSLOG_IDENTIFIER=ss7d", "SS7_KIND=%s", line->kind,
			    "SS7_NAME=%s", line->name ? line->name : "", NULL) < 0)
		write_to_stream(log, line);
}

/* systemd.exec(5): the variable is inherited, so it counts only if it names our own stream. */
static bool stream_is_journal(void)
{
	const char *variable = getenv("JOURNAL_STREAM");
	uint64_t device, inode;
	struct stat status;

	return variable && scan_number(&variable, &device) && scan_char(&variable, ':') &&
	       scan_number(&variable, &inode) && !fstat(STDERR_FILENO, &status) &&
	       status.st_dev == device && status.st_ino == inode;
}

void logger_init(struct logger *logger, const struct clock *clock, enum log_level level)
{
	logger->log.level = level;
	logger->log.write = stream_is_journal() ? write_to_journal : write_to_stream;
	logger->clock = clock;
}
