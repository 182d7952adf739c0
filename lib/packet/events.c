#include "packet/events.h"

#include "packet/reader.h"
#include "table/day_numbers.h"
#include "table/plain.h"
#include "table/values.h"

#include <math.h>
#include <string.h>

/* The sizes are the second column of an event, and in text they have a place of their own too. */
static ss_status choose_simulator_columns(ss_events *e, const char *weight, ss_error *err)
{
    ss_reader *r = e->reader;
    size_t columns = r->kind->trace.size_column + 1;
    char place[SS_NUMBER_SIZE];
    ss_number_format(place, (double)columns, 0);
    if (e->gaps || r->choice.name[0])
        return SS_FAIL(err, SS_INVALID, "an ns2 or ns3 trace takes neither `gaps` nor `column`");
    if (weight && strcmp(weight, "size") != 0 && strcmp(weight, "2") != 0 &&
        strcmp(weight, place) != 0)
        return SS_FAIL(err, SS_INVALID, "the only weight in an ns2 or ns3 trace is `weight=size`");
    if (r->layout.columns != columns && r->layout.columns != 0)
        return SS_FAIL(err, SS_BAD_DATA, "%s: an ns3 trace has lines of %s", r->source.name,
                       r->kind->trace.columns);
    e->gaps = r->kind->trace.holds_gaps;
    e->unit = *ss_time_unit_named(r->kind->trace.time_unit);
    e->time_column = r->kind->trace.time_column;
    e->weight_column = r->kind->trace.size_column;
    r->choice.last_used = columns;
    return SS_OK;
}

static ss_status choose_capture_columns(ss_events *e, const char *weight, ss_error *err)
{
    ss_reader *r = e->reader;
    SS_TRY(ss_reader_find_column(r, r->choice.name[0] ? r->choice.name : "time", &e->time_column,
                                 err));
    SS_TRY(ss_reader_find_column(r, weight ? weight : "size", &e->weight_column, err));
    if (e->gaps || e->time_column != SS_CAPTURE_TIME || e->weight_column != SS_CAPTURE_SIZE)
        return SS_FAIL(err, SS_INVALID,
                       "a capture holds times and sizes, so it needs neither `gaps` nor `column`, "
                       "and its only weight is `weight=size`");
    return SS_OK;
}

/* The month or the day of a date that is spread over several cells stands for the whole. */
static size_t whole_date(const ss_layout *layout, size_t column)
{
    for (size_t c = column + 1; !layout->column[column].dates.form && c < layout->columns; c++)
        if (c - layout->column[c].dates.before <= column && layout->column[c].dates.form)
            return c;
    return column;
}

static void doubt_days(const ss_events *e, const ss_column *times)
{
    if (times->dates.form == SS_DATES_DAY_NUMBERS && times->dates.decimals == 0)
        ss_warn(e->warnings, SS_NOTE_TIME_UNIT, 0,
                "the dates are taken for a spreadsheet's numbers of days; give `time-unit=d` to "
                "confirm them, or `time-unit=s`");
    if (!times->dates.form && times->dates.look_like_days)
        ss_warn(e->warnings, SS_NOTE_TIME_UNIT, 0,
                "the times are taken for seconds, but look like a spreadsheet's numbers of days; "
                "give `time-unit=d`, or `time-unit=s` to confirm them");
}

/* A unit says that numbers are no dates, but days are still freed of their rounding. */
static void choose_form_of_times(ss_events *e, ss_column *times, const ss_time_unit *unit)
{
    bool in_days = unit && unit->seconds == SS_DAY_SECONDS * unit->parts &&
                   times->dates.may_be_days && !e->gaps;
    if (in_days)
        times->dates.form = SS_DATES_DAY_NUMBERS;
    else if (times->dates.form >= SS_DATES_COMPACT && (e->gaps || unit))
        times->dates.form = SS_NO_DATES;
    else if (!unit && !e->gaps)
        doubt_days(e, times);
    e->has_dates = times->dates.form && !e->gaps;
    e->has_bare_times = in_days || (!times->dates.form && times->units != SS_UNITS_INSIDE);
    e->heading = times->name[0];
    times->thousands.settled = true;
    times->may_gain_units = false;
}

