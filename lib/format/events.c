/* Events from captures, records, the rows of a table, or a series of times. */
#include "format/reader.h"

/* The sizes are the second column of an event, and in text they have a place of their own too. */
static ss_status choose_simulator_columns(ss_event_reader *e, const char *weight, ss_error *err)
{
    ss_reader *r = e->reader;
    size_t columns = r->format->fixed.size_column + 1;
    char place[SS_NUMBER_SIZE];
    ss_number_format(place, (double)columns, 0);
    if (e->gaps || r->choice.name[0])
        return SS_FAIL(err, SS_INVALID, "an ns2 or ns3 trace takes neither `gaps` nor `column`");
    if (weight && strcmp(weight, "size") != 0 && strcmp(weight, "2") != 0 &&
        strcmp(weight, place) != 0)
        return SS_FAIL(err, SS_INVALID, "the only weight in an ns2 or ns3 trace is `weight=size`");
    if (r->layout.columns != columns && r->layout.columns != 0)
        return SS_FAIL(err, SS_BAD_DATA, "%s: an ns3 trace has lines of %s", r->source.name,
                       r->format->fixed.columns);
    e->gaps = r->format->fixed.holds_gaps;
    e->unit = *ss_time_unit_named(r->format->fixed.time_unit);
    e->time_column = r->format->fixed.time_column;
    e->weight_column = r->format->fixed.size_column;
    for (size_t c = 0; c < r->layout.columns; c++)
        r->layout.column[c].is_asked_for = true;
    return SS_OK;
}

static ss_status choose_capture_columns(ss_event_reader *e, const char *weight, ss_error *err)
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

static void doubt_days(const ss_event_reader *e, const ss_column *times)
{
    if (times->dates.form == SS_DATES_DAY_NUMBERS && times->dates.decimals == 0)
        ss_warn(&e->reader->warnings, SS_WARN_TIME_UNIT, 0,
                "the dates are taken for a spreadsheet's numbers of days; give `time-unit=d` to "
                "confirm them, or `time-unit=s`");
    if (!times->dates.form && times->dates.look_like_days)
        ss_spoil(ss_warn(&e->reader->warnings, SS_WARN_TIME_UNIT, 0,
                         "the times may be seconds, or a spreadsheet's numbers of days; give "
                         "`time-unit=s` or `time-unit=d`"));
}

enum { NANOSECOND_DIGITS = 9 };

static void notice_unit(ss_event_reader *e, const char *heading, double first)
{
    const ss_time_unit *unit = ss_unit_of_times(heading, e->gaps ? 0 : first);
    e->unit = unit ? *unit : e->unit;
    e->source->has_unit = unit;
}

/* A unit says that numbers are no dates, but days are still freed of their rounding. */
static void choose_form_of_times(ss_event_reader *e, ss_column *times, const ss_time_unit *unit)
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
    double first;
    size_t decimals = strspn(times->example + strcspn(times->example, "."), ".0123456789");
    e->source->has_fine_times = decimals > NANOSECOND_DIGITS;
    if (!unit && !times->dates.form && times->units != SS_UNITS_INSIDE)
        notice_unit(e, times->name[0], ss_number_parse(times->example, &first) ? first : 0);
    times->thousands.settled = true;
    times->may_gain_units = false;
}

static ss_status choose_table_columns(ss_event_reader *e, const char *weight,
                                      const ss_time_unit *unit, ss_error *err)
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
    if (weight && e->is_binned)
        ss_notice_counter(r, e->weight_column);
    r->table.watch.minds_gaps =
        weight && e->is_binned && !r->rules.counting && r->rules.missing == SS_MISSING_ERROR;
    return SS_OK;
}

