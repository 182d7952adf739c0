#include "io/events.h"

#include <endian.h>
#include <math.h>
#include <string.h>

enum { NS3_TIME = 2, NS3_SIZE = 3, NS2_RECORD = 8 };

static ss_status choose_simulator_columns(ss_events *e, const char *weight, ss_error *err)
{
    const ss_reader *r = e->reader;
    if (e->gaps || r->chosen[0])
        return SS_FAIL(err, SS_INVALID, "an ns2 or ns3 trace takes neither `gaps` nor `column`");
    if (weight && strcmp(weight, "size") != 0 && strcmp(weight, "2") != 0 &&
        (r->format != SS_NS3 || strcmp(weight, "4") != 0))
        return SS_FAIL(err, SS_INVALID, "the only weight in an ns2 or ns3 trace is `weight=size`");
    if (r->format == SS_NS3 && r->layout.columns != 4 && r->layout.columns != 0)
        return SS_FAIL(err, SS_BAD_DATA, "%s: an ns3 trace has lines of index, type, time and size",
                       r->source.name);
    e->gaps = r->format == SS_NS2;
    e->time_column = NS3_TIME;
    e->weight_column = NS3_SIZE;
    return SS_OK;
}

ss_status ss_events_init(ss_events *e, ss_reader *reader, const char *weight, bool gaps,
                         ss_error *err)
{
    *e = (ss_events){.reader = reader, .gaps = gaps, .weighted = weight != NULL};
    if (reader->format == SS_NS2 || reader->format == SS_NS3)
        return choose_simulator_columns(e, weight, err);
    e->as_series =
        !weight && (reader->format != SS_FORMAT_TEXT || strcmp(reader->chosen, "all") == 0);
    if (e->as_series)
        return SS_OK;
    if (weight)
        SS_TRY(ss_reader_find_column(reader, weight, &e->weight_column, err));
    bool first_is_time =
        weight && !reader->chosen[0] && e->weight_column == 1 && reader->layout.columns == 2;
    return ss_reader_find_column(reader, first_is_time ? "1" : NULL, &e->time_column, err);
}

static ss_status next_record(ss_events *e, bool wait, ss_event *event, ss_line_kind *kind,
                             ss_error *err)
{
    ss_source *s = &e->reader->source;
    uint32_t record[2];
    if (wait)
        SS_TRY(ss_source_want(s, NS2_RECORD, err));
    if (ss_source_unread(s) < NS2_RECORD) {
        *kind = s->ended ? SS_LINE_END : SS_LINE_STALLED;
        if (s->ended && ss_source_unread(s) > 0)
            return SS_FAIL(err, SS_BAD_DATA, "%s: the trace is cut short inside a record", s->name);
        return SS_OK;
    }
    memcpy(record, s->data + s->start, NS2_RECORD);
    s->start += NS2_RECORD;
    s->line = ++e->records;
    event->time = (ss_ticks)be32toh(record[0]) * (SS_TICKS_PER_SECOND / 1000000);
    event->weight = e->weighted ? be32toh(record[1]) : 1;
    return SS_OK;
}

static ss_status refuse_large_time(const ss_events *e, ss_error *err)
{
    return SS_FAIL_AT(&e->reader->source, err, "a time must be below 1e19");
}

static ss_status next_sample(ss_events *e, bool wait, ss_event *event, ss_line_kind *kind,
                             ss_error *err)
{
    if (e->series_next == e->series_count && wait) {
        e->series_next = 0;
        SS_TRY(ss_reader_read(e->reader, e->series, SS_LENGTH(e->series), &e->series_count, err));
    }
    if (e->series_next == e->series_count) {
        *kind = wait ? SS_LINE_END : SS_LINE_STALLED;
        return SS_OK;
    }
    if (e->reader->format != SS_FORMAT_TEXT)
        e->reader->source.line = ++e->records;
    bool fits = ss_ticks_from_double(e->series[e->series_next++], &event->time);
    return fits ? SS_OK : refuse_large_time(e, err);
}

/* Leaves the weight NaN if the row is to be skipped. */
static ss_status read_time(ss_events *e, ss_event *event, ss_error *err)
{
    ss_reader *r = e->reader;
    ss_column *column = &r->layout.column[e->time_column];
    ss_field field = ss_table_field(r, e->time_column);
    if (column->kind == SS_COLUMN_TIMES && !e->gaps) {
        if (ss_ticks_from_date(field.text, field.length, &event->time))
            return SS_OK;
        if (ss_cell_kind_of(field) != SS_CELL_MISSING)
            return SS_FAIL_AT(&r->source, err, "'%.40s' is not an ISO 8601 time",
                              ss_reader_text(r, e->time_column));
    }
    ss_cell cell;
    SS_TRY(ss_table_value(r, field, &cell, &column->style, &column->previous, err));
    if (cell.kind == SS_CELL_NUMBER)
        return ss_ticks_from_decimal(cell.plain, cell.length, &event->time)
                   ? SS_OK
                   : refuse_large_time(e, err);
    if (isnan(cell.value))
        event->weight = NAN;
    else if (!e->gaps)
        return SS_FAIL_AT(&r->source, err,
                          "a time is missing, and only `missing=skip` can mend that");
    else if (!ss_ticks_from_double(cell.value, &event->time))
        return refuse_large_time(e, err);
    return SS_OK;
}

static ss_status next_row(ss_events *e, bool wait, ss_event *event, ss_line_kind *kind,
                          ss_error *err)
{
    ss_reader *r = e->reader;
    SS_TRY(ss_table_next_row(r, wait, kind, err));
    if (*kind != SS_LINE_CONTENT)
        return SS_OK;
    if (e->weighted)
        SS_TRY(ss_reader_number(r, e->weight_column, &event->weight, err));
    SS_TRY(read_time(e, event, err));
    if (r->format == SS_NS3)
        event->time /= 1000;
    return SS_OK;
}

ss_status ss_events_next(ss_events *e, bool wait, ss_event *event, ss_line_kind *kind,
                         ss_error *err)
{
    const ss_source *s = &e->reader->source;
    do {
        *event = (ss_event){.weight = 1};
        *kind = SS_LINE_CONTENT;
        SS_TRY((e->reader->format == SS_NS2 ? next_record
                : e->as_series              ? next_sample
                                            : next_row)(e, wait, event, kind, err));
        if (*kind != SS_LINE_CONTENT)
            return SS_OK;
        event->place = s->line;
        if (e->gaps && event->time < 0)
            return SS_FAIL_AT(s, err, "the gap %g is negative", ss_ticks_to_seconds(event->time));
        if (e->gaps && (event->time = e->clock += event->time) >= SS_LATEST_TIME)
            return refuse_large_time(e, err);
    } while (isnan(event->weight));
    return SS_OK;
}
