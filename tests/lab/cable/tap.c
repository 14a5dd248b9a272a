// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * Records one timeslot of one end, until there is no more room. Reading /proc/dahdi_cable gives,
 * for each tick so far, the chunk that the end received and then the one that it sent.
 */
#include <linux/fs.h>
#include <linux/module.h>

#include "cable.h"

#define TAP_TICKS 16384

static struct {
	u8 received[DAHDI_CHUNKSIZE];
	u8 sent[DAHDI_CHUNKSIZE];
} recording[TAP_TICKS];
static unsigned int tapped_end, tapped_timeslot, recorded;

void tap_start(unsigned int index, unsigned int timeslot)
{
	tapped_end = index;
	tapped_timeslot = timeslot;
	recorded = 0;
}

void tap_tick(void)
{
	const struct end *end = ends[tapped_end];
	const unsigned int at = tapped_timeslot - 1;

	if (!tapped_timeslot || !end || recorded == TAP_TICKS)
		return;
	memcpy(recording[recorded].received, end->received.timeslot[at], DAHDI_CHUNKSIZE);
	memcpy(recording[recorded].sent, end->sent.timeslot[at], DAHDI_CHUNKSIZE);
	recorded++;
}

/* The first read ends the recording. */
ssize_t tap_read(struct file *file, char __user *buffer, size_t count, loff_t *offset)
{
	size_t size;

	spin_lock_irq(&wire_lock);
	tapped_timeslot = 0;
	size = recorded * sizeof(*recording);
	spin_unlock_irq(&wire_lock);
	return simple_read_from_buffer(buffer, count, offset, recording, size);
}
