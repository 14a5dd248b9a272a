// SPDX-License-Identifier: GPL-2.0-or-later
/* A call record has three instants, for which gmtime_r() would cost as much as all the rest. */
#include "base/wall_time.h"

#include <string.h>

#include "base/decimal.h"

#define SECONDS_A_DAY 86400
#define DAYS_IN_400_YEARS 146097
#define DAYS_IN_4_YEARS 1461
/* From March on, the lengths of months repeat after five. */
#define DAYS_IN_5_MONTHS 153
#define DAYS_FROM_MARCH_0000_TO_1970 719468

struct date {
	uint32_t year, month, day;
};

/* Counted from March, a leap day is the last of its year, so each cycle ends with its odd day. */
static struct date date_after(uint32_t days_since_1970)
{
	const uint32_t quarter_days = 4 * (days_since_1970 + DAYS_FROM_MARCH_0000_TO_1970) + 3;
	const uint32_t of_century = quarter_days % DAYS_IN_400_YEARS | 3;
	const uint32_t fifths_of_year = of_century % DAYS_IN_4_YEARS / 4 * 5 + 2;
	const uint32_t months = fifths_of_year / DAYS_IN_5_MONTHS + 2;
	const uint32_t years =
		quarter_days / DAYS_IN_400_YEARS * 100 + of_century / DAYS_IN_4_YEARS;

	return (struct date){ years + months / 12, months % 12 + 1,
			      fifths_of_year % DAYS_IN_5_MONTHS / 5 + 1 };
}

static char *write_pair(char *at, uint32_t value)
{
	static const char pairs[] = "0001020304050607080910111213141516171819"
				    "2021222324252627282930313233343536373839"
				    "4041424344454647484950515253545556575859"
				    "6061626364656667686970717273747576777879"
				    "8081828384858687888990919293949596979899";

	return mempcpy(at, &pairs[(size_t)2 * value], 2);
}

static char *write_part(char *at, char before, uint32_t value)
{
	*at = before;
	return write_pair(at + 1, value);
}

char *wall_time_write(char *text, usec_t time)
{
	const uint64_t since_1970 = MAX(time, 0), seconds = since_1970 / SECONDS(1);
	const uint32_t of_day = seconds % SECONDS_A_DAY, fraction = since_1970 % SECONDS(1);
	const struct date date = date_after(seconds / SECONDS_A_DAY);
	const uint32_t century = date.year / 100;
	char *at = century < 100 ? write_pair(text, century) : decimal_write(text, century, 1);

	at = write_pair(at, date.year % 100);
	at = write_part(at, '-', date.month);
	at = write_part(at, '-', date.day);
	at = write_part(at, 'T', of_day / 3600);
	at = write_part(at, ':', of_day / 60 % 60);
	at = write_part(at, ':', of_day % 60);
	at = write_part(at, '.', fraction / 10000);
	at = write_pair(write_pair(at, fraction / 100 % 100), fraction % 100);
	*at++ = 'Z';
	*at = '\0';
	return at;
}
