#include "packet/events.h"

#include "packet/plain.h"

#include <math.h>
#include <string.h>

enum { NS3_TIME = 2, NS3_SIZE = 3, NS2_RECORD = 8 };

static ss_status choose_simulator_columns(ss_events *e, const char *weight, ss_error *err)
{
    ss_reader *r = e->reader;
    if (e->gaps || r->chosen[0])
        return SS_FAIL(err, SS_INVALID, "an ns2 or ns3 trace takes neither `gaps` nor `column`");
    if (weight && strcmp(weight, "size") != 0 && strcmp(weight, "2") != 0 &&
        (r->format != SS_NS3 || strcmp(weight, "4") != 0))
        return SS_FAIL(err, SS_INVALID, "the only weight in an ns2 or ns3 trace is `weight=size`");
    if (r->format == SS_NS3 && r->layout.columns != 4 && r->layout.columns != 0)
        return SS_FAIL(err, SS_BAD_DATA, "%s: an ns3 trace has lines of index, type, time and size",
                       r->source.name);
    e->gaps = r->format == SS_NS2;
    e->unit = r->format == SS_NS3 ? ss_time_unit_named("ms") : e->unit;
    e->time_column = NS3_TIME;
    e->weight_column = NS3_SIZE;
    r->last_column_used = NS3_SIZE + 1;
    return SS_OK;
}

static ss_status choose_capture_columns(ss_events *e, const char *weight, ss_error *err)
{
    ss_reader *r = e->reader;
    SS_TRY(ss_reader_find_column(r, r->chosen[0] ? r->chosen : "time", &e->time_column, err));
    SS_TRY(ss_reader_find_column(r, weight ? weight : "size", &e->weight_column, err));
    if (e->gaps || e->time_column != SS_CAPTURE_TIME || e->weight_column != SS_CAPTURE_SIZE)
        return SS_FAIL(err, SS_INVALID,
                       "a capture holds times and sizes, so it needs neither `gaps` nor `column`, "
                       "and its only weight is `weight=size`");
    return SS_OK;
}

static ss_status choose_table_columns(ss_events *e, const char *weight, ss_error *err)
{
    ss_reader *r = e->reader;
    if (weight) {
        SS_TRY(ss_reader_find_column(r, weight, &e->weight_column, err));
        r->layout.column[e->weight_column].is_counter = r->counting;
    }
    bool first_is_time = weight && !r->chosen[0] && e->weight_column == 1 && r->layout.columns == 2;
    SS_TRY(ss_reader_find_column(r, first_is_time ? "1" : NULL, &e->time_column, err));
    r->layout.column[e->time_column].thousands.settled = true;
    return SS_OK;
}

ss_status ss_events_init(ss_events *e, ss_reader *reader, const char *weight, bool gaps,
                         const ss_time_unit *unit, ss_error *err)
{
    ss_format format = reader->format;
    bool has_own_clock = format == SS_NS2 || format == SS_NS3 || format == SS_PCAP;
    *e = (ss_events){.reader = reader, .gaps = gaps, .weighted = weight != NULL};
    e->unit = unit ? unit : ss_time_unit_named("s");
    e->weight_column = SIZE_MAX;
    reader->as_events = true;
    if (reader->counting && (!weight || has_own_clock))
        return SS_FAIL(err, SS_INVALID, "among events, `counter` is for a table's `weight`");
    if (has_own_clock && !unit)
        return (format == SS_PCAP ? choose_capture_columns : choose_simulator_columns)(e, weight,
                                                                                       err);
    e->as_series = !weight && (format != SS_FORMAT_TEXT || strcmp(reader->chosen, "all") == 0);
    if (!e->as_series && !has_own_clock)
        SS_TRY(choose_table_columns(e, weight, err));
    const ss_column *times = e->as_series ? NULL : &reader->layout.column[e->time_column];
    if (unit && (has_own_clock ||
                 (times && (times->kind == SS_COLUMN_TIMES || times->units == SS_UNITS_INSIDE))))
        return SS_FAIL(err, SS_INVALID,
                       "the times in %s have a unit already, so `time-unit` does not apply",
                       reader->source.name);
    return SS_OK;
}

