/* Events in the order of the input, from any of the trace formats. */
#ifndef SS_IO_EVENTS_H
#define SS_IO_EVENTS_H

#include "io/clock.h"
#include "io/reader.h"

typedef struct {
    ss_ticks time;
    double weight;
    uint64_t place; /* the line, or the record */
} ss_event;

typedef struct {
    ss_reader *reader;
    bool gaps, weighted, as_series;
    size_t time_column, weight_column;
    ss_ticks clock;
    uint64_t records;
    double series[512];
    size_t series_next, series_count;
} ss_events;

/* `weight` names a column, or is NULL to count events. */
ss_status ss_events_init(ss_events *e, ss_reader *reader, const char *weight, bool gaps,
                         ss_error *err);

/* `kind` is SS_LINE_CONTENT if there is an event, SS_LINE_END or, unless `wait`, SS_LINE_STALLED.
 */
ss_status ss_events_next(ss_events *e, bool wait, ss_event *event, ss_line_kind *kind,
                         ss_error *err);

#endif
