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
    const char *text;    /* of its line */
    bool is_piece;       /* that is part of a longer one */
    uint64_t blank_line; /* the first since the last row, or 0 */
} ss_rows;

/* Unless `wait`, gives SS_LINE_STALLED where it would have to read. */
ss_status ss_next_row(ss_rows *r, bool wait, ss_line_kind *kind, ss_error *err);

/* Fails if the current row is misshapen. */
ss_status ss_check_row(const ss_rows *r, ss_error *err);

/* Fails at the current row, and leaves a flaw with the `key` that picks one kind of row. */
ss_status ss_refuse_mixture(const ss_rows *r, const char *problem, const char *key, ss_error *err);

/* These let a caller look at later rows, and then make the current one current again. */
ss_bookmark ss_hold_row(ss_rows *r);
ss_status ss_return_to_row(ss_rows *r, ss_bookmark place, ss_error *err);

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

#endif
