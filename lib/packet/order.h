/* Puts slightly unordered events in order, and says when their times look like something else. */
#ifndef SS_PACKET_ORDER_H
#define SS_PACKET_ORDER_H

#include "packet/events.h"

/* Starts zeroed but for `events` and the two members after it. */
typedef struct {
    ss_events events;
    ss_ticks reorder;
    bool unit_is_stated;

    size_t taken;   /* from the batch of events */
    ss_event *held; /* held[first..end) are in order, and those before `settled` will stay so */
    size_t first, settled, end, capacity;
    bool input_ended, any_released;
    ss_ticks last_released;

    /* Of the first events: how many stepped back, and how many were later than all before. */
    uint64_t early, backs, latest_yet;
    ss_ticks previous;
    const ss_time_unit *likely_unit; /* if that is not the second */
} ss_order;

/* Settles at least one event, unless the input ends or, without `wait`, stalls. */
ss_status ss_order_settle(ss_order *o, bool wait, ss_error *err);

/* The next event in order of time, or NULL at the end or, unless `wait`, at a stall. */
static inline ss_status ss_order_peek(ss_order *o, bool wait, const ss_event **next, ss_error *err)
{
    if (o->first == o->settled)
        SS_TRY(ss_order_settle(o, wait, err));
    *next = o->first < o->settled ? &o->held[o->first] : NULL;
    return SS_OK;
}

/* Lets go of the first `count` settled events. */
static inline void ss_order_release(ss_order *o, size_t count)
{
    o->first += count;
    o->last_released = o->held[o->first - 1].time;
    o->any_released = true;
}

/* Fails on an event whose time is far from the others. `remedy` is the setting that allows it. */
ss_status ss_refuse_stray(const ss_order *o, const ss_event *event, const char *problem,
                          const char *remedy, ss_error *err);

#endif
