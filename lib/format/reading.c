/* The public functions that read a series, rows or warnings, each passed to the part that has them.
 */
#include "format/reader.h"

/* An endless input is reviewed after this many lines or samples, and each time they double. */
enum { FIRST_REVIEW = 1 << 16 };

static bool is_capture(const ss_reader *r)
{
    return r->format->form == SS_FORM_CAPTURE;
}

static double captured_value(const ss_reader *r, size_t packet, size_t column)
{
    const ss_events *e = &r->captured;
    return column == SS_CAPTURE_TIME ? ss_ticks_to_seconds(e->time[packet]) : e->size[packet];
}

static ss_status capture(ss_reader *r, size_t most, bool wait, ss_supply *state, ss_error *err)
{
    ss_event_request request = {&r->captured, 0, ss_min(most, r->captured.capacity), wait,
                                SS_SUPPLIED};
    r->captured.count = 0;
    SS_TRY(r->format->read(&r->packets, &request, err));
    *state = request.state;
    return SS_OK;
}

static ss_status read_captured(ss_reader *r, double *x, size_t capacity, size_t *count,
                               ss_error *err)
{
    for (ss_supply state = SS_SUPPLIED; *count < capacity && state == SS_SUPPLIED;) {
        SS_TRY(capture(r, capacity - *count, *count == 0, &state, err));
        for (size_t i = 0; i < r->captured.count; i++)
            x[(*count)++] = captured_value(r, i, r->choice.column);
    }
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

static ss_status read_series(ss_reader *r, double *x, size_t capacity, size_t *count, ss_error *err)
{
    *count = 0;
    if (r->format->fixed.columns)
        return SS_FAIL_BECAUSE(err, SS_INVALID, SS_CAUSE_PACKET_TRACE,
                               "a packet trace is not a series");
    if (capacity == 0)
        return SS_FAIL(err, SS_INVALID, "there is no room to read into");
    SS_TRY(check_choice(r, err));
    if (r->layout.columns > 0)
        SS_TRY(ss_choose_series(&r->choice, err));
    if (r->format->form == SS_FORM_TEXT)
        SS_TRY(ss_table_read(&r->table, x, capacity, count, err));
    else if (is_capture(r))
        SS_TRY(read_captured(r, x, capacity, count, err));
    else
        SS_TRY(ss_read_samples(&r->samples, x, capacity, count, err));
    r->samples_read += *count;
    if (r->samples_read == 0)
        return SS_FAIL(err, SS_BAD_DATA, "%s: there are no samples in the input", r->source.name);
    return SS_OK;
}

/* A cell of 0 may lack the unit of the others, and a few rows do not tell their step. A bare column
 * has neither, and its writer is not kept waiting. */
static bool knows_its_axis(const ss_reader *r)
{
    enum { MOST_ZEROS = 1 << 20 };
    const ss_layout *layout = &r->layout;
    if (r->format->form != SS_FORM_TEXT || r->choice.whole_rows)
        return true;
    if (layout->column[r->choice.column].may_gain_units && r->ahead_end < MOST_ZEROS)
        return false;
    return r->table.watch.timing < SS_TIMED_BY_NAME || r->ahead_end > SS_EARLY_ROWS;
}

/* A failure waits for the samples before it to be taken, as the caller may want no more. */
static ss_status report_failure_ahead(const ss_reader *r, ss_error *err)
{
    if (err && r->ahead_status != SS_OK)
        *err = r->ahead_error;
    return r->ahead_status;
}

ss_status ss_reader_axis(ss_reader *reader, ss_axis *axis, ss_error *err)
{
    ss_reader *r = reader;
    for (size_t count = 1; !r->is_under_way; r->is_under_way = count == 0 || knows_its_axis(r)) {
        SS_RESERVE(r->ahead, r->ahead_capacity, r->ahead_end + SS_EARLY_ROWS + 1, err);
        r->ahead_status =
            read_series(r, r->ahead + r->ahead_end, SS_EARLY_ROWS + 1, &count, &r->ahead_error);
        r->ahead_end += count;
        count = r->ahead_status == SS_OK ? count : 0;
    }
    if (r->ahead_end == 0)
        SS_TRY(report_failure_ahead(r, err));
    const ss_row_clock *clock = ss_reader_clock(r);
    *axis = clock ? (ss_axis){clock->step, clock->start, ""} : ss_unknown_axis();
    memcpy(axis->unit, ss_reader_unit(r)->name, sizeof axis->unit);
    if (r->choice.column < r->layout.columns)
        r->layout.column[r->choice.column].may_gain_units = false;
    return SS_OK;
}

ss_status ss_reader_read(ss_reader *reader, double *x, size_t capacity, size_t *count,
                         ss_error *err)
{
    ss_reader *r = reader;
    *count = ss_min(capacity, r->ahead_end - r->ahead_first);
    r->is_under_way = true;
    if (*count == 0) {
        SS_TRY(report_failure_ahead(r, err));
        return read_series(r, x, capacity, count, err);
    }
    memcpy(x, r->ahead + r->ahead_first, *count * sizeof *x);
    r->ahead_first += *count;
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
    return is_capture(reader) || reader->format->fixed.columns;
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
                       reader->format->form == SS_FORM_TEXT ? "there are no samples in the input"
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
    reader->is_under_way = true;
    if (reader->rules.counting && !reader->choice.is_made)
        return SS_FAIL(err, SS_INVALID, "`counter` needs one column to be read as a series");
    if (is_capture(reader)) {
        ss_supply state;
        SS_TRY(capture(reader, 1, true, &state, err));
        kind = state == SS_SUPPLIED ? SS_LINE_CONTENT : SS_LINE_END;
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
        cell.value = captured_value(reader, 0, column);
    else
        SS_TRY(ss_read_value(rows, &reader->rules, column, ss_row_field(rows, column), &cell, err));
    *value = cell.value;
    return SS_OK;
}

const char *ss_reader_text(ss_reader *reader, size_t column)
{
    if (is_capture(reader) && column < SS_CAPTURE_COLUMNS)
        ss_number_format(reader->text, captured_value(reader, 0, column), 0);
    else
        ss_field_copy(ss_row_field(&reader->table.rows, column), reader->text, sizeof reader->text);
    return reader->text;
}

uint64_t ss_reader_breaks(const ss_reader *reader)
{
    return reader->table.rows.breaks;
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
    if (*column->first_unit)
        *unit = ss_unit_of_values(column->first_unit, column->units == SS_UNITS_INSIDE);
    else
        *unit = ss_unit_in_heading(column->name[0]);
    if (reader->rules.counting && unit->rate != 0)
        *unit = (ss_series_unit){.is_in_cells = unit->is_in_cells};
    return unit;
}

const ss_flaw *ss_reader_flaw(const ss_reader *reader)
{
    return &reader->warnings.last_told;
}
