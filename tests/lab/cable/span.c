// SPDX-License-Identifier: GPL-2.0-or-later
/* One end as DAHDI sees it: a device of its own with one E1 span, so that it can be unplugged. */
#include <linux/module.h>
#include <linux/vmalloc.h>

#include "cable.h"

static int configure(struct file *file, struct dahdi_span *span, struct dahdi_lineconfig *line)
{
	return 0;
}

static const struct dahdi_span_ops span_ops = {
	.owner = THIS_MODULE,
	.spanconfig = configure,
};

static void describe_span(struct end *end, unsigned int number)
{
	struct dahdi_span *span = &end->span;

	snprintf(span->name, sizeof(span->name), "CABLE/%u", number);
	snprintf(span->desc, sizeof(span->desc), "Test cable, end %u", number);
	span->spantype = SPANTYPE_DIGITAL_E1;
	span->linecompat = DAHDI_CONFIG_CCS | DAHDI_CONFIG_HDB3 | DAHDI_CONFIG_CRC4;
	span->deflaw = DAHDI_LAW_ALAW;
	span->channels = TIMESLOTS;
	span->chans = end->channel_pointers;
	span->ops = &span_ops;

	for (unsigned int i = 0; i < TIMESLOTS; i++) {
		struct dahdi_chan *chan = &end->channels[i];

		snprintf(chan->name, sizeof(chan->name), "CABLE/%u/%u", number, i + 1);
		chan->chanpos = i + 1;
		chan->sigcap =
			DAHDI_SIG_CLEAR | DAHDI_SIG_MTP2 | DAHDI_SIG_HARDHDLC | DAHDI_SIG_CAS;
		/* Clear from the start, since dahdi_cfg reaches no channel above 1,023. */
		chan->sig = DAHDI_SIG_CLEAR;
		chan->flags = DAHDI_FLAG_CLEAR;
		chan->readchunk = end->received.timeslot[i];
		chan->writechunk = end->sent.timeslot[i];
		end->channel_pointers[i] = chan;
	}
}

static void set_end(unsigned int index, struct end *end)
{
	spin_lock_irq(&wire_lock);
	ends[index] = end;
	spin_unlock_irq(&wire_lock);
	end_update_alarm(index);
	end_update_alarm(index ^ 1);
}

void end_update_alarm(unsigned int index)
{
	struct end *end = ends[index];

	if (!end)
		return;
	spin_lock_irq(&end->span.lock);
	if (end->faults.cut || !ends[index ^ 1])
		end->span.alarms |= DAHDI_ALARM_RED;
	else
		end->span.alarms &= ~DAHDI_ALARM_RED;
	dahdi_alarm_notify(&end->span);
	spin_unlock_irq(&end->span.lock);
}

int end_plug(unsigned int index)
{
	struct end *end = vzalloc(sizeof(*end));
	int error = -ENOMEM;

	if (!end)
		return error;
	end->device = dahdi_create_device();
	if (!end->device)
		goto free_end;
	describe_span(end, index + 1);
	end->device->devicetype = "test cable";
	list_add_tail(&end->span.device_node, &end->device->spans);
	error = dev_set_name(&end->device->dev, "cable:%u", index + 1) ?:
			dahdi_register_device(end->device, NULL);
	if (error)
		goto free_device;
	set_end(index, end);
	return 0;

free_device:
	dahdi_free_device(end->device);
free_end:
	vfree(end);
	return error;
}

/* The channels are unmapped at once, so that whoever still points at them faults. */
void end_unplug(unsigned int index)
{
	struct end *end = ends[index];

	if (!end)
		return;
	set_end(index, NULL);
	dahdi_unregister_device(end->device);
	dahdi_free_device(end->device);
	vfree(end);
	vm_unmap_aliases();
}
