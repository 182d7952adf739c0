/* An input as rows and columns: choosing the columns, and the public functions that read them. */
#include "core/memory.h"
#include "packet/reader.h"

#include <string.h>

size_t ss_reader_columns(const ss_reader *reader)
{
    return reader->layout.columns;
}

const char *ss_reader_column_name(const ss_reader *reader, size_t column)
{
    return column < reader->layout.columns ? reader->layout.column[column].name[0] : "";
}

static void use_column(ss_reader *r, size_t column)
{
    if (column >= r->layout.columns)
        return;
    r->layout.column[column].is_asked_for = true;
    if (!r->layout.column[column].from_right)
        r->last_column_used = ss_max(r->last_column_used, column + 1);
}

static void settle_series(ss_reader *r)
{
    use_column(r, r->column);
    r->selected = true;
    if (r->column >= r->layout.columns)
        return;
    ss_column *column = &r->layout.column[r->column];
    column->is_counter |= r->counting && !r->as_events;
    if (r->whole_rows || r->layout.columns == 1)
        column->style = r->layout.style;
    if (r->whole_rows && r->layout.columns > 1)
        column->units = SS_NO_UNITS;
}

static ss_status choose_only_column(ss_reader *r, ss_error *err)
{
    const ss_layout *layout = &r->layout;
    size_t used = 0;
    bool labelled = layout->headers > 0 || layout->first_column_rises;
    for (size_t c = layout->columns; c-- > 0;) {
        const ss_column *column = &layout->column[c];
        if (column->kind == SS_COLUMN_EMPTY && !*column->name[0])
            continue;
        used++;
        labelled |= column->kind != SS_COLUMN_NUMBERS;
        r->column = c;
    }
    if (used > 1 && labelled)
        return ss_refuse_with_columns(layout, &r->source,
                                      "this is a table, so choose a column with `column=NUMBER` "
                                      "or `column=NAME` (or `column=all`)",
                                      err);
    r->whole_rows = used > 1 || layout->delimiter == SS_BLANKS;
    return SS_OK;
}

ss_status ss_table_select(ss_reader *r, ss_error *err)
{
    if (r->selected)
        return SS_OK;
    r->whole_rows = strcmp(r->chosen, "all") == 0;
    if (r->format == SS_PCAP && (!r->chosen[0] || r->whole_rows))
        return SS_FAIL_BECAUSE(err, SS_BAD_DATA, SS_CAUSE_CAPTURE,
                               "%s: this is a packet capture, not a series", r->source.name);
    if (r->chosen[0] && !r->whole_rows)
        SS_TRY(ss_find_column(&r->layout, &r->source, r->chosen, &r->column, err));
    else if (!r->whole_rows)
        SS_TRY(choose_only_column(r, err));
    settle_series(r);
    return SS_OK;
}

void ss_reader_select(ss_reader *reader, size_t column)
{
    reader->column = column;
    reader->whole_rows = false;
    settle_series(reader);
}

ss_status ss_reader_find_column(ss_reader *reader, const char *name, size_t *column, ss_error *err)
{
    ss_reader *r = reader;
    if (r->layout.columns == 0)
        return SS_FAIL(err, SS_BAD_DATA, "%s: %s", r->source.name,
                       r->format == SS_FORMAT_TEXT || r->format == SS_NS3
                           ? "there are no samples in the input"
                           : "binary input has no columns");
    if (name) {
        SS_TRY(ss_find_column(&r->layout, &r->source, name, column, err));
        use_column(r, *column);
        return SS_OK;
    }
    SS_TRY(ss_table_select(r, err));
    if (r->whole_rows && r->layout.columns > 1)
        return ss_refuse_with_columns(&r->layout, &r->source,
                                      "choose a column with `column=NUMBER` or `column=NAME`", err);
    r->whole_rows = false;
    *column = r->column;
    return SS_OK;
}

ss_status ss_reader_next_row(ss_reader *reader, bool *found, ss_error *err)
{
    ss_line_kind kind = SS_LINE_END;
    if (reader->counting && !reader->selected)
        return SS_FAIL(err, SS_INVALID, "`counter` needs one column to be read as a series");
    if (reader->format == SS_PCAP)
        SS_TRY(ss_capture_next_row(reader, true, &kind, err));
    else if (reader->layout.columns > 0)
        SS_TRY(ss_table_next_row(reader, true, &kind, err));
    *found = kind == SS_LINE_CONTENT;
    return SS_OK;
}

ss_status ss_reader_number(ss_reader *reader, size_t column, double *value, ss_error *err)
{
    ss_cell cell;
    if (column >= reader->layout.columns)
        return SS_FAIL(err, SS_INVALID, "there is no column %zu", column + 1);
    if (reader->format == SS_PCAP)
        cell.value = ss_capture_value(reader, column);
    else
        SS_TRY(ss_table_value(reader, column, ss_table_field(reader, column), &cell, err));
    *value = cell.value;
    return SS_OK;
}

const char *ss_reader_text(ss_reader *reader, size_t column)
{
    if (reader->format == SS_PCAP && column < SS_CAPTURE_COLUMNS)
        ss_number_format(reader->text, ss_capture_value(reader, column), 0);
    else
        ss_field_copy(ss_table_field(reader, column), reader->text, sizeof reader->text);
    return reader->text;
}
