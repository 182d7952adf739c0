/* A text that is being read, row by row or as a series. */
#pragma once

#include "data/events.h"
#include "table/watch.h"

/* Starts zeroed but for `rows` and `rules`. */
typedef struct {
    ss_rows rows;
    ss_value_rules *rules;
    ss_watch watch;

    ss_fields pending; /* the fields of the row that belong to the series */
    size_t next_field;
    uint64_t list_line; /* of the last cell that held a whole vector */

    /* Where rows are read in order: the first number of the last, and how far that lay from the one
     * above. */
    double row_start, row_step;
    uint64_t nearer_above, nearer_beside;
} ss_table;

void ss_table_release(ss_table *t);

/* As ss_next_row(), but the row is a sample, and has been checked and watched. */
ss_status ss_table_next_row(ss_table *t, bool wait, ss_line_kind *kind, ss_error *err);

/* As ss_reader_read(), once the series has been chosen. `count` starts at 0. */
ss_status ss_table_read(ss_table *t, double *x, size_t capacity, size_t *count, ss_error *err);

/* Warns if rows that are read in order hold several series. */
void ss_review_columns(const ss_table *t);

/* Reads the series as it stands, with the time of each row, or else SS_NO_TIME. A missing value is
 * NaN. A counter's reading has its low part in the first mark. */
#define SS_NO_TIME (-SS_LATEST_TIME)
ss_status ss_table_read_timed(ss_table *t, ss_event_request *request, ss_error *err);

/* A series whose rows are placed by their times. It starts with only its first three members. */
typedef struct {
    ss_table *table;
    size_t most_rows; /* that may be held */
    bool keeps_holes; /* a slot with no value is NaN, and is not bridged */
    ss_events rows;   /* those from `next` on have not been given yet */
    size_t next;
    ss_supply state;
    ss_status failure; /* after those rows */
    ss_error error;

    bool is_placed; /* or else the rows are given in the order of the file */
    bool has_clock;
    ss_row_clock clock;
    double step; /* in ticks */
    ss_ticks first, last;
    double previous; /* the value at `last` */
    uint64_t slots, absent;
    bool is_begun;      /* the next row has been given in part */
    uint64_t gap, owed; /* the empty slots before it, and those that are still to be filled */

    /* Of a counter: its latest increment and rate, the slots so far, and what the next has. */
    double increment, rate;
    uint64_t given;
    double part, covered;
} ss_placing;

/* Reads ahead, and settles whether and how the rows are placed. */
ss_status ss_start_placing(ss_placing *p, ss_error *err);

/* As ss_table_read(). */
ss_status ss_read_placed(ss_placing *p, double *x, size_t capacity, size_t *count, ss_error *err);

/* The quick way through rows that hold nothing but plain numbers, such as 1700000000,31462. Any
 * other row is left to the general way, which gives the same results. */

/* digits / 10^places, if there are no more than 19 of them. */
typedef struct {
    uint64_t digits;
    ptrdiff_t places, count;
    const char *text, *end;
} ss_plain;

/* A column that is not wanted is past the last. */
typedef struct {
    size_t columns, time_column, value_column;
    char delimiter;
    bool time_has_point, value_has_point;
} ss_plain_shape;

static inline bool ss_column_is_plain(const ss_layout *layout, size_t c)
{
    if (c >= layout->columns)
        return true;
    const ss_column *column = &layout->column[c];
    return column->kind == SS_COLUMN_NUMBERS && column->units == SS_NO_UNITS && !*column->label &&
           !column->is_counter && !column->may_gain_units;
}

/* Whether the quick way is open. If so, it marks the end of the source's bytes with a zero. */
static inline bool ss_plain_start(const ss_rows *r, const ss_watch *w, size_t time_column,
                                  size_t value_column, ss_plain_shape *shape)
{
    ss_source *s = r->source;
    const ss_layout *layout = r->layout;
    if (!w->started || w->keys > 0 || ss_filter_is_active(&r->filter) || s->inside_line ||
        r->blank_line || !ss_column_is_plain(layout, time_column) ||
        (time_column < layout->columns && layout->column[time_column].dates.form) ||
        !ss_column_is_plain(layout, value_column) ||
        (value_column < layout->columns && !layout->column[value_column].thousands.settled))
        return false;
    *shape = (ss_plain_shape){
        layout->columns,
        time_column,
        value_column,
        layout->delimiter,
        time_column < layout->columns && layout->column[time_column].style.mark == '.',
        value_column < layout->columns && layout->column[value_column].style.mark == '.'};
    ss_finish_line_end(s);
    s->data[s->end] = '\0';
    return true;
}

static inline const char *ss_skip_blanks(const char *p)
{
    while (*p == ' ' || *p == '\t')
        p++;
    return p;
}

/* Where [-]digits[.digits] ends, or NULL. */
SS_INLINE const char *ss_plain_number(const char *p, bool may_have_point, ss_plain *n)
{
    const char *first = p + (*p == '-');
    *n = (ss_plain){.text = p};
    p = ss_take_padded_digits(first, &n->digits);
    n->count = p - first;
    if (*p == '.' && may_have_point) {
        const char *fraction = p + 1;
        p = ss_take_padded_digits(fraction, &n->digits);
        n->count += n->places = p - fraction;
    }
    n->end = p;
    return n->count > 0 ? p : NULL;
}

/* Where the next line starts, or NULL if this one is not plain. */
SS_INLINE const char *ss_plain_row(const char *p, const ss_plain_shape *shape, ss_plain *time,
                                   ss_plain *value)
{
    bool by_blanks = shape->delimiter == SS_BLANKS;
    for (size_t c = 0;; p++) {
        ss_plain other;
        p = by_blanks ? ss_skip_blanks(p) : p;
        if (c == shape->time_column)
            p = ss_plain_number(p, shape->time_has_point, time);
        else if (c == shape->value_column)
            p = ss_plain_number(p, shape->value_has_point, value);
        else
            p = ss_plain_number(p, true, &other);
        if (!p)
            return NULL;
        if (++c == shape->columns)
            break;
        if (*p != shape->delimiter && !(by_blanks && *p == '\t'))
            return NULL;
    }
    if (*p == '\n')
        return p + 1;
    p = by_blanks ? ss_skip_blanks(p) : p;
    p += *p == '\r';
    return *p == '\n' ? p + 1 : NULL;
}

/* The quotient of two doubles that are exact is rounded as the text would be. */
SS_INLINE bool ss_plain_value(const ss_plain *n, double *value)
{
    if (n->count > 15) {
        ss_decimal_parse(n->text, n->end, value);
        return n->count < 300;
    }
    *value = (double)(int64_t)n->digits;
    if (n->places > 0)
        *value /= (double)(int64_t)ss_ten_to[n->places];
    *value = *n->text == '-' ? -*value : *value;
    return true;
}

/* `unit_digits` is 18 for times in seconds, 15 for milliseconds, and so on. */
SS_INLINE bool ss_plain_time(const ss_plain *n, ptrdiff_t unit_digits, ss_ticks *time)
{
    if (n->count > 19 || n->places > unit_digits || *n->text == '-')
        return false;
    *time = (ss_ticks)((ss_u128)n->digits * ss_ten_to[unit_digits - n->places]);
    return true;
}
