// SPDX-License-Identifier: GPL-2.0-or-later
/* Appends to the journal, commits, and replaces it when it is full. */
#include "journal/layout.h"

#define SIZE_LEAST ((size_t)256 * 1024)
#define RETRY_INTERVAL SECONDS(10)
/* A node that has lived this long was not killed by what it adopted. */
#define PROBATION SECONDS(5)

static struct journal_header *header_of(const struct journal *journal)
{
	return (struct journal_header *)journal->space;
}

struct archive *journal_begin(struct journal *journal)
{
	const size_t start = MIN(journal->used + sizeof(struct entry_header), journal->size);

	journal->entry = archive_to(journal->space + start, journal->size - start);
	journal->entry.bad = start == journal->size;
	return &journal->entry;
}

void journal_end(struct journal *journal, uint64_t key)
{
	struct entry_header *header = (struct entry_header *)(journal->space + journal->used);

	if (journal->entry.bad) {
		journal->outdated = true;
		journal->used = journal->size;
		return;
	}
	header->key = key;
	header->length = journal->entry.at - (uint8_t *)(header + 1);
	header->header_check = header_check(header);
	header->octets_check = octets_check(header);
	journal->used += entry_size(header->length);
}

static void seal(const struct journal *journal)
{
	header_of(journal)->last_alive = journal->commit.clock->now;
	__atomic_store_n(&header_of(journal)->committed, journal->used, __ATOMIC_RELEASE);
}

/* At least half is left for changes, so the cost of writing everything is spread over as many. */
static bool write_afresh(struct journal *journal, struct error *error)
{
	struct journal_medium *medium = journal->medium;

	if (journal->size > SIZE_LEAST && journal->whole < journal->size / 8)
		journal->size /= 2;
	for (;; journal->size *= 2) {
		journal->space = medium->draft(medium, journal->size, error);
		if (!journal->space)
			return false;
		journal->used = sizeof(struct journal_header);
		journal->write(journal, true);
		if (journal->used <= journal->size / 2)
			break;
	}
	journal->whole = journal->used;
	*header_of(journal) = (struct journal_header){ JOURNAL_MAGIC, JOURNAL_VERSION,
						       .short_lives = journal->short_lives };
	memcpy(header_of(journal)->boot, medium->boot, BOOT_ID_SIZE);
	seal(journal);
	return medium->publish(medium, error);
}

/* A journal that has fallen behind would have a successor believe what is no longer so. */
static void renew(struct journal *journal)
{
	struct error error;
	const bool renewed = write_afresh(journal, &error);

	journal->outdated = !renewed;
	if (!renewed) {
		journal->space = NULL;
		journal->medium->discard(journal->medium);
		timer_start(&journal->commit, RETRY_INTERVAL);
	}
	journal->failed(journal, renewed ? NULL : &error);
}

static void commit(struct timer *timer)
{
	struct journal *journal = container_of(timer, struct journal, commit);

	if (!journal->outdated)
		journal->write(journal, false);
	if (journal->outdated)
		renew(journal);
	else
		seal(journal);
}

bool journal_commit(struct journal *journal)
{
	if (journal->space && timer_running(&journal->commit)) {
		timer_stop(&journal->commit);
		commit(&journal->commit);
	}
	return journal->space;
}

void journal_outdate(struct journal *journal)
{
	journal->outdated = true;
	journal_touch(journal);
}

static void end_probation(struct timer *timer)
{
	struct journal *journal = container_of(timer, struct journal, probation);

	journal->short_lives = 0;
	if (journal->space)
		header_of(journal)->short_lives = 0;
}

void journal_start(struct journal *journal, struct clock *clock)
{
	timer_init(&journal->commit, clock, commit);
	timer_init(&journal->probation, clock, end_probation);
	if (journal->short_lives)
		timer_start(&journal->probation, PROBATION);
	journal->size = SIZE_LEAST;
	renew(journal);
}

void journal_stop(struct journal *journal)
{
	if (!journal->commit.clock)
		return;
	timer_stop(&journal->commit);
	timer_stop(&journal->probation);
	journal->space = NULL;
	journal->outdated = true;
	journal->medium->discard(journal->medium);
}