static ss_status refuse_large_time(const ss_events *e, ss_error *err)
{
    return SS_FAIL_AT(&e->reader->source, err, "a time must be below 1e19");
}

static ss_status add(ss_events *e, ss_ticks time, double weight, ss_error *err)
{
    if (!ss_ticks_in_unit(&time, e->unit))
        return refuse_large_time(e, err);
    e->batch[e->count++] = (ss_event){time, weight, e->reader->source.line};
    return SS_OK;
}

static ss_status next_records(ss_events *e, bool wait, ss_line_kind *kind, ss_error *err)
{
    ss_source *s = &e->reader->source;
    if (wait)
        SS_TRY(ss_source_want(s, NS2_RECORD, err));
    if (s->ended && ss_source_unread(s) > 0 && ss_source_unread(s) < NS2_RECORD)
        return SS_FAIL(err, SS_BAD_DATA, "%s: the trace is cut short inside a record", s->name);
    for (; ss_source_unread(s) >= NS2_RECORD && e->count < SS_EVENT_BATCH; s->start += NS2_RECORD) {
        uint32_t record[2];
        memcpy(record, s->data + s->start, NS2_RECORD);
        e->batch[e->count++] =
            (ss_event){(ss_ticks)ss_big_endian32(record[0]) * (SS_TICKS_PER_SECOND / 1000000),
                       e->weighted ? ss_big_endian32(record[1]) : 1, ++s->line};
    }
    *kind = s->ended ? SS_LINE_END : SS_LINE_STALLED;
    return SS_OK;
}

static ss_status next_packets(ss_events *e, bool wait, ss_line_kind *kind, ss_error *err)
{
    ss_reader *r = e->reader;
    while (e->count < SS_EVENT_BATCH) {
        SS_TRY(ss_capture_next_row(r, wait && e->count == 0, kind, err));
        if (*kind != SS_LINE_CONTENT)
            break;
        e->batch[e->count++] =
            (ss_event){r->packet.time, e->weighted ? r->packet.size : 1, r->source.line};
    }
    return SS_OK;
}

static ss_status next_samples(ss_events *e, bool wait, ss_line_kind *kind, ss_error *err)
{
    double x[SS_EVENT_BATCH];
    size_t n = 0;
    if (wait)
        SS_TRY(ss_reader_read(e->reader, x, SS_EVENT_BATCH, &n, err));
    for (size_t i = 0; i < n; i++) {
        ss_ticks time;
        if (e->reader->format != SS_FORMAT_TEXT)
            e->reader->source.line = ++e->records;
        SS_TRY(ss_ticks_from_double(x[i], &time) ? add(e, time, 1, err)
                                                 : refuse_large_time(e, err));
    }
    *kind = wait ? SS_LINE_END : SS_LINE_STALLED;
    return SS_OK;
}

static ss_status refuse_date(const ss_events *e, ss_error *err)
{
    return SS_FAIL_AT_BECAUSE(
        &e->reader->source, err, SS_CAUSE_TIME_FORM,
        "'%.40s' is not a number or a time; times are seconds, ISO 8601 such as "
        "2024-01-31T12:00:00Z, 12:00:00, or a web log's [31/Jan/2024:12:00:00 +0000]",
        ss_reader_text(e->reader, e->time_column));
}

