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

void ss_notice_counter(ss_reader *r, size_t column)
{
    if (r->rules.counting || r->warnings.as_is || !ss_is_surely_counter(&r->layout.column[column]))
        return;
    r->rules.counting = r->layout.column[column].is_counter = true;
    ss_warn(&r->warnings, SS_WARN_COUNTER, 0, "'%.60s' is a counter, so its increments are read",
            r->layout.column[column].name[0]);
}

/* A column that the caller did not name is a series only if its times say so. */
static ss_status place_if_timed(ss_reader *r, ss_error *err)
{
    const ss_choice *choice = &r->choice;
    ss_watch *w = &r->table.watch;
    if (choice->whole_rows || choice->as_events || choice->column >= r->layout.columns ||
        r->layout.column[choice->column].has_lists)
        return SS_OK;
    ss_watch_start(w, &r->table.rows);
    if (w->timing == SS_NOT_TIMED)
        return SS_OK;
    ss_notice_counter(r, choice->column);
    r->placing = (ss_placing){
        .table = &r->table, .most_rows = r->max_samples, .keeps_holes = r->keeps_holes};
    SS_TRY(ss_start_placing(&r->placing, err));
    if (r->placing.is_placed || !choice->is_implied || r->placing.rows.count < 2 ||
        r->placing.failure != SS_OK)
        return SS_OK;
    return SS_FAIL_BECAUSE(
        err, SS_BAD_DATA, SS_CAUSE_UNEVEN_TIMES,
        "%s: the times of the rows repeat, or keep no one step; pick one series with "
        "`where=COLUMN=VALUE`, "
        "read events with `weight=%zu`, or read the rows as they stand with `column=%zu`",
        r->source.name, choice->column + 1, choice->column + 1);
}

ss_status ss_flip(const ss_reader *r, double *x, size_t n, ss_error *err)
{
    for (size_t i = 0; r->flips && i < n; i++) {
        if (x[i] > 0)
            return SS_FAIL(err, SS_BAD_DATA,
                           "%s: %g is above the axis, so `negative=flip` does not suit this column",
                           r->source.name, x[i]);
        x[i] = fabs(x[i]);
    }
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
    if (r->format->form == SS_FORM_TEXT && !r->table.watch.started)
        SS_TRY(place_if_timed(r, err));
    if (r->placing.table)
        SS_TRY(ss_read_placed(&r->placing, x, capacity, count, err));
    else if (r->format->form == SS_FORM_TEXT)
        SS_TRY(ss_table_read(&r->table, x, capacity, count, err));
    else if (is_capture(r))
        SS_TRY(read_captured(r, x, capacity, count, err));
    else
        SS_TRY(ss_read_samples(&r->samples, x, capacity, count, err));
    SS_TRY(ss_flip(r, x, *count, err));
    r->samples_read += *count;
    if (r->samples_read == 0)
        return SS_FAIL(err, SS_BAD_DATA, "%s: there are no samples in the input", r->source.name);
    return SS_OK;
}

/* A cell of 0 may lack the unit of the others. The writer of a bare column is not kept waiting. */
static bool knows_its_unit(const ss_reader *r)
{
    enum { MOST_ZEROS = 1 << 20 };
    return r->format->form != SS_FORM_TEXT || r->choice.whole_rows || r->ahead_end >= MOST_ZEROS ||
           !r->layout.column[r->choice.column].may_gain_units;
}

/* A failure waits for the samples before it to be taken, as the caller may want no more. */
static ss_status report_failure_ahead(const ss_reader *r, ss_error *err)
{
    if (err && r->ahead_status != SS_OK)
        *err = r->ahead_error;
    return r->ahead_status;
}

static ss_axis axis_of_input(ss_reader *r)
{
    const ss_layout *layout = &r->layout;
    const ss_row_clock *clock = ss_reader_clock(r);
    if (r->format->form != SS_FORM_TEXT || *layout->axis.unit)
        return r->format->form == SS_FORM_TEXT ? layout->axis : r->samples.axis;
    ss_axis axis = ss_unknown_axis();
    if (clock)
        axis = (ss_axis){clock->step, clock->start, .slot_is_assumed = clock->unit_is_assumed};
    const char *unit = ss_reader_unit(r)->name;
    bool is_table = layout->headers > 0 || (layout->columns > 1 && !r->choice.whole_rows);
    if (*unit || is_table)
        ss_axis_set_unit(&axis, *unit ? unit : SS_UNKNOWN_UNIT, NULL);
    return axis;
}

/* A heading such as "bytes" may well stand over a rate, so only a rate in a heading is sure. */
static ss_status add_stated_unit(ss_reader *r, ss_axis *axis, ss_error *err)
{
    const ss_series_unit *own = ss_reader_unit(r);
    bool is_sure = *own->name ? own->is_in_cells || own->rate > 0
                              : *axis->unit && strcmp(axis->unit, SS_UNKNOWN_UNIT) != 0;
    if (is_sure && !ss_is_same_unit(axis->unit, r->stated.unit))
        return SS_FAIL(err, SS_INVALID, "`sample-unit` is %s, but the data are in %s; leave it out",
                       *r->stated.unit ? r->stated.unit : "B", *axis->unit ? axis->unit : "B");
    memcpy(axis->unit, r->stated.unit, sizeof axis->unit);
    return SS_OK;
}

