/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* How functions fail. One that fails has changed nothing, unless it says otherwise. */
#ifndef ISUP_RESULT_H
#define ISUP_RESULT_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#ifdef __cplusplus
#define ISUP_API extern "C"
#else
#define ISUP_API extern
#endif

enum isup_result {
	ISUP_OK,
	ISUP_ERR_INVALID, /* an argument is out of range */
	ISUP_ERR_NO_MEMORY,
	ISUP_ERR_FORMAT,	  /* the octets are not a message (4.1.1.3) */
	ISUP_ERR_UNKNOWN_MESSAGE, /* or one that the trunk's profile excludes */
	ISUP_ERR_MISSING,	  /* a mandatory parameter */
	ISUP_ERR_TOO_LONG,
	ISUP_ERR_EXISTS,
	ISUP_ERR_UNKNOWN_CIRCUIT,
	ISUP_ERR_UNKNOWN_CALL, /* it has ended */
	ISUP_ERR_STATE,	       /* not in this phase or direction of the call */
	ISUP_ERR_CONTINUITY,   /* not before continuity has been reported */
	ISUP_ERR_NO_CIRCUIT,   /* none is free */
	ISUP_ERR_UNREACHABLE,  /* MTP has paused the far end */
	ISUP_ERR_CONGESTED,    /* refused by congestion control */
};

/* Where a function takes one of these, it may be NULL. It is written only on failure. */
struct isup_error {
	char text[200];
};

ISUP_API const char *isup_strerror(enum isup_result result);

#endif