static ss_status choose_table_columns(ss_events *e, const char *weight, const ss_time_unit *unit,
                                      ss_error *err)
{
    ss_reader *r = e->reader;
    if (weight) {
        SS_TRY(ss_reader_find_column(r, weight, &e->weight_column, err));
        r->layout.column[e->weight_column].is_counter = r->rules.counting;
    }
    bool first_is_time =
        weight && !r->choice.name[0] && e->weight_column == 1 && r->layout.columns == 2;
    SS_TRY(ss_reader_find_column(r, first_is_time ? "1" : NULL, &e->time_column, err));
    e->time_column = whole_date(&r->layout, e->time_column);
    choose_form_of_times(e, &r->layout.column[e->time_column], unit);
    if (!e->gaps)
        r->table.watch.time_column = e->time_column;
    return SS_OK;
}

ss_status ss_events_init(ss_events *e, ss_reader *reader, const char *weight, bool gaps,
                         const ss_time_unit *unit, double reorder, ss_error *err)
{
    ss_input_form form = reader->kind->form;
    bool has_own_clock = form == SS_FORM_CAPTURE || reader->kind->trace.columns;
    *e = (ss_events){reader, &reader->source, &reader->warnings,
                     gaps,   .heading = "",   .weight_column = SIZE_MAX};
    e->unit = unit ? *unit : *ss_time_unit_named("s");
    e->is_capture = form == SS_FORM_CAPTURE;
    e->dating = &reader->table.watch.dating;
    reader->table.watch.time_column = SIZE_MAX;
    e->dating->keeps_day = 2 * reorder >= SS_DAY_SECONDS;
    e->zone = &reader->layout.zone;
    e->is_counter = reader->rules.counting;
    e->batch.weighted = weight != NULL;
    reader->choice.as_events = true;
    if (e->is_counter && (!weight || has_own_clock))
        return SS_FAIL(err, SS_INVALID, "among events, `counter` is for a table's `weight`");
    if (has_own_clock && !unit)
        return form == SS_FORM_CAPTURE ? choose_capture_columns(e, weight, err)
                                       : choose_simulator_columns(e, weight, err);
    e->as_series = !has_own_clock && !weight &&
                   (form != SS_FORM_TEXT || strcmp(reader->choice.name, "all") == 0);
    e->has_bare_times = e->as_series;
    if (!e->as_series && !has_own_clock)
        SS_TRY(choose_table_columns(e, weight, unit, err));
    if (unit && !e->has_bare_times)
        return SS_FAIL(err, SS_INVALID,
                       "the times in %s have a unit already, so `time-unit` does not apply",
                       reader->source.name);
    return SS_OK;
}

static ss_status refuse_large_time(const ss_events *e, ss_error *err)
{
    return SS_FAIL_AT(e->source, err, "a time must be below 1e19");
}

static inline ss_status add(ss_events *e, ss_ticks time, double weight, ss_error *err)
{
    ss_event *event = &e->batch.event[e->batch.count];
    *event = (ss_event){time, weight, e->source->line};
    if (!e->has_dates && !ss_ticks_in_unit(&event->time, &e->unit))
        return refuse_large_time(e, err);
    e->batch.count++;
    return SS_OK;
}

static ss_status next_samples(ss_events *e, ss_error *err)
{
    double x[SS_EVENT_BATCH];
    ss_i128 exact[SS_EVENT_BATCH];
    ss_samples *samples = &e->reader->samples;
    bool is_whole = e->reader->kind->form == SS_FORM_SAMPLES && samples->type.kind != 'f';
    size_t n = 0;
    samples->exact = is_whole ? exact : NULL;
    ss_status status =
        e->batch.wait ? ss_reader_read(e->reader, x, SS_EVENT_BATCH, &n, err) : SS_OK;
    samples->exact = NULL;
    SS_TRY(status);
    for (size_t i = 0; i < n; i++) {
        ss_ticks time = is_whole ? exact[i] * SS_TICKS_PER_SECOND : 0;
        if (e->reader->kind->form != SS_FORM_TEXT)
            e->source->line = ++e->records;
        bool fits = is_whole ? time < SS_LATEST_TIME : ss_ticks_from_double(x[i], &time);
        SS_TRY(fits ? add(e, time, 1, err) : refuse_large_time(e, err));
    }
    e->batch.state = e->batch.wait ? SS_LINE_END : SS_LINE_STALLED;
    return SS_OK;
}

