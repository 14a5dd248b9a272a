// SPDX-License-Identifier: GPL-2.0-or-later
/* Commits the fault that it is loaded with, to show that the kernel's checker for it is at work. */
#include <linux/module.h>
#include <linux/slab.h>
#include <linux/vmalloc.h>
#include <linux/workqueue.h>

#define SIZE 100
/* A stale copy of a pointer hides a leak, but not all of these. */
#define LEAKS 16

static char *fault = "";
module_param(fault, charp, 0);

static DEFINE_SPINLOCK(first);
static DEFINE_SPINLOCK(second);

static noinline void canary_leak(void)
{
	for (int i = 0; i < LEAKS; i++) {
		void *lost = kzalloc(SIZE, GFP_KERNEL);

		OPTIMIZER_HIDE_VAR(lost);
	}
}

static noinline void canary_sleep(void)
{
	spin_lock(&first);
	kfree(kmalloc(SIZE, GFP_KERNEL));
	spin_unlock(&first);
}

static void nest(spinlock_t *outer, spinlock_t *inner)
{
	spin_lock(outer);
	spin_lock(inner);
	spin_unlock(inner);
	spin_unlock(outer);
}

static noinline void canary_inversion(void)
{
	nest(&first, &second);
	nest(&second, &first);
}

static void do_nothing(struct work_struct *work)
{
}

/* In memory from vmalloc, as a link is. */
static noinline void canary_pending_work(void)
{
	struct delayed_work *work = vzalloc(sizeof(*work));

	if (!work)
		return;
	INIT_DELAYED_WORK(work, do_nothing);
	schedule_delayed_work(work, 60 * HZ);
	vfree(work);
}

static noinline void canary_overrun(void)
{
	u8 *memory = vzalloc(SIZE);

	OPTIMIZER_HIDE_VAR(memory);
	if (memory)
		WRITE_ONCE(memory[SIZE], 1);
	vfree(memory);
}

static noinline void canary_use_after_free(void)
{
	u8 *memory = kzalloc(SIZE, GFP_KERNEL);
	u8 *stale = memory;

	OPTIMIZER_HIDE_VAR(stale);
	kfree(memory);
	if (stale)
		READ_ONCE(*stale);
}

static noinline void canary_shift(void)
{
	unsigned int bits = BITS_PER_TYPE(u32);

	OPTIMIZER_HIDE_VAR(bits);
	pr_info("%u\n", 1U << bits);
}

static int __init canary_init(void)
{
	static const struct {
		const char *name;
		void (*commit)(void);
	} faults[] = {
		{ "leak", canary_leak },	   { "sleep", canary_sleep },
		{ "inversion", canary_inversion }, { "pending_work", canary_pending_work },
		{ "overrun", canary_overrun },	   { "use_after_free", canary_use_after_free },
		{ "shift", canary_shift },
	};

	for (size_t i = 0; i < ARRAY_SIZE(faults); i++) {
		if (!strcmp(fault, faults[i].name)) {
			faults[i].commit();
			return 0;
		}
	}
	return -EINVAL;
}

static void __exit canary_exit(void)
{
}

module_init(canary_init);
module_exit(canary_exit);

MODULE_DESCRIPTION("Faults on demand, for testing a debug kernel");
MODULE_LICENSE("GPL");
