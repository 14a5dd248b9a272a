/* SPDX-License-Identifier: GPL-2.0-or-later */
/*
 * What a node would have its successor know: entries under keys, in memory that outlives it.
 *
 * Entries are appended, and the last one for a key stands. All that has changed in one turn of the
 * loop is committed by a single store, so a successor finds the state of a moment between two
 * events, at whatever instruction the node was killed. A full journal is replaced by a new one
 * that starts with the whole state.
 */
#ifndef JOURNAL_JOURNAL_H
#define JOURNAL_JOURNAL_H

#include "base/log.h"
#include "base/timer.h"
#include "libisup/generic/archive.h"

#define BOOT_ID_SIZE 16

/* Embedded in whatever gives the memory: a mapped file, or the heap of a simulation. */
struct journal_medium {
	const char *place;	    /* for messages */
	uint8_t boot[BOOT_ID_SIZE]; /* instants mean something only within one boot */
	uint8_t *current;	    /* at first what the last node left, or NULL */
	size_t size;
	/* Zeroed memory, which a successor does not see yet. It replaces any earlier draft. */
	uint8_t *(*draft)(struct journal_medium *medium, size_t size, struct error *error);
	/* Makes the draft the current memory, at a stroke. */
	bool (*publish)(struct journal_medium *medium, struct error *error);
	/* Leaves nothing for a successor. */
	void (*discard)(struct journal_medium *medium);
};

/* Writing. */

/* Embedded in its owner, which fills in the first members, and starts it once it is whole. */
struct journal {
	struct journal_medium *medium;
	/* Writes the entries that have changed, or all. */
	void (*write)(struct journal *journal, bool all);
	/* Told when nothing can be kept, and with NULL when it can again. */
	void (*failed)(struct journal *journal, const struct error *error);
	uint32_t short_lives;
	bool outdated; /* appending to it will not do, as is so at first */

	struct timer commit, probation;
	struct archive entry; /* the one being written */
	uint8_t *space;	      /* NULL unless it is being kept */
	size_t size, used;
	size_t whole; /* what the whole state took, when it was last written */
};

/* Until then the functions below do nothing. */
void journal_start(struct journal *journal, struct clock *clock);
/* For a node that ends for good. */
void journal_stop(struct journal *journal);

/* Something has changed: it is written once the present event has been handled. */
static inline void journal_touch(struct journal *journal)
{
	if (journal->space && !timer_running(&journal->commit))
		timer_start(&journal->commit, 0);
}

/* Anything may have. */
void journal_outdate(struct journal *journal);
/* Commits now what is due. Not from within a procedure. False if nothing is being kept. */
bool journal_commit(struct journal *journal);

/* For `write`. An entry that is left empty removes its key. */
struct archive *journal_begin(struct journal *journal);
void journal_end(struct journal *journal, uint64_t key);

/* Reading. */

struct legacy_entry {
	uint64_t key;
	const uint8_t *octets;
	uint32_t length;
	bool torn; /* its key is known, and no more */
};

/* What the last node left. It points into the medium, and so lasts until journal_start(). */
struct legacy {
	struct legacy_entry *entries; /* by rising key */
	size_t count;
	usec_t last_alive;
	uint32_t short_lives; /* for the next journal */
	bool stale;	      /* its reader has found it too old to take circuits from */
};

/* Logs what is wrong with it, and gives as much as can be trusted, which may be no entry. */
void legacy_read(struct legacy *legacy, struct journal_medium *medium, usec_t now, struct log *log);
void legacy_free(struct legacy *legacy);
/* Reading it counts as an adoption, until this says that the reader has done nothing with it. */
void legacy_put_back(struct journal_medium *medium);
/* NULL if there is none. */
const struct legacy_entry *legacy_find(const struct legacy *legacy, uint64_t key);

/* A torn entry reads as bad. */
static inline struct archive legacy_archive(const struct legacy_entry *entry)
{
	return archive_from(entry->octets, entry->torn ? 0 : entry->length);
}

#endif
