/* The rows of a text in turn, and the dates and the values in their cells. */
#pragma once

#include "data/rules.h"
#include "table/layout.h"

/* The dates of a column, row after row. What one date leaves open, those before it settle: which
 * number is the month, which day a time of day is in, and which turn of an hour that came twice.
 * Only the first three members are set at the start. */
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
} ss_date_column;

/* Reads the date that the cell at a place is written in, with those beside it that belong to it. */
bool ss_date_in_row(const ss_layout *layout, const ss_date_style *style, const ss_fields *row,
                    size_t place, ss_date_memo *memo, ss_date *date);

/* Returns those of the orders in which one date may well follow the other. */
unsigned ss_narrow_orders(unsigned orders, const ss_date *last, const ss_date *next);

/* Gives the time of a column's next date, or fails with a message that has no place. */
ss_status ss_next_date(ss_date_column *d, ss_layout *layout, const ss_date_style *style,
                       const ss_date *date, ss_ticks *time, ss_warnings *warnings, uint64_t line,
                       ss_error *err);

/* The seconds from 1970 to time 0 of those times, or NaN if that is not known. */
double ss_dates_origin(const ss_date_column *d);

/* Only the first five members are set at the start. */
typedef struct {
    ss_source *source;
    ss_warnings *warnings;
    ss_layout *layout;
    const ss_choice *choice;
    ss_filter filter;

    ss_fields row;
    size_t shifted; /* the first column whose place counts from the end of the row */
    bool is_misshapen;
    const char *text;      /* of its line */
    bool is_piece;         /* that is part of a longer one */
    uint64_t blank_line;   /* the first since the last row, or 0 */
    ss_occurrences blanks; /* before the rows of a single column */
    uint64_t breaks;       /* as ss_reader_breaks() */
} ss_rows;

/* Unless `wait`, gives SS_LINE_STALLED where it would have to read. */
ss_status ss_next_row(ss_rows *r, bool wait, ss_line_kind *kind, ss_error *err);

/* The share of its samples that a series may lack, with no option to say what they were. */
#define SS_HARMLESS_GAPS 0.0125

/* Warns of blank lines among so many samples. */
void ss_review_blanks(const ss_rows *r, uint64_t samples);

/* Fails if the current row is misshapen. */
ss_status ss_check_row(const ss_rows *r, ss_error *err);

/* Where a column lies in the current row; it may be past the end. */
static inline size_t ss_row_place(const ss_rows *r, size_t column)
{
    return column < r->shifted ? column : column + r->row.count - r->layout->columns;
}

/* The field at a place of the current row; empty if the row is short. */
static inline ss_field ss_row_field_at(const ss_rows *r, size_t place)
{
    return place < r->row.count ? r->row.field[place] : (ss_field){"", 0, false};
}

static inline ss_field ss_row_field(const ss_rows *r, size_t column)
{
    return ss_row_field_at(r, ss_row_place(r, column));
}

/* For a row that has no time in this column. If it and all that follow are a few such rows, passes
 * over them with a warning, and sets `passed`. */
ss_status ss_pass_closing_rows(ss_rows *r, size_t time_column, bool *passed, ss_error *err);

/* Sets `passed` if the row repeats the header within one table, and fails if it starts another.
 * Only if `is_timed` will the times show whether the rows go on from those above. */
ss_status ss_pass_repeated_header(ss_rows *r, bool is_timed, bool *passed, ss_error *err);

/* Fails if the row is labelled as a total, or starts other text. */
ss_status ss_refuse_end_of_table(const ss_rows *r, ss_error *err);

/* Reads a field of this column of the current row, and applies its unit, the counter and the rule
 * for missing values. The value is NaN if it is to be skipped. */
ss_status ss_read_value(const ss_rows *r, ss_value_rules *rules, size_t c, ss_field field,
                        ss_cell *cell, ss_error *err);
