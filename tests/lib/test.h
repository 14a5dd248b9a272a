/* SPDX-License-Identifier: GPL-2.0-or-later */
/* What every test program needs: cmocka, and a short way to declare and list tests. */
#ifndef TESTS_TEST_H
#define TESTS_TEST_H

#include <setjmp.h>
#include <stdarg.h>
#include <stddef.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>

#include <cmocka.h>

/* Declares a test, whose name states a behaviour. RUN_TESTS() finds it; there is no list to keep.
 */
#define TEST(name) \
	static void name(void); \
	static void name##_entry(void **state) \
	{ \
		(void)state; \
		name(); \
	} \
	__attribute__((constructor(1000 + __COUNTER__))) static void name##_register(void) \
	{ \
		test_register(#name, name##_entry); \
	} \
	static void name(void)

#define RUN_TESTS() test_run_all()

/* Ends the test as skipped, and says why. */
#define SKIP(why) \
	do { \
		printf("# skipped: %s\n", why); \
		skip(); \
	} while (0)

#define TESTS_MAX 256

static struct CMUnitTest test_table[TESTS_MAX];
static size_t test_count;

static inline void test_register(const char *name, CMUnitTestFunction function)
{
	if (test_count == TESTS_MAX)
		abort();
	test_table[test_count++] = (struct CMUnitTest){ .name = name, .test_func = function };
}

/* ONLY=pattern in the environment picks tests by name, with * and ? as wildcards. */
static inline int test_run_all(void)
{
	setvbuf(stdout, NULL, _IOLBF, 0);
	if (getenv("ONLY"))
		cmocka_set_test_filter(getenv("ONLY"));
	return _cmocka_run_group_tests("tests", test_table, test_count, NULL, NULL) != 0;
}

/* The path of a file of outside data, or NULL if it is absent: the test then skips itself. */
static inline const char *test_field_file(const char *name)
{
	static char path[4096];
	FILE *file;

	if (!getenv("FIELD"))
		return NULL;
	snprintf(path, sizeof(path), "%s/%s", getenv("FIELD"), name);
	file = fopen(path, "rb");
	if (!file)
		return NULL;
	fclose(file);
	return path;
}

#endif