/* A weight of NaN says that the row is to be skipped. */
static ss_status add_row(ss_events *e, ss_error *err)
{
    ss_reader *r = e->reader;
    const ss_column *column = &r->layout.column[e->time_column];
    ss_field field = ss_table_field(r, e->time_column);
    double weight = 1;
    ss_ticks time = 0;
    ss_cell cell;
    if (e->weighted)
        SS_TRY(ss_reader_number(r, e->weight_column, &weight, err));
    if (column->kind != SS_COLUMN_NUMBERS && !e->gaps) {
        if (column->kind == SS_COLUMN_TIMES && ss_table_date(r, e->time_column, &time))
            return add(e, time, weight, err);
        ss_cell_kind kind = ss_cell_kind_of(field);
        if (kind == SS_CELL_TEXT || (kind != SS_CELL_MISSING && column->kind == SS_COLUMN_TIMES))
            return refuse_date(e, err);
    }
    SS_TRY(ss_table_value(r, e->time_column, field, &cell, err));
    if (isnan(cell.value))
        return SS_OK;
    if (cell.kind == SS_CELL_MISSING && !e->gaps)
        return SS_FAIL_AT(&r->source, err,
                          "a time is missing, and only `missing=skip` can mend that");
    bool as_written = cell.kind == SS_CELL_NUMBER && column->units == SS_NO_UNITS;
    bool fits = as_written ? ss_ticks_from_decimal(cell.plain, cell.length, &time)
                           : ss_ticks_from_double(cell.value, &time);
    return fits ? add(e, time, weight, err) : refuse_large_time(e, err);
}

static void add_plain_rows(ss_events *e)
{
    ss_source *s = &e->reader->source;
    ss_plain_shape shape;
    bool weighted = e->weighted;
    if (e->unit->seconds > 1 || e->time_column == e->weight_column ||
        !ss_plain_start(e->reader, e->time_column, e->weight_column, &shape))
        return;
    const char *p = s->data + s->start;
    ptrdiff_t unit_digits = SS_TICK_DIGITS - e->unit->decimals;
    uint64_t line = s->line;
    ss_event *event = e->batch;
    for (; event < e->batch + SS_EVENT_BATCH; event++) {
        ss_plain when = {.text = p}, weight = {.text = p};
        const char *next = ss_plain_row(p, &shape, &when, &weight);
        event->weight = 1;
        if (!next || !ss_plain_time(&when, unit_digits, &event->time) ||
            (weighted && !ss_plain_value(&weight, &event->weight)))
            break;
        event->place = ++line;
        p = next;
    }
    e->count = (size_t)(event - e->batch);
    s->start = (size_t)(p - s->data);
    s->line = line;
    if (e->count > 0 && weighted)
        e->reader->layout.column[e->weight_column].previous = event[-1].weight;
    if (e->count > 0)
        e->reader->layout.column[e->time_column].previous =
            ss_ticks_to_seconds(event[-1].time) * (double)ss_ten_to[e->unit->decimals];
}

static ss_status next_rows(ss_events *e, bool wait, ss_line_kind *kind, ss_error *err)
{
    add_plain_rows(e);
    if (e->count > 0)
        return SS_OK;
    SS_TRY(ss_table_next_row(e->reader, wait, kind, err));
    return *kind == SS_LINE_CONTENT ? add_row(e, err) : SS_OK;
}

static ss_status add_up_gaps(ss_events *e, ss_error *err)
{
    for (ss_event *event = e->batch; event < e->batch + e->count; event++) {
        if (event->time < 0) {
            e->reader->source.line = event->place;
            return SS_FAIL_AT(&e->reader->source, err, "the gap %g is negative",
                              ss_ticks_to_seconds(event->time));
        }
        if ((event->time = e->clock += event->time) >= SS_LATEST_TIME)
            return refuse_large_time(e, err);
    }
    return SS_OK;
}

/* Only a row that came the general way, and so alone, can have no weight. */
ss_status ss_events_next(ss_events *e, bool wait, ss_line_kind *kind, ss_error *err)
{
    ss_format format = e->reader->format;
    do {
        e->count = 0;
        *kind = SS_LINE_CONTENT;
        SS_TRY((format == SS_NS2    ? next_records
                : format == SS_PCAP ? next_packets
                : e->as_series      ? next_samples
                                    : next_rows)(e, wait, kind, err));
        if (e->gaps)
            SS_TRY(add_up_gaps(e, err));
        e->count -= e->count == 1 && isnan(e->batch->weight);
    } while (e->count == 0 && *kind == SS_LINE_CONTENT);
    *kind = e->count > 0 ? SS_LINE_CONTENT : *kind;
    return SS_OK;
}
