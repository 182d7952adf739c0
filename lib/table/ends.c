#include "table/ends.h"

#include "core/memory.h"
#include "table/dating.h"

#include <stdio.h>
#include <string.h>

/* sar ends with a row of means for each interface. */
enum { MOST_CLOSING_ROWS = 64 };

/* A clock is a time even in a date that cannot be read. */
static bool has_time(const ss_rows *r, size_t c)
{
    const ss_date_habit *habit = &r->layout->column[c].dates;
    ss_date date;
    char text[SS_LONGEST_DATE];
    ss_field_copy(ss_row_field(r, c), text, sizeof text);
    return ss_has_clock(text) ||
           (habit->form ? ss_date_in_row(r->layout, habit, &r->row, ss_row_place(r, c), NULL, &date)
                        : ss_is_number_or_time(ss_row_field(r, c)));
}

/* One that starts with digits, as "95th percentile" does, has more letters than a damaged time. */
static bool is_label(ss_field field)
{
    size_t letters = 0;
    for (size_t i = 0; i < field.length; i++)
        letters += field.text[i] >= 'A' || field.text[i] & 0x80;
    return !ss_starts_like_number(field) || 2 * letters > field.length;
}

ss_status ss_pass_closing_rows(ss_rows *r, size_t time_column, bool *passed, ss_error *err)
{
    char label[32];
    uint64_t first = r->source->line, count = 0;
    ss_line_kind kind = SS_LINE_CONTENT;
    *passed = false;
    if (!is_label(ss_row_field(r, time_column)) || has_time(r, time_column))
        return SS_OK;
    ss_field_copy(ss_row_field(r, time_column), label, sizeof label);
    ss_bookmark here = ss_hold_row(r);
    for (; kind == SS_LINE_CONTENT && count < MOST_CLOSING_ROWS && !has_time(r, time_column);
         count++)
        SS_TRY(ss_next_row(r, true, &kind, err));
    *passed = kind == SS_LINE_END;
    if (!*passed)
        return ss_return_to_row(r, here, err);
    r->source->holding = false;
    char rows[64] = "the last row has no time, and is left out as a total";
    if (count > 1)
        snprintf(rows, sizeof rows, "the last %d rows have no time, and are left out as totals",
                 (int)count);
    ss_warn(r->warnings, SS_NOTE_CLOSING, first, *label ? "%s; this one says '%s'" : "%s%s", rows,
            label);
    return SS_OK;
}

static bool holds(const ss_rows *r, size_t c, const char *wanted, size_t size)
{
    char text[SS_NAME_SIZE];
    ss_field_copy(ss_row_field(r, c), text, size);
    return strcmp(text, wanted) == 0;
}

/* sar writes the time in its header, so only the names of the numbers are compared. */
static bool repeats_header(const ss_rows *r)
{
    size_t names = 0;
    for (size_t c = 0; c < r->layout->columns; c++) {
        const ss_column *column = &r->layout->column[c];
        if (column->kind != SS_COLUMN_NUMBERS || !*column->name[0])
            continue;
        if (ss_starts_like_number(ss_row_field(r, c)) ||
            !holds(r, c, column->name[0], SS_NAME_SIZE))
            return false;
        names++;
    }
    return names > 0;
}

/* A column that had one value under the first header, and has another now, names the tables. */
ss_status ss_pass_repeated_header(ss_rows *r, bool is_timed, bool *passed, ss_error *err)
{
    ss_line_kind kind;
    *passed = r->layout->columns > 1 && repeats_header(r);
    if (!*passed)
        return SS_OK;
    char key[sizeof r->warnings->last_told.key] = "";
    ss_bookmark here = ss_hold_row(r);
    SS_TRY(ss_next_row(r, true, &kind, err));
    for (size_t c = 0; kind == SS_LINE_CONTENT && c < r->layout->columns && !*key; c++) {
        const ss_column *column = &r->layout->column[c];
        if (!column->is_constant || column->is_asked_for || column->dates.form ||
            !(column->kind == SS_COLUMN_TEXT || ss_names_series(column->name[0])) ||
            holds(r, c, column->example, sizeof column->example))
            continue;
        ss_refer_to_column(r->layout, c, key, sizeof key);
        ss_append(key, sizeof key, "=%s", column->example);
    }
    SS_TRY(ss_return_to_row(r, here, err));
    if (*key)
        return ss_refuse_mixture(r, "the header comes again here, and another table starts", key,
                                 err);
    if (!is_timed)
        return SS_FAIL_AT_BECAUSE(r->source, err, SS_CAUSE_END_OF_TABLE,
                                  "the header comes again here, so another table may start");
    return SS_OK;
}

/* Spreadsheets end a table with its totals, which would pass for one more sample. */
static bool is_summary_row(const ss_rows *r)
{
    static const char *const labels[] = {"total", "totals", "grand total",
                                         "sum",   "mean",   "average"};
    const ss_column *first = r->layout->column;
    char text[16];
    if (r->layout->columns < 2 || r->row.field[0].length < 3 || ss_is_digit(*r->row.field[0].text))
        return false;
    ss_field_copy(r->row.field[0], text, sizeof text);
    text[strcspn(text, ":")] = '\0';
    size_t doubted = first->kind == SS_COLUMN_TEXT ? 3 : SS_LENGTH(labels);
    for (size_t i = 0; i < doubted; i++)
        if (ss_same_name(text, labels[i], true))
            return !ss_same_name(first->example, text, true);
    return false;
}

/* Words alone, where a row would start with a number or have other cells, as in "Summary". */
static bool starts_other_text(const ss_rows *r)
{
    const ss_layout *layout = r->layout;
    bool words_belong =
        layout->column[0].kind == SS_COLUMN_TEXT || layout->column[0].kind == SS_COLUMN_EMPTY;
    if (layout->columns < 2 ||
        (words_belong && (layout->delimiter != SS_BLANKS || r->row.count == layout->columns)))
        return false;
    return ss_is_word(r->row.field[0]) && !ss_row_has(&r->row, ss_is_value);
}

ss_status ss_refuse_end_of_table(const ss_rows *r, ss_error *err)
{
    if (is_summary_row(r))
        return SS_FAIL_AT_BECAUSE(r->source, err, SS_CAUSE_ROW_OF_TOTALS,
                                  "this row sums up the others, and is no sample");
    if (starts_other_text(r))
        return SS_FAIL_AT_BECAUSE(
            r->source, err, SS_CAUSE_END_OF_TABLE,
            "the table ends above this line, and '%.*s' starts other text or another table",
            (int)ss_min(r->row.field[0].length, 24), r->row.field[0].text);
    return SS_OK;
}
