/* One date or time of day, as it is written. selfsim-formats(5) lists the forms. */
#ifndef SS_TABLE_DATES_H
#define SS_TABLE_DATES_H

#include "table/clock.h"

/* The orders in which the numbers of a date may stand. A set of them has a bit for each. */
enum { SS_YMD, SS_DMY, SS_MDY, SS_DATE_ORDERS, SS_ANY_ORDER = (1 << SS_DATE_ORDERS) - 1 };

enum { SS_HOUR_SECONDS = 3600, SS_DAY_SECONDS = 86400 };

enum { SS_LONGEST_DATE = 128 };

typedef struct {
    unsigned orders;             /* those in which it is a date */
    int64_t day[SS_DATE_ORDERS]; /* in each: since 1970 or, with no year, in a leap year, from 0 */
    int64_t second, fraction;    /* of the day, in seconds and in ticks */
    int offset;                  /* the seconds that its zone is ahead of UTC */
    bool has_day, has_year, has_time, has_offset;
    bool has_points; /* between its numbers, which by custom puts the day before the month */
    char letters[5]; /* of its zone, such as CST, which may stand for several; or "" */
} ss_date;

static inline unsigned ss_customary_orders(const ss_date *d)
{
    return d->has_points && d->orders & 1U << SS_DMY ? d->orders & ~(1U << SS_MDY) : d->orders;
}

/* The day that was read last, which the next row of a table mostly starts with. Starts zeroed. */
typedef struct {
    char text[32];
    size_t length;
    ss_date day;
} ss_date_memo;

/* Each of these returns whether the whole text is one. The memo may be NULL. */
bool ss_parse_date(const char *text, size_t length, ss_date_memo *memo, ss_date *date);

/* Digits alone: YYYYMMDD, with hhmm or hhmmss[.f] after them or not. */
bool ss_parse_compact_date(const char *text, size_t length, ss_date *date);

/* By a format of strptime(3) in the C locale, in which %f is the digits of a fraction. */
bool ss_parse_date_as(const char *format, const char *text, ss_date *date);

/* Whether a text has something like 12:00 in it, which is no address. */
bool ss_has_clock(const char *text);

/* Z, UTC, or an offset such as +01:00. */
bool ss_parse_offset(const char *text, int *offset);

/* Whether a date has the same day in all of these orders; if so, gives it. */
bool ss_agreed_day(const int64_t day[SS_DATE_ORDERS], unsigned orders, int64_t *agreed);

#endif
