/* Events on their way from a reader: first put in order of time, and then perhaps added up in bins.
 */
#ifndef SS_DATA_ORDER_H
#define SS_DATA_ORDER_H

#include "data/events.h"
#include "data/warnings.h"

/* Where events come from, and what is known of their times. */
typedef struct {
    /* Adds at least one event, unless the state says why not. */
    ss_status (*read)(void *context, ss_event_request *request, ss_error *err);
    void *context;
    ss_warnings *warnings;
    bool has_bare_times; /* they are numbers, and so are no dates */
    bool has_unit;       /* it was stated, or their heading or their size shows it */
    bool has_fine_times; /* they are kept to the nanosecond, so only whole seconds show a coarse
                            clock */
    const char *remedy;  /* for times that step back, or NULL for the usual one */
} ss_event_source;

/* Holds events back just long enough to put stragglers in their places. Only the first two members
 * are set at the start. */
typedef struct {
    ss_event_source source;
    ss_ticks reorder; /* how far an event may step back */

    /* held[first..sorted) are in order, and those before `settled` will stay so. */
    ss_events held;
    size_t first, settled, sorted;
    bool input_ended, any_released;
    ss_ticks last_released;

    /* Of the first events: how many stepped back, and how many were later than all before. */
    uint64_t early, backs, latest_yet;
    ss_ticks previous;

} ss_order;

/* Settles the event held[first], unless the input ends or, without `wait`, stalls. */
ss_status ss_order_settle(ss_order *o, bool wait, ss_error *err);

/* Holds as many of the first events as it may, in order. */
ss_status ss_order_look_ahead(ss_order *o, ss_error *err);

/* Gives the step of a clock that is so coarse that many events share a time, or else 0. Unless
 * `wait`, it reads on only if the events at hand point to one. */
ss_status ss_find_coarse_tick(ss_order *o, bool wait, ss_ticks *tick, ss_error *err);

static inline bool ss_order_has_next(const ss_order *o)
{
    return o->first < o->settled;
}

/* Lets go of the first `count` settled events. */
static inline void ss_order_release(ss_order *o, size_t count)
{
    o->first += count;
    o->last_released = o->held.time[o->first - 1];
    o->any_released = true;
}

/* Fails on a held event whose time is far from the others. `remedy` is the setting that allows it.
 */
ss_status ss_refuse_stray(const ss_order *o, size_t index, const char *problem, const char *remedy,
                          ss_error *err);

/* Bins of equal width. Only the first group of members is set at the start. */
typedef struct {
    ss_ticks width, max_empty;
    bool drop_last, has_origin;
    bool of_polls;  /* each event's size was counted since the event before it */
    ss_ticks start; /* of the bin that is being filled */

    bool is_open; /* an event has gone into it */
    double total;
    ss_ticks last_poll;
    struct {
        double count, mean, squares, least;
    } done; /* of the bins so far */
} ss_bins;

/* Gives the bins a round width that suits the first events. */
ss_status ss_choose_width(ss_bins *b, ss_order *o, ss_error *err);

/* As ss_trace_read_bins(). */
ss_status ss_fill_bins(ss_bins *b, ss_order *o, double *x, size_t capacity, size_t *count,
                       ss_error *err);

#endif
