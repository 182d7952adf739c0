/* Dates and times of day: one as it is written, and the zone that it is in. selfsim-formats(5)
 * lists the forms. */
#pragma once

#include "data/ticks.h"
#include "table/lines.h"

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

/* The day that was read last, which the next row of a table mostly starts with. */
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
bool ss_parse_date_as(const char *format, ss_field field, ss_date *date);

/* Whether a text has something like 12:00 in it, which is no address. */
bool ss_has_clock(const char *text);

/* Z, UTC, or an offset such as +01:00. */
bool ss_parse_offset(const char *text, int *offset);

/* Whether a date has the same day in all of these orders; if so, gives it. */
bool ss_agreed_day(const int64_t day[SS_DATE_ORDERS], unsigned orders, int64_t *agreed);

/* Dates as a spreadsheet keeps them: a number of days, with the time of day as its fraction. */

/* The numbers that a spreadsheet gives to the first days of 1970 and of 2100. */
enum { SS_SPREADSHEET_EPOCH = 25569, SS_LAST_DAY_NUMBER = 73051 };

/* From a spreadsheet's number of days, which was rounded to so many decimals, or to its own if
 * those are more. */
void ss_date_of_day_number(double days, int decimals, ss_date *date);
int ss_count_decimals(double days);

/* The zone of the times that name none, and the changes of its clocks. */

/* Starts zeroed, which is UTC. */
typedef struct {
    bool is_stated;
    bool is_local; /* the C library knows its offsets ... */
    int offset;    /* ... or it is always so many seconds ahead of UTC */

    /* The offsets well before and after one day, once they have been looked up. */
    bool has_day;
    int64_t day;
    int before, after;
} ss_zone;

/* From the setting `time-zone`. */
ss_status ss_zone_init(ss_zone *zone, const char *text, ss_error *err);

/* From the text of a setting: seconds, a time such as 5ms, a time of day, or a date that can be
 * read in one way only. Sets `is_date` for the last, which is in the zone unless it names its own.
 */
ss_status ss_read_moment(const char *setting, const char *text, ss_zone *zone, ss_ticks *ticks,
                         bool *is_date, ss_error *err);
