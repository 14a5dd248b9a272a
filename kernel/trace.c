// SPDX-License-Identifier: GPL-2.0-or-later
/* Queues the signal units that the engine's monitor sees, as records that are ready to be read. */
#include <linux/ktime.h>

#include "link.h"

struct trace_header {
	struct dahdi_mtp2_record record;
	struct dahdi_mtp2_trace trace;
};

static void queue_unit(void *context, enum mtp2_direction direction, const u8 *unit, size_t length)
{
	static const u8 padding[sizeof(u32)];
	const size_t payload = sizeof(struct dahdi_mtp2_trace) + length;
	const size_t size = DAHDI_MTP2_RECORD_SIZE(payload);
	struct trace *trace = context;
	struct trace_header header;
	struct timespec64 now;

	if (kfifo_avail(&trace->records) < size) {
		trace->gap++;
		trace->dropped++;
		return;
	}
	ktime_get_ts64(&now);
	header = (struct trace_header){
		.record = { .type = DAHDI_MTP2_RECORD_TRACE, .length = payload },
		.trace = { .seconds = now.tv_sec,
			   .nanoseconds = now.tv_nsec,
			   .dropped = trace->gap,
			   .direction = direction },
	};
	trace->gap = 0;
	kfifo_in(&trace->records, (const u8 *)&header, sizeof(header));
	kfifo_in(&trace->records, unit, length);
	kfifo_in(&trace->records, padding, size - sizeof(header) - length);
}

void trace_enable(struct link *link, bool enable)
{
	spin_lock_irq(&link->lock);
	mtp2_set_monitor(link->engine, enable ? queue_unit : NULL, &link->trace);
	if (!enable) {
		kfifo_reset(&link->trace.records);
		link->trace.gap = 0;
	}
	link_update(link);
	spin_unlock_irq(&link->lock);
}

/* Moves the oldest record into the buffer if it fits, and returns its size or 0. */
static size_t take_record(struct link *link, u8 *buffer, size_t room)
{
	struct dahdi_mtp2_record record;
	size_t size = 0;

	spin_lock_irq(&link->lock);
	if (kfifo_out_peek(&link->trace.records, (u8 *)&record, sizeof(record)) &&
	    DAHDI_MTP2_RECORD_SIZE(record.length) <= room) {
		size = DAHDI_MTP2_RECORD_SIZE(record.length);
		size = kfifo_out(&link->trace.records, buffer, size);
		link_update(link);
	}
	spin_unlock_irq(&link->lock);
	return size;
}

ssize_t trace_read(struct link *link, u8 __user *buffer, size_t room)
{
	u8 record[DAHDI_MTP2_RECORD_MAX];
	const size_t size = take_record(link, record, min(room, sizeof(record)));

	return copy_to_user(buffer, record, size) ? -EFAULT : size;
}