/* The rows of a list of events are no slots, unless they come as often, as frames of video do. */
static ss_status check_rows_are_slots(ss_reader *r, ss_error *err)
{
    const double tolerance = 0.1;
    const ss_watch *w = &r->table.watch;
    if (isnan(r->stated.slot) || r->warnings.as_is || r->placing.is_placed ||
        !ss_reader_has_events(r) || r->choice.whole_rows)
        return SS_OK;
    ss_timeline t = w->timeline;
    ss_timeline_settle(&t);
    double step =
        t.rows > 1 ? ss_watched_seconds(w, &r->layout, t.most - t.least) / (double)(t.rows - 1) : 0;
    if (fabs(step / r->stated.slot - 1) < tolerance)
        return SS_OK;
    return SS_FAIL(err, SS_INVALID,
                   "the rows are events at their own times, and not slots; leave out `slot`, and "
                   "name their sizes with `weight` in place of `column`");
}

ss_status ss_reader_axis(ss_reader *reader, ss_axis *axis, ss_error *err)
{
    enum { AT_ONCE = 64 };
    ss_reader *r = reader;
    for (size_t count = 1; !r->is_under_way; r->is_under_way = count == 0 || knows_its_unit(r)) {
        SS_RESERVE(r->ahead, r->ahead_capacity, r->ahead_end + AT_ONCE, err);
        r->ahead_status = read_series(r, r->ahead + r->ahead_end, AT_ONCE, &count, &r->ahead_error);
        r->ahead_end += count;
        count = r->ahead_status == SS_OK ? count : 0;
    }
    if (r->ahead_end == 0)
        SS_TRY(report_failure_ahead(r, err));
    if (r->choice.column < r->layout.columns)
        r->layout.column[r->choice.column].may_gain_units = false;
    *axis = axis_of_input(r);
    ss_status status = ss_axis_set_slot(axis, r->stated.slot, err);
    if (status == SS_OK)
        status = check_rows_are_slots(r, err);
    if (status == SS_OK && r->has_stated_unit)
        status = add_stated_unit(r, axis, err);
    if (status != SS_OK)
        ss_prefix_message(err, "%s", r->source.name);
    return status;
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

bool ss_reader_has_events(const ss_reader *reader)
{
    return ss_reader_has_packets(reader) ||
           (reader->layout.columns > 0 && !reader->rules.counting &&
            ss_lists_events(&reader->layout));
}

bool ss_reader_find_sizes(const ss_reader *reader, size_t *column)
{
    *column = is_capture(reader) ? SS_CAPTURE_SIZE : reader->format->fixed.size_column;
    return ss_reader_has_packets(reader) ||
           (reader->layout.columns > 0 && ss_find_sizes(&reader->layout, column));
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
    else if (!reader->is_under_way && column < reader->layout.columns)
        return reader->layout.column[column].example;
    else
        ss_field_copy(ss_row_field(&reader->table.rows, column), reader->text, SS_LONGEST_LINE + 1);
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
    bool is_due = ended || r->concluded || progress >= r->next_review + FIRST_REVIEW;
    bool has_rows_to_give = r->placing.next < r->placing.rows.count;
    if (is_due) {
        r->next_review = 2 * progress;
        ss_review_rows(&r->table.watch, &r->table.rows);
        ss_review_frames(&r->packets);
        ss_review_columns(&r->table);
    }
    /* These go by the samples, so they wait for any rows that are in hand. */
    if (is_due && (!ended || !has_rows_to_give || r->concluded)) {
        ss_review_counter(&r->rules.counter, &r->warnings);
        ss_review_blanks(&r->table.rows, r->samples_read);
        if (!r->rules.counting)
            ss_review_rising(&r->rules.rising, r->meaning, &r->warnings);
    }
    for (size_t c = 0; ended && !r->choice.as_events && c < r->layout.columns; c++)
        ss_review_totals(&r->layout.column[c].totals, &r->warnings);

    if (!ended || !has_rows_to_give || r->concluded)
        ss_review_missing(&r->rules, ended && !has_rows_to_give, &r->warnings);
    return ss_next_warning(&r->warnings);
}

const ss_row_clock *ss_reader_clock(ss_reader *reader)
{
    return reader->placing.has_clock ? &reader->placing.clock : NULL;
}

const ss_series_unit *ss_reader_unit(ss_reader *reader)
{
    const ss_choice *choice = &reader->choice;
    ss_series_unit *unit = &reader->unit;
    if (reader->layout.columns == 0 || (choice->whole_rows && reader->layout.columns > 1))
        return unit;
    const ss_column *column = &reader->layout.column[choice->column];
    if (*column->first_unit)
        *unit = ss_unit_of_values(column->first_unit, column->units == SS_UNITS_INSIDE);
    else
        *unit = ss_unit_of_column(&reader->layout, choice->column);
    if (reader->rules.counting && unit->rate != 0)
        *unit = (ss_series_unit){.is_in_cells = unit->is_in_cells};
    unit->is_increment = reader->rules.counting;
    return unit;
}

const ss_flaw *ss_reader_flaw(const ss_reader *reader)
{
    return &reader->warnings.last_told;
}
