/* The rows of a text in turn: lines that are no data are passed over, and misshapen rows refused.
 */
#ifndef SS_TABLE_ROWS_H
#define SS_TABLE_ROWS_H

#include "stream/lines.h"
#include "stream/warnings.h"
#include "table/choice.h"
#include "table/clock.h"
#include "table/filter.h"

/* Starts zeroed but for the first five members. */
typedef struct ss_rows {
    ss_source *source;
    ss_warnings *warnings;
    ss_layout *layout;
    const ss_choice *choice;
    ss_filter filter;

    ss_fields row;
    uint64_t blank_line; /* the first since the last row, or 0 */
} ss_rows;

/* Unless `wait`, gives SS_LINE_STALLED where it would have to read. */
ss_status ss_next_row(ss_rows *r, bool wait, ss_line_kind *kind, ss_error *err);

/* Where a column lies in the current row; it may be past the end. */
static inline size_t ss_row_place(const ss_rows *r, size_t column)
{
    bool shifts = column < r->layout->columns && r->layout->column[column].from_right;
    return shifts ? column + r->row.count - r->layout->columns : column;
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

/* The current row's date or time of day in this column; false if there is none. */
bool ss_row_date(const ss_rows *r, size_t column, ss_ticks *time);

#endif
