// SPDX-License-Identifier: LGPL-2.1-or-later
/* The words for a failure. */
#include <stdarg.h>
#include <stdio.h>

#include "util.h"

static const char *const texts[] = {
	[ISUP_OK] = "success",
	[ISUP_ERR_INVALID] = "an argument is out of range",
	[ISUP_ERR_NO_MEMORY] = "out of memory",
	[ISUP_ERR_FORMAT] = "the message is malformed",
	[ISUP_ERR_UNKNOWN_MESSAGE] = "the message type is unknown, or not in the trunk's profile",
	[ISUP_ERR_MISSING] = "a mandatory parameter is missing",
	[ISUP_ERR_TOO_LONG] = "the message is too long",
	[ISUP_ERR_EXISTS] = "the CIC is already in a trunk",
	[ISUP_ERR_UNKNOWN_CIRCUIT] = "the CIC is in no trunk",
	[ISUP_ERR_UNKNOWN_CALL] = "the call has ended",
	[ISUP_ERR_STATE] = "not allowed in the present state of the call or circuit",
	[ISUP_ERR_CONTINUITY] = "not allowed until continuity has been reported",
	[ISUP_ERR_NO_CIRCUIT] = "no circuit is available",
	[ISUP_ERR_UNREACHABLE] = "the far end cannot be reached",
	[ISUP_ERR_CONGESTED] = "refused by congestion control",
};

const char *isup_strerror(enum isup_result result)
{
	return (size_t)result < ARRAY_SIZE(texts) ? texts[result] : "unknown error";
}

enum isup_result explain(struct isup_error *error, enum isup_result result, const char *format, ...)
{
	va_list arguments;

	if (!error)
		return result;
	va_start(arguments, format);
	vsnprintf(error->text, sizeof(error->text), format, arguments);
	va_end(arguments);
	return result;
}
