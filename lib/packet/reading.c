/* The public functions that read a series, rows or warnings, each passed to the part that has them.
 */
#include "core/memory.h"
#include "packet/capture.h"
#include "packet/reader.h"
#include "table/values.h"

#include <string.h>

/* An endless input is reviewed after this many lines or samples, and each time they double. */
enum { FIRST_REVIEW = 1 << 16 };

static bool is_capture(const ss_reader *r)
{
    return r->kind->form == SS_FORM_CAPTURE;
}

static double value_of(const ss_event *packet, size_t column)
{
    return column == SS_CAPTURE_TIME ? ss_ticks_to_seconds(packet->time) : packet->weight;
}

static ss_status read_captured(ss_reader *r, double *x, size_t capacity, size_t *count,
                               ss_error *err)
{
    ss_batch *b = r->captured;
    do {
        ss_batch_start(b, ss_min(capacity - *count, SS_EVENT_BATCH), *count == 0);
        SS_TRY(r->kind->read(&r->packets, b, err));
        for (size_t i = 0; i < b->count; i++)
            x[(*count)++] = value_of(&b->event[i], r->choice.column);
    } while (*count < capacity && b->state == SS_LINE_CONTENT);
    return SS_OK;
}

/* A capture is a series only if one of its columns is chosen. */
static ss_status check_choice(const ss_reader *r, ss_error *err)
{
    const char *name = r->choice.name;
    if (is_capture(r) && !r->choice.is_made && (!*name || strcmp(name, "all") == 0))
        return SS_FAIL_BECAUSE(err, SS_BAD_DATA, SS_CAUSE_CAPTURE,
                               "%s: this is a packet capture, not a series", r->source.name);
    return SS_OK;
}

ss_status ss_reader_read(ss_reader *reader, double *x, size_t capacity, size_t *count,
                         ss_error *err)
{
    ss_reader *r = reader;
    *count = 0;
    if (r->kind->trace.columns)
        return SS_FAIL_BECAUSE(err, SS_INVALID, SS_CAUSE_PACKET_TRACE,
                               "a packet trace is not a series");
    if (capacity == 0)
        return SS_FAIL(err, SS_INVALID, "there is no room to read into");
    SS_TRY(check_choice(r, err));
    if (r->layout.columns > 0)
        SS_TRY(ss_choose_series(&r->choice, err));
    SS_TRY(r->kind->form == SS_FORM_TEXT ? ss_table_read(&r->table, x, capacity, count, err)
           : is_capture(r)               ? read_captured(r, x, capacity, count, err)
                                         : ss_read_samples(&r->samples, x, capacity, count, err));
    r->samples_read += *count;
    if (r->samples_read == 0)
        return SS_FAIL(err, SS_BAD_DATA, "%s: there are no samples in the input", r->source.name);
    return SS_OK;
}

static ss_status collect(ss_reader *r, size_t most, double **x, size_t *n, ss_error *err)
{
    enum { STEP = 1 << 15 };
    size_t capacity = 0, count;
    do {
        SS_RESERVE(*x, capacity, *n + 1, err);
        SS_TRY(ss_reader_read(r, *x + *n, ss_min(STEP, ss_min(capacity, most) - *n), &count, err));
        *n += count;
        SS_TRY(ss_check_sample_limit(*n, r->max_samples, err));
    } while (count > 0 && *n < most);
    return SS_OK;
}

ss_status ss_reader_read_all(ss_reader *reader, size_t most, double **x, size_t *n, ss_error *err)
{
    double *series = NULL;
    *n = 0;
    SS_RETURN_BUILT(collect(reader, most ? most : SIZE_MAX, &series, n, err), x, series, free);
}

bool ss_reader_has_packets(const ss_reader *reader)
{
    return is_capture(reader) || reader->kind->trace.columns;
}

size_t ss_reader_columns(const ss_reader *reader)
{
    return reader->layout.columns;
}

const char *ss_reader_column_name(const ss_reader *reader, size_t column)
{
    return column < reader->layout.columns ? reader->layout.column[column].name[0] : "";
}

