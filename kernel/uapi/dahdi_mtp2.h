/* SPDX-License-Identifier: GPL-2.0-or-later WITH Linux-syscall-note */
/*
 * The interface of dahdi_mtp2.ko. Its first part, the vocabulary between levels 2 and 3, is also
 * that of the Q.703 engine wherever it runs. Values never change; new ones are added at the end.
 */
#ifndef UAPI_DAHDI_MTP2_H
#define UAPI_DAHDI_MTP2_H

#include <linux/types.h>

/* An MSU crosses this interface as its SIO and its SIF of 2 to 272 octets (Q.703 2.3.8). */
#define MTP2_MSU_MIN 3
#define MTP2_MSU_MAX 273

/* Link state control (Q.703 Figure 8). */
enum mtp2_state {
	MTP2_STATE_OUT_OF_SERVICE,
	MTP2_STATE_NOT_ALIGNED, /* sending SIO */
	MTP2_STATE_ALIGNED,	/* sending SIN or SIE, and waiting for the same */
	MTP2_STATE_PROVING,
	MTP2_STATE_ALIGNED_READY,
	MTP2_STATE_ALIGNED_NOT_READY, /* proved, with a local processor outage */
	MTP2_STATE_IN_SERVICE,
	MTP2_STATE_PROCESSOR_OUTAGE,
	MTP2_STATE_COUNT
};

/* Why a link went out of service. */
enum mtp2_reason {
	MTP2_REASON_NONE,
	MTP2_REASON_STOPPED, /* by level 3 */
	MTP2_REASON_ALARM,
	MTP2_REASON_NO_CLOCK, /* the span stopped ticking */
	MTP2_REASON_SPAN_REMOVED,
	MTP2_REASON_T1,
	MTP2_REASON_T2,
	MTP2_REASON_T3,
	MTP2_REASON_T6,
	MTP2_REASON_T7,
	MTP2_REASON_PROVING_FAILED, /* AERM aborted five proving periods */
	MTP2_REASON_SUERM,
	MTP2_REASON_ABNORMAL_BSN,
	MTP2_REASON_ABNORMAL_FIB,
	MTP2_REASON_RECEIVED_SIO,
	MTP2_REASON_RECEIVED_SIN,
	MTP2_REASON_RECEIVED_SIE,
	MTP2_REASON_RECEIVED_SIOS,
	MTP2_REASON_COUNT
};

/* What the line is bringing in now, which tells an operator why a link does not align. */
enum mtp2_hearing {
	MTP2_HEARING_NO_LINE, /* alarm, no clock or no span */
	MTP2_HEARING_NO_FLAGS,
	MTP2_HEARING_NO_UNITS, /* flags, but no good signal unit */
	MTP2_HEARING_SIO,
	MTP2_HEARING_SIN,
	MTP2_HEARING_SIE,
	MTP2_HEARING_SIOS,
	MTP2_HEARING_SIPO,
	MTP2_HEARING_SIB,
	MTP2_HEARING_TRAFFIC, /* FISUs or MSUs */
	MTP2_HEARING_COUNT
};

/* From level 3. */
enum mtp2_command {
	/* Empties the transmit buffers and aligns. With no line, alignment waits for one. */
	MTP2_COMMAND_START,
	/* Answered by MTP2_OUT_OF_SERVICE unless the link was out of service already. */
	MTP2_COMMAND_STOP,
	MTP2_COMMAND_EMERGENCY,
	MTP2_COMMAND_EMERGENCY_CEASES,
	MTP2_COMMAND_LOCAL_OUTAGE,
	MTP2_COMMAND_LOCAL_RECOVERED,
	/* After a processor outage one of these two resumes traffic (Q.703 8). */
	MTP2_COMMAND_CONTINUE,
	MTP2_COMMAND_FLUSH,
	/*
	 * Out of service: hands back the MSUs after the FSN in the argument, and then the unsent
	 * ones. An FSN that is not in the retransmission buffer's range acts as RETRIEVE_UNSENT.
	 */
	MTP2_COMMAND_RETRIEVE,
	/* In any state: hands back the MSUs that have never been sent. */
	MTP2_COMMAND_RETRIEVE_UNSENT,
	MTP2_COMMAND_COUNT
};

/* To level 3, in one queue, so that an event never overtakes the MSUs received before it. */
enum mtp2_indication_type {
	MTP2_MSU,
	MTP2_IN_SERVICE,
	MTP2_OUT_OF_SERVICE, /* with the reason, and the BSNT for changeover */
	MTP2_REMOTE_OUTAGE,
	MTP2_REMOTE_RECOVERED,
	MTP2_CONGESTION_ONSET, /* of the transmit buffers */
	MTP2_CONGESTION_ABATED,
	MTP2_RETRIEVED, /* one MSU */
	MTP2_RETRIEVAL_COMPLETE,
	MTP2_INDICATION_COUNT
};

enum mtp2_correction {
	MTP2_CORRECTION_BASIC,
	MTP2_CORRECTION_PCR,
	MTP2_CORRECTION_COUNT
};

/* Q.703 12.3. */
enum mtp2_timer {
	MTP2_T1,
	MTP2_T2,
	MTP2_T3,
	MTP2_T4N,
	MTP2_T4E,
	MTP2_T5,
	MTP2_T6,
	MTP2_T7,
	MTP2_TIMER_COUNT
};

enum mtp2_direction {
	MTP2_RECEIVED,
	MTP2_SENT
};

/* Measurements, after Q.752 Tables 1 and 3. */
enum mtp2_counter {
	MTP2_MSUS_SENT,
	MTP2_MSUS_RECEIVED,
	MTP2_OCTETS_SENT, /* SIO and SIF */
	MTP2_OCTETS_RECEIVED,
	MTP2_MSUS_RETRANSMITTED,
	MTP2_OCTETS_RETRANSMITTED,
	MTP2_MSUS_DISCARDED, /* received twice, out of sequence or in a processor outage */
	MTP2_MSUS_RETRIEVED,
	MTP2_MSUS_FLUSHED, /* dropped from the transmit buffers by START or FLUSH */
	MTP2_MSUS_REFUSED, /* the transmit buffers were full */
	MTP2_NACKS_SENT,
	MTP2_NACKS_RECEIVED,
	MTP2_FORCED_RETRANSMISSIONS,
	MTP2_UNITS_IN_ERROR,
	MTP2_OCTET_COUNTINGS,
	MTP2_ABNORMAL_BSNS,
	MTP2_ABNORMAL_FIBS,
	MTP2_ALIGNMENTS, /* that brought the link into service */
	MTP2_ALIGNMENT_FAILURES,
	MTP2_PROVINGS_ABORTED,
	MTP2_FAILURES, /* of a link in service; the next four are among them */
	MTP2_FAILURES_ABNORMAL,
	MTP2_FAILURES_ACK_DELAY,
	MTP2_FAILURES_ERROR_RATE,
	MTP2_FAILURES_CONGESTION,
	MTP2_LOCAL_OUTAGES,
	MTP2_REMOTE_OUTAGES,
	MTP2_SIBS_SENT,
	MTP2_SIBS_RECEIVED,
	MTP2_RECEIVE_CONGESTIONS,
	MTP2_TRANSMIT_CONGESTIONS,
	MTP2_IN_SERVICE_MS,
	MTP2_COUNTER_COUNT
};

#endif
