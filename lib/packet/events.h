/* Events in the order of the input, from any kind of input. */
#ifndef SS_PACKET_EVENTS_H
#define SS_PACKET_EVENTS_H

#include "packet/batch.h"
#include "packet/marks.h"
#include "table/dating.h"

typedef struct {
    ss_reader *reader;
    ss_source *source; /* this and the next are the reader's */
    ss_warnings *warnings;
    bool gaps, as_series;
    bool is_counter;     /* the weights are its increments */
    bool has_bare_times; /* they are numbers, and nothing in the input says of what unit */
    const char *heading; /* of their column, or "" */
    bool has_dates;
    ss_zone *zone;
    ss_dating *dating; /* this and the one before are the reader's, for those */
    bool is_capture;
    ss_time_unit unit;
    size_t time_column, weight_column;
    ss_ticks clock, last_poll;
    uint64_t records;
    ss_batch batch;
    ss_mark_queue marks;
} ss_events;

/* `weight` names a column, or is NULL to count events. `unit` is NULL unless it was stated. Events
 * may step back by `reorder` seconds. */
ss_status ss_events_init(ss_events *e, ss_reader *reader, const char *weight, bool gaps,
                         const ss_time_unit *unit, double reorder, ss_error *err);

/* From now on the marks of each event are held, from this list of columns. */
ss_status ss_events_with_marks(ss_events *e, const char *names, ss_error *err);

/* From now on each event is a poll of the counter, whose weight was counted since the poll before.
 * The first has a weight of 0. */
void ss_events_as_polls(ss_events *e);

/* Fills the batch anew. Its state is SS_LINE_CONTENT if it holds an event, SS_LINE_END or, unless
 * `wait`, SS_LINE_STALLED. */
ss_status ss_events_next(ss_events *e, bool wait, ss_error *err);

#endif