ss_status ss_reader_find_column(ss_reader *reader, const char *name, size_t *column, ss_error *err)
{
    if (reader->layout.columns == 0)
        return SS_FAIL(err, SS_BAD_DATA, "%s: %s", reader->source.name,
                       reader->kind->form == SS_FORM_TEXT ? "there are no samples in the input"
                                                          : "binary input has no columns");
    if (!name)
        SS_TRY(check_choice(reader, err));
    return ss_choose_column(&reader->choice, name, column, err);
}

void ss_reader_select(ss_reader *reader, size_t column)
{
    ss_select_column(&reader->choice, column);
}

ss_status ss_reader_next_row(ss_reader *reader, bool *found, ss_error *err)
{
    ss_line_kind kind = SS_LINE_END;
    if (reader->rules.counting && !reader->choice.is_made)
        return SS_FAIL(err, SS_INVALID, "`counter` needs one column to be read as a series");
    if (is_capture(reader)) {
        ss_batch_start(reader->captured, 1, true);
        SS_TRY(reader->kind->read(&reader->packets, reader->captured, err));
        kind = reader->captured->state;
    } else if (reader->layout.columns > 0) {
        SS_TRY(ss_table_next_row(&reader->table, true, &kind, err));
    }
    *found = kind == SS_LINE_CONTENT;
    return SS_OK;
}

ss_status ss_reader_number(ss_reader *reader, size_t column, double *value, ss_error *err)
{
    const ss_rows *rows = &reader->table.rows;
    ss_cell cell;
    if (column >= reader->layout.columns)
        return SS_FAIL(err, SS_INVALID, "there is no column %zu", column + 1);
    if (is_capture(reader))
        cell.value = value_of(reader->captured->event, column);
    else
        SS_TRY(ss_read_value(rows, &reader->rules, column, ss_row_field(rows, column), &cell, err));
    *value = cell.value;
    return SS_OK;
}

const char *ss_reader_text(ss_reader *reader, size_t column)
{
    if (is_capture(reader) && column < SS_CAPTURE_COLUMNS)
        ss_number_format(reader->text, value_of(reader->captured->event, column), 0);
    else
        ss_field_copy(ss_row_field(&reader->table.rows, column), reader->text, sizeof reader->text);
    return reader->text;
}

uint64_t ss_reader_line(const ss_reader *reader)
{
    return reader->source.line;
}

void ss_reader_conclude(ss_reader *reader)
{
    reader->concluded = true;
}

const char *ss_reader_warning(ss_reader *reader)
{
    ss_reader *r = reader;
    bool ended = r->source.ended && ss_source_unread(&r->source) == 0;
    uint64_t progress = r->source.line > r->samples_read ? r->source.line : r->samples_read;
    if (ended || r->concluded || progress >= r->next_review + FIRST_REVIEW) {
        r->next_review = 2 * progress;
        ss_review_rows(&r->table.watch, &r->table.rows);
        ss_review_frames(&r->packets);
        ss_review_counter(&r->rules.counter, &r->warnings);
        if (!r->rules.counting && !r->choice.as_events)
            ss_review_rising(&r->rules.rising, &r->warnings);
    }
    for (size_t c = 0; ended && !r->choice.as_events && c < r->layout.columns; c++)
        ss_review_totals(&r->layout.column[c].totals, &r->warnings);
    ss_review_missing(&r->rules, ended, &r->warnings);
    return ss_next_warning(&r->warnings);
}

const ss_row_clock *ss_reader_clock(ss_reader *reader)
{
    ss_table *table = &reader->table;
    return ss_find_clock(&table->watch, &table->rows, &reader->clock) ? &reader->clock : NULL;
}

const ss_series_unit *ss_reader_unit(ss_reader *reader)
{
    const ss_choice *choice = &reader->choice;
    ss_series_unit *unit = &reader->unit;
    if (reader->layout.columns == 0 || choice->whole_rows)
        return unit;
    const ss_column *column = &reader->layout.column[choice->column];
    *unit = *column->first_unit
                ? ss_unit_of_values(column->first_unit, column->units == SS_UNITS_INSIDE)
                : ss_unit_in_heading(column->name[0]);
    if (reader->rules.counting && unit->rate != 0)
        *unit = (ss_series_unit){.is_in_cells = unit->is_in_cells};
    return unit;
}

const ss_flaw *ss_reader_flaw(const ss_reader *reader)
{
    return &reader->warnings.last_told;
}