static ss_status choose_columns(ss_event_reader *e, const char *weight, const ss_time_unit *unit,
                                ss_error *err)
{
    ss_reader *reader = e->reader;
    ss_input_form form = reader->format->form;
    bool has_own_clock = ss_reader_has_packets(reader);
    if (reader->rules.counting && (!weight || has_own_clock))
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

static ss_status refuse_large_time(const ss_event_reader *e, ss_error *err)
{
    return SS_FAIL_AT(&e->reader->source, err, "a time must be below 1e19");
}

static inline ss_status add(ss_event_reader *e, ss_events *to, ss_ticks time, double weight,
                            ss_error *err)
{
    if (!e->has_dates && !ss_ticks_in_unit(&time, &e->unit))
        return refuse_large_time(e, err);
    ss_add_event(to, time, weight, e->reader->source.line);
    return SS_OK;
}

static ss_status next_samples(ss_event_reader *e, ss_event_request *request, ss_error *err)
{
    enum { AT_ONCE = 512 };
    double x[AT_ONCE];
    ss_i128 exact[AT_ONCE];
    ss_reader *r = e->reader;
    bool is_whole = r->format->form == SS_FORM_SAMPLES && r->samples.type.kind != 'f';
    size_t n = ss_min(AT_ONCE, request->end - request->first);
    request->state = request->wait ? SS_ENDED : SS_STALLED;
    if (!request->wait)
        return SS_OK;
    r->samples.exact = is_whole ? exact : NULL;
    ss_status status = ss_reader_read(r, x, n, &n, err);
    r->samples.exact = NULL;
    SS_TRY(status);
    if (n > 0 && r->samples_read == n && !e->source->has_unit)
        notice_unit(e, "", x[0]);
    for (size_t i = 0; i < n; i++) {
        ss_ticks time = is_whole ? exact[i] * SS_TICKS_PER_SECOND : 0;
        if (r->format->form != SS_FORM_TEXT)
            r->source.line = ++e->records;
        bool fits = is_whole ? time < SS_LATEST_TIME : ss_ticks_from_double(x[i], &time);
        SS_TRY(fits ? add(e, request->events, time, 1, err) : refuse_large_time(e, err));
    }
    return SS_OK;
}

static ss_status refuse_date(const ss_event_reader *e, ss_error *err)
{
    if (!e->has_dates)
        return SS_FAIL_AT_BECAUSE(&e->reader->source, err, SS_CAUSE_TIME_FORM,
                                  "'%.40s' is not a number, or a time in a known form; "
                                  "`time-format` can describe it",
                                  ss_reader_text(e->reader, e->time_column));
    if (err)
        *err = e->reader->table.watch.failure;
    ss_place_message(&e->reader->source, err);
    return SS_BAD_DATA;
}

/* `known` is false if the time is missing, and the row is to be skipped. */
static inline ss_status read_time(ss_event_reader *e, ss_ticks *time, bool *known, ss_error *err)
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
    bool is_word =
        column->kind != SS_COLUMN_NUMBERS && !e->gaps && ss_cell_kind_of(field) == SS_CELL_TEXT;
    if (e->has_dates ? ss_cell_kind_of(field) != SS_CELL_MISSING : is_word)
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
static ss_status add_row(ss_event_reader *e, ss_events *to, ss_error *err)
{
    double weight = 1;
    ss_ticks time = 0;
    bool known;
    if (e->is_weighted)
        SS_TRY(ss_reader_number(e->reader, e->weight_column, &weight, err));
    SS_TRY(read_time(e, &time, &known, err));
    if (known && !isnan(weight) && e->marks.count > 0)
        SS_TRY(ss_read_marks(e, to, time, &known, err));
    return known ? add(e, to, time, weight, err) : SS_OK;
}

/* The counter never sees a reading without a time, so that the next increment takes it in. */
static ss_status add_poll(ss_event_reader *e, ss_events *to, ss_error *err)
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
    return add(e, to, time, counter->started && !had_started ? 0 : increment, err);
}

