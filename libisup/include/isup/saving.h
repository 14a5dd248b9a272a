/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Circuits that outlive their program. It saves each circuit that has changed, and the next program
 * restores them in place of resetting them: calls, blocks and timers go on where they were.
 *
 * The octets carry a version, and every later release of the library reads them. Their deadlines
 * are instants, so both programs must use the same clock. A trunk's counters, its congestion steps
 * and the order in which its circuits came free are not saved.
 */
#ifndef ISUP_SAVING_H
#define ISUP_SAVING_H

#include <isup/relation.h>

/* The most that a circuit takes. An idle one takes under ten octets, and one in a call about 20. */
#define ISUP_SAVED_MAX 2048

/*
 * Not from a callback, when a change may be half told. The length is 0 for a circuit that has not
 * been reset yet, and so has nothing to save. ISUP_ERR_TOO_LONG if there is too little room.
 */
ISUP_API enum isup_result isup_circuit_save(const struct isup_relation *relation, uint16_t cic,
					    uint8_t *octets, size_t room, size_t *length);

/*
 * For a circuit that has just been added, before isup_resume(); otherwise ISUP_ERR_STATE. It sends
 * nothing. The callbacks are told of its bearer, its echo device and the alerts that stand.
 *
 * A call keeps its tag and gets a new identity: isup_circuit_info() gives both. With
 * ISUP_ERR_FORMAT the circuit is left to be reset.
 */
ISUP_API enum isup_result isup_circuit_restore(struct isup_relation *relation, uint16_t cic,
					       const uint8_t *octets, size_t length, isup_time now);

#endif
