/* What a field holds, however people spell their numbers, and units as monitoring programs spell
 * them: 315 kB/s, 1.36 MBytes, 12ms. */
#pragma once

#include "core/units.h"
#include "table/lines.h"

#include <selfsim/stream.h>

enum { SS_UNIT_SIZE = 24 };

/* Whether a word, in any case, is one of those that a list has between bars. */
bool ss_is_among(const char *word, const char *list);

/* Whether the text names a time, a size or a rate, even if in a way that is ambiguous. */
bool ss_is_unit(const char *text);
bool ss_is_unit_field(ss_field field);

/* Parts a field that starts with a digit or a sign, and ends in something else. */
bool ss_split_quantity(ss_field field, ss_field *number, char unit[SS_UNIT_SIZE]);

/* Turns a value in the unit `from` into the unit `to` or, if `unprefixed`, into the seconds, bits
 * or bytes that `to` is a multiple of. Fails if a unit is unknown or ambiguous, or they do not
 * agree. */
ss_status ss_convert_unit(double *value, const char *from, const char *to, bool unprefixed,
                          ss_error *err);

/* These describe values in a unit, whose prefix has been multiplied out if it `is_in_cells`, and
 * values under a heading. */
ss_series_unit ss_unit_of_values(const char *text, bool is_in_cells);
ss_series_unit ss_unit_in_heading(const char *heading);

typedef enum {
    SS_CELL_NUMBER,
    SS_CELL_MISSING,
    SS_CELL_INFINITE,
    SS_CELL_AMBIGUOUS, /* 1,234 */
    SS_CELL_MIXED,     /* the other decimal mark than the one so far */
    SS_CELL_TEXT,
} ss_cell_kind;

/* What is known of the decimal mark; reading a cell may add to it. */
typedef struct {
    char mark;     /* '.', ',' or 0 */
    bool grouping; /* the other one separates thousands */
    bool wary;     /* even 1.234 is ambiguous */
} ss_number_style;

enum { SS_CELL_SIZE = 1100 };

typedef struct {
    ss_cell_kind kind;
    double value;
    const char *plain; /* the number as ss_decimal_parse() takes it */
    size_t length;
    char buffer[SS_CELL_SIZE];
} ss_cell;

void ss_cell_read(ss_cell *cell, ss_field field, ss_number_style *style);

/* The kind, with nothing known of the decimal mark. */
ss_cell_kind ss_cell_kind_of(ss_field field);

bool ss_is_date(ss_field field);
bool ss_is_number_or_time(ss_field field);

/* A number with a known unit. */
bool ss_is_quantity(ss_field field);

/* Many numbers between blanks. */
bool ss_is_list(ss_field field);

/* Any of those three. */
bool ss_is_value(ss_field field);

static inline bool ss_starts_like_number(ss_field field)
{
    const char *p = field.text, *end = p + field.length;
    while (p < end && p - field.text < 2 && (*p == '+' || *p == '-' || *p == '.'))
        p++;
    return p < end && ss_is_digit(*p);
}

/* Text that is no damaged number. */
bool ss_is_word(ss_field field);

/* Digits that a double would not give back, such as 007. */
bool ss_is_code(ss_field field);

/* Whether a line that starts as a comment does is a row of a table whose first column is words. */
bool ss_is_marked_row(const ss_fields *row, size_t width, char delimiter);