static ss_status refuse_date(const ss_events *e, ss_error *err)
{
    if (!e->has_dates)
        return SS_FAIL_AT_BECAUSE(e->source, err, SS_CAUSE_TIME_FORM,
                                  "'%.40s' is not a number, or a time in a known form; "
                                  "`time-format` can describe it",
                                  ss_reader_text(e->reader, e->time_column));
    if (err)
        *err = e->reader->table.watch.failure;
    ss_place_message(e->source, err);
    return SS_BAD_DATA;
}

/* `known` is false if the time is missing, and the row is to be skipped. */
static inline ss_status read_time(ss_events *e, ss_ticks *time, bool *known, ss_error *err)
{
    ss_reader *r = e->reader;
    const ss_column *column = &r->layout.column[e->time_column];
    ss_field field = ss_row_field(&r->table.rows, e->time_column);
    ss_cell cell;
    *known = true;
    if (e->has_dates && r->table.watch.has_time) {
        int64_t epoch = e->has_bare_times ? (int64_t)SS_SPREADSHEET_EPOCH * SS_DAY_SECONDS : 0;
        *time = r->table.watch.time + (ss_ticks)epoch * SS_TICKS_PER_SECOND;
        return SS_OK;
    }
    if (e->has_dates ? ss_cell_kind_of(field) != SS_CELL_MISSING
                     : column->kind != SS_COLUMN_NUMBERS && !e->gaps &&
                           ss_cell_kind_of(field) == SS_CELL_TEXT)
        return refuse_date(e, err);
    SS_TRY(ss_read_value(&r->table.rows, &r->rules, e->time_column, field, &cell, err));
    *known = !isnan(cell.value);
    if (!*known)
        return SS_OK;
    if (cell.kind == SS_CELL_MISSING && !e->gaps)
        return SS_FAIL_AT(&r->source, err,
                          "a time is missing, and only `missing=skip` can mend that");
    bool as_written = cell.kind == SS_CELL_NUMBER && column->units == SS_NO_UNITS;
    bool fits = as_written ? ss_ticks_from_decimal(cell.plain, cell.length, time)
                           : ss_ticks_from_double(cell.value, time);
    return fits ? SS_OK : refuse_large_time(e, err);
}

/* A weight of NaN says that the row is to be skipped. */
static ss_status add_row(ss_events *e, ss_error *err)
{
    double weight = 1;
    ss_ticks time = 0;
    bool known;
    if (e->batch.weighted)
        SS_TRY(ss_reader_number(e->reader, e->weight_column, &weight, err));
    SS_TRY(read_time(e, &time, &known, err));
    if (known && !isnan(weight) && e->marks.marks.count > 0)
        SS_TRY(ss_hold_marks(&e->marks, e->reader, e->source->name, &known, err));
    return known ? add(e, time, weight, err) : SS_OK;
}

/* The counter never sees a reading without a time, so that the next increment takes it in. */
static ss_status add_poll(ss_events *e, ss_error *err)
{
    ss_counter *counter = &e->reader->rules.counter;
    bool known, had_started = counter->started;
    double increment;
    ss_ticks time = 0;
    SS_TRY(read_time(e, &time, &known, err));
    if (!known)
        return SS_OK;
    counter->span += ss_ticks_to_seconds(e->gaps ? time : time - e->last_poll);
    e->last_poll = time;
    SS_TRY(ss_reader_number(e->reader, e->weight_column, &increment, err));
    return add(e, time, counter->started && !had_started ? 0 : increment, err);
}