static void add_plain_rows(ss_event_reader *e, ss_event_request *request)
{
    ss_reader *r = e->reader;
    ss_source *s = &r->source;
    ss_plain_shape shape;
    ptrdiff_t decimals = 0;
    while (ss_ten_to[decimals] < e->unit.parts)
        decimals++;
    bool has_decimal_unit = e->unit.seconds == 1 && ss_ten_to[decimals] == e->unit.parts;
    if (!has_decimal_unit || e->marks.count > 0 || r->table.watch.timing != SS_NOT_TIMED ||
        e->time_column == e->weight_column)
        return;
    if (!ss_plain_start(&r->table.rows, &r->table.watch, e->time_column, e->weight_column, &shape))
        return;

    ss_events to = *request->events;
    const char *p = s->data + s->start;
    ptrdiff_t unit_digits = SS_TICK_DIGITS - decimals;
    uint64_t line = s->line;
    bool is_weighted = e->is_weighted;
    for (size_t end = request->end; to.count < end;) {
        ss_plain when = {.text = p}, weight = {.text = p};
        const char *next = ss_plain_row(p, &shape, &when, &weight);
        ss_ticks time;
        double size = 1;
        if (!next || !ss_plain_time(&when, unit_digits, &time) ||
            (is_weighted && !ss_plain_value(&weight, &size)))
            break;
        ss_add_event(&to, time, size, ++line);
        p = next;
    }
    request->events->count = to.count;
    s->start = (size_t)(p - s->data);
    s->line = line;
    if (to.count == request->first)
        return;
    if (is_weighted)
        r->layout.column[e->weight_column].previous = to.size[to.count - 1];
    r->layout.column[e->time_column].previous =
        ss_ticks_to_seconds(to.time[to.count - 1]) * (double)e->unit.parts;
}

static ss_status next_rows(ss_event_reader *e, ss_event_request *request, ss_error *err)
{
    ss_reader *r = e->reader;
    ss_line_kind kind;
    if (!e->has_dates)
        add_plain_rows(e, request);
    if (request->events->count > request->first)
        return SS_OK;
    SS_TRY(ss_table_next_row(&r->table, request->wait, &kind, err));
    if (kind != SS_LINE_CONTENT) {
        request->state = kind == SS_LINE_END ? SS_ENDED : SS_STALLED;
        return SS_OK;
    }
    if (e->has_dates && !r->table.watch.dates.first.has_year)
        e->source->remedy =
            "or give the times their full dates, without which sorting may mix up days or hours";
    return (r->rules.is_polled ? add_poll : add_row)(e, request->events, err);
}

static ss_status add_up_gaps(ss_event_reader *e, ss_events *events, size_t first, ss_error *err)
{
    for (size_t i = first; i < events->count; i++) {
        if (events->time[i] < 0)
            return ss_refuse_at(&e->reader->warnings, events->place[i], err,
                                "the gap %g is negative", ss_ticks_to_seconds(events->time[i]));
        if ((events->time[i] = e->clock += events->time[i]) >= SS_LATEST_TIME)
            return refuse_large_time(e, err);
    }
    return SS_OK;
}

/* Only a row that came the general way, and so alone, can have no weight. */
static ss_status read_events(void *context, ss_event_request *request, ss_error *err)
{
    ss_event_reader *e = context;
    ss_reader *r = e->reader;
    ss_events *events = request->events;
    while (events->count == request->first && request->state == SS_SUPPLIED) {
        if (r->format->read)
            SS_TRY(r->format->read(&r->packets, request, err));
        else
            SS_TRY((e->as_series ? next_samples : next_rows)(e, request, err));
        if (e->gaps)
            SS_TRY(add_up_gaps(e, events, request->first, err));
        events->count -= events->count == request->first + 1 && isnan(events->size[request->first]);
    }
    if (e->is_weighted && events->count > request->first)
        ss_rising_add(&r->rules.rising, events->size + request->first,
                      events->count - request->first, events->place[request->first]);
    if (e->is_weighted)
        SS_TRY(ss_flip(r, events->size + request->first, events->count - request->first, err));
    for (size_t i = request->first; !e->is_weighted && i < events->count; i++)
        events->size[i] = 1;
    return SS_OK;
}

ss_status ss_open_events(ss_event_reader *e, const char *weight, const ss_time_unit *unit,
                         ss_error *err)
{
    ss_reader *r = e->reader;
    *e->source =
        (ss_event_source){read_events, e, &r->warnings, .has_unit = unit, .has_fine_times = true};
    r->rules.rising.given_up = !weight;
    e->is_weighted = weight;
    e->weight_column = r->table.watch.time_column = SIZE_MAX;
    e->unit = unit ? *unit : *ss_time_unit_named("s");
    r->choice.as_events = r->is_under_way = true;
    SS_TRY(choose_columns(e, weight, unit, err));
    e->source->has_bare_times = e->has_bare_times && !e->gaps;
    if (r->format->form == SS_FORM_CAPTURE)
        e->source->remedy = "put a capture in order with reordercap, join several with mergecap "
                            "and not cat, or raise `reorder`";
    return SS_OK;
}
