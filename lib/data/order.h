/* Events on their way from a reader: first put in order of time, and then perhaps added up in bins.
 */
#pragma once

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

/* Whether times are printed with six digits, as by %g, and so grow coarser as they grow. */
typedef struct {
    bool is_ruled_out;
    ss_ticks last_digit, divisor; /* of the latest time, and what all the times share */
    uint64_t events, ties;        /* that have this last digit */
    ss_ticks tick;                /* the latest last digit that made many ties, or 0 */
    uint64_t place;               /* where that showed */
} ss_rounding;

/* Holds events back just long enough to put stragglers in their places. Only the first three
 * members are set at the start. */
typedef struct {
    ss_event_source source;
    ss_ticks reorder; /* how far an event may step back */
    bool minds_strays;

    /* held[first..sorted) are in order, and those before `settled` will stay so. Those from there
     * up to `accepted` wait to be sorted in. */
    ss_events held;
    size_t first, settled, sorted, accepted;
    ss_ticks latest, earliest_waiting;
    bool input_ended, any_released, is_start_checked;
    ss_ticks start, last_released;

    /* How many events there were, and of the first of them how many stepped back, and how many were
     * later than all before. */
    uint64_t events, backs, latest_yet;
    ss_ticks previous;
    ss_rounding rounding;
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

/* What flows put in a bin that is yet to be filled. */
typedef struct {
    double part;   /* from those that start or end within it */
    double change; /* in the sum from those that cover a bin whole, from this one on ... */
    int64_t flows; /* ... and in their number */
} ss_coming_bin;

/* The events are flows if their first mark is how long they last. A column that nobody named is
 * used only if a flow outlasts a bin, and one that may be in any unit is then an error. */
typedef enum { SS_NO_LIVES, SS_LIVES_DOUBTFUL, SS_LIVES_FOUND, SS_LIVES_IN_USE } ss_lives;

/* Bins of equal width. Only the first group of members is set at the start. */
typedef struct {
    ss_ticks width, max_empty;
    bool drop_last, has_origin;
    bool is_chosen; /* the width is not the user's, so a last bin that counts is kept */
    bool of_polls;  /* each event's size was counted since the event before it */
    ss_ticks start; /* of the bin that is being filled */
    ss_lives lives;
    char life_setting[64]; /* that names their column, such as duration=Dur */

    bool is_open; /* an event has gone into it */
    double total;
    ss_ticks last_poll;
    struct {
        double count, mean, squares, least;
    } done; /* of the bins so far */

    ss_coming_bin *coming; /* coming[present] is the bin that is being filled */
    size_t present, coming_end, coming_capacity;
    double level; /* the sum of the changes so far */
    int64_t flows;
} ss_bins;

/* Gives the bins a round width that suits the first events. */
ss_status ss_choose_width(ss_bins *b, ss_order *o, ss_error *err);

/* As ss_trace_read_bins(). */
ss_status ss_fill_bins(ss_bins *b, ss_order *o, double *x, size_t capacity, size_t *count,
                       ss_error *err);