ss_status ss_events_with_marks(ss_events *e, const char *names, ss_error *err)
{
    ss_reader *r = e->reader;
    if (r->kind->form != SS_FORM_TEXT || r->kind->read || e->as_series)
        return SS_FAIL(err, SS_INVALID,
                       "`marks` needs a table with a column of weights; a capture gives only times "
                       "and sizes, but tshark -T fields makes a table of it");
    SS_TRY(ss_choose_marks(&e->marks, r, names, err));
    for (size_t m = 0; m < e->marks.marks.count; m++)
        e->marks.is_word[m] = r->layout.column[e->marks.column[m]].kind != SS_COLUMN_NUMBERS;
    return SS_OK;
}

void ss_events_as_polls(ss_events *e)
{
    e->reader->rules.is_polled = true;
}

static void add_plain_rows(ss_events *e)
{
    ss_source *s = e->source;
    ss_plain_shape shape;
    bool weighted = e->batch.weighted;
    ptrdiff_t decimals = 0;
    while (ss_ten_to[decimals] < e->unit.parts)
        decimals++;
    if (e->unit.seconds > 1 || ss_ten_to[decimals] != e->unit.parts || e->marks.marks.count > 0 ||
        e->time_column == e->weight_column ||
        !ss_plain_start(&e->reader->table.rows, &e->reader->table.watch, e->time_column,
                        e->weight_column, &shape))
        return;
    const char *p = s->data + s->start;
    ptrdiff_t unit_digits = SS_TICK_DIGITS - decimals;
    uint64_t line = s->line;
    ss_event *event = e->batch.event;
    for (; event < e->batch.event + SS_EVENT_BATCH; event++) {
        ss_plain when = {.text = p}, weight = {.text = p};
        const char *next = ss_plain_row(p, &shape, &when, &weight);
        event->weight = 1;
        if (!next || !ss_plain_time(&when, unit_digits, &event->time) ||
            (weighted && !ss_plain_value(&weight, &event->weight)))
            break;
        event->place = ++line;
        p = next;
    }
    e->batch.count = (size_t)(event - e->batch.event);
    s->start = (size_t)(p - s->data);
    s->line = line;
    if (e->batch.count > 0 && weighted)
        e->reader->layout.column[e->weight_column].previous = event[-1].weight;
    if (e->batch.count > 0)
        e->reader->layout.column[e->time_column].previous =
            ss_ticks_to_seconds(event[-1].time) * (double)e->unit.parts;
}

static ss_status next_rows(ss_events *e, ss_error *err)
{
    if (!e->has_dates)
        add_plain_rows(e);
    if (e->batch.count > 0)
        return SS_OK;
    SS_TRY(ss_table_next_row(&e->reader->table, e->batch.wait, &e->batch.state, err));
    if (e->batch.state != SS_LINE_CONTENT)
        return SS_OK;
    return e->reader->rules.is_polled ? add_poll(e, err) : add_row(e, err);
}

static ss_status add_up_gaps(ss_events *e, ss_error *err)
{
    for (ss_event *event = e->batch.event; event < e->batch.event + e->batch.count; event++) {
        if (event->time < 0) {
            e->source->line = event->place;
            return SS_FAIL_AT(e->source, err, "the gap %g is negative",
                              ss_ticks_to_seconds(event->time));
        }
        if ((event->time = e->clock += event->time) >= SS_LATEST_TIME)
            return refuse_large_time(e, err);
    }
    return SS_OK;
}

/* Only a row that came the general way, and so alone, can have no weight. */
ss_status ss_events_next(ss_events *e, bool wait, ss_error *err)
{
    ss_reader *r = e->reader;
    ss_batch *b = &e->batch;
    do {
        ss_batch_start(b, SS_EVENT_BATCH, wait);
        SS_TRY(r->kind->read  ? r->kind->read(&r->packets, b, err)
               : e->as_series ? next_samples(e, err)
                              : next_rows(e, err));
        if (e->gaps)
            SS_TRY(add_up_gaps(e, err));
        b->count -= b->count == 1 && isnan(b->event->weight);
    } while (b->count == 0 && b->state == SS_LINE_CONTENT);
    b->state = b->count > 0 ? SS_LINE_CONTENT : b->state;
    return SS_OK;
}
