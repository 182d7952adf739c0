/* Events in the order of the input, from any of the trace formats. */
#ifndef SS_PACKET_EVENTS_H
#define SS_PACKET_EVENTS_H

#include "packet/reader.h"

typedef struct {
    ss_ticks time;
    double weight;
    uint64_t place; /* the line, or the record */
} ss_event;

enum { SS_EVENT_BATCH = 512 };

typedef struct {
    ss_reader *reader;
    bool gaps, weighted, as_series;
    const ss_time_unit *unit; /* of the input's numbers */
    size_t time_column, weight_column;
    ss_ticks clock;
    uint64_t records;
    size_t count;
    ss_event batch[SS_EVENT_BATCH];
} ss_events;

/* `weight` names a column, or is NULL to count events. `unit` is NULL unless it was stated. */
ss_status ss_events_init(ss_events *e, ss_reader *reader, const char *weight, bool gaps,
                         const ss_time_unit *unit, ss_error *err);

/* Fills the batch anew. `kind` is SS_LINE_CONTENT if it holds an event, SS_LINE_END or, unless
 * `wait`, SS_LINE_STALLED. */
ss_status ss_events_next(ss_events *e, bool wait, ss_line_kind *kind, ss_error *err);

#endif
