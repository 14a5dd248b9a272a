/* SPDX-License-Identifier: GPL-2.0-or-later */
/*
 * A DAHDI driver for tests: E1 spans joined in pairs, 1 with 2, 3 with 4 and so on, on a 1 ms tick.
 * A fault belongs to the end that receives it.
 */
#ifndef CABLE_H
#define CABLE_H

#include <dahdi/kernel.h>

#define ENDS_MAX 128
#define TIMESLOTS 31
/* A power of two, so that the tick count may wrap. */
#define HISTORY_TICKS 512

struct chunk {
	u8 timeslot[TIMESLOTS][DAHDI_CHUNKSIZE];
};

struct faults {
	bool cut;
	bool stopped;
	u32 delay_ms;
	u32 dead_timeslots;  /* bit 0 is timeslot 1 */
	u32 error_threshold; /* an octet has an error if a random u32 is below this */
	u32 random;
};

struct end {
	struct dahdi_device *device;
	struct dahdi_span span;
	struct dahdi_chan *channel_pointers[TIMESLOTS];
	struct dahdi_chan channels[TIMESLOTS];
	struct faults faults;
	struct chunk received;
	struct chunk sent;
	struct chunk history[HISTORY_TICKS]; /* what it sent */
};

/* Held by the tick, and for changing ends[] or faults. */
extern spinlock_t wire_lock;
extern struct end *ends[ENDS_MAX];

void wire_start(void);
void wire_stop(void);

/* The first two need wire_lock. */
void tap_start(unsigned int index, unsigned int timeslot);
void tap_tick(void);
ssize_t tap_read(struct file *file, char __user *buffer, size_t count, loff_t *offset);

/* The caller serialises these. */
int end_plug(unsigned int index);
void end_unplug(unsigned int index);
/* Raises or clears the red alarm of an end that is cut or has no partner. */
void end_update_alarm(unsigned int index);

#endif
