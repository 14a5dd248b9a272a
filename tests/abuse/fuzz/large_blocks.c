// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * A node reserves megabytes, which ASan would map and unmap for each input at more cost than all
 * the rest. So the linker puts these in front of calloc() and free(). A large block that is freed
 * stays poisoned until one of its size is wanted again.
 */
#include <malloc.h>
#include <sanitizer/asan_interface.h>

#include "tests/abuse/fuzz/fuzz.h"

#define LARGE (64 << 10)

void *real_calloc(size_t count, size_t size) __asm__("__real_calloc");
void real_free(void *memory) __asm__("__real_free");
void *reusing_calloc(size_t count, size_t size) __asm__("__wrap_calloc");
void keeping_free(void *memory) __asm__("__wrap_free");

static struct {
	void *memory;
	size_t size;
} kept[64];

void *reusing_calloc(size_t count, size_t size)
{
	size_t total;

	if (__builtin_mul_overflow(count, size, &total) || total < LARGE)
		return real_calloc(count, size);
	for (size_t i = 0; i < ARRAY_SIZE(kept); i++) {
		if (kept[i].size == total) {
			void *memory = kept[i].memory;

			kept[i].memory = NULL;
			kept[i].size = 0;
			ASAN_UNPOISON_MEMORY_REGION(memory, total);
			return memset(memory, 0, total);
		}
	}
	return real_calloc(count, size);
}

void keeping_free(void *memory)
{
	static size_t next;
	const size_t size = malloc_usable_size(memory);

	if (size < LARGE) {
		real_free(memory);
		return;
	}
	require(!__asan_address_is_poisoned(memory), "a block is freed twice");
	next = (next + 1) % ARRAY_SIZE(kept);
	real_free(kept[next].memory);
	kept[next].memory = memory;
	kept[next].size = size;
	ASAN_POISON_MEMORY_REGION(memory, size);
}
