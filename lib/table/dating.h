/* The dates of a column, row after row. What one date leaves open, those before it settle: which
 * number is the month, which day a time of day is in, and which turn of an hour that came twice. */
#ifndef SS_TABLE_DATING_H
#define SS_TABLE_DATING_H

#include "stream/warnings.h"
#include "table/columns.h"

/* Starts zeroed but for the first three members. */
typedef struct {
    bool keeps_day;     /* a time of day that steps back has not passed midnight */
    bool mends_changes; /* a change of the clocks is undone, though no zone was stated */
    bool needs_date;    /* the times must count from 1970 */

    bool started;
    unsigned orders; /* those that the dates so far allow */
    ss_date first, last;
    int64_t first_day; /* the day that the first date is given, which is 0 if that is not known */
    int64_t added;     /* the seconds from there to the day of the last date */
    int64_t mended;    /* the seconds by which the clocks have gone back */
    int64_t last_time, last_step, longest_step; /* in whole seconds */
    int direction; /* of the first step: 1, or -1 if the rows run backwards */
    bool has_turned;
    bool has_all_hours; /* a time has shown that the clock has 24 */
    bool repeats_hours; /* later times may be written as earlier ones are */
} ss_dating;

/* Reads the date that the cell at a place is written in, with those beside it that belong to it. */
bool ss_date_in_row(const ss_layout *layout, const ss_date_habit *habit, const ss_fields *row,
                    size_t place, ss_date_memo *memo, ss_date *date);

/* Returns those of the orders in which one date may well follow the other. */
unsigned ss_narrow_orders(unsigned orders, const ss_date *last, const ss_date *next);

/* Gives the time of a column's next date, or fails with a message that has no place. */
ss_status ss_next_date(ss_dating *d, ss_layout *layout, const ss_date_habit *habit,
                       const ss_date *date, ss_ticks *time, ss_warnings *warnings, uint64_t line,
                       ss_error *err);

/* The seconds from 1970 to time 0 of those times, or NaN if that is not known. */
double ss_dating_origin(const ss_dating *d);

#endif
