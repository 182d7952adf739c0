/* The rows of a report on queues: their names, which of them are wanted, and in what units. */
#ifndef SS_QUEUE_ROWS_H
#define SS_QUEUE_ROWS_H

#include "core/settings.h"
#include "model/model.h"

#include <selfsim/queue.h>

typedef struct {
    uint64_t wanted;                   /* a bit for each ss_metric */
    const ss_unit *time, *size, *flow; /* each may be NULL */
    ss_amount_scale scale;             /* of the queue's units of time and of work */
    bool counts_packets;               /* so the length of the queue has no unit */
} ss_row_style;

/* Either list may be NULL. The parts of the scale may be NaN, unless they are needed. */
ss_status ss_row_style_init(ss_row_style *style, const char *wanted, const char *units,
                            ss_dimension buffers, ss_amount_scale scale, ss_error *err);

/* Refuses lengths for the setting `next` that cannot be used with this target or slot. */
ss_status ss_check_next(const ss_list *next, double target, double slot, ss_error *err);

/* Starts zeroed; `row` is released with free(). */
typedef struct {
    ss_queue_result *row;
    size_t count, capacity;
    ss_notes warnings;
    bool load_doubted;
} ss_results;

/* A row with a value alone. */
ss_queue_result ss_plain_row(ss_metric kind, double buffer, double value);

/* Gives a row this `at`, the buffer of another row, and that one's remark if it has none itself. If
 * the other is only a bound, so is this. */
ss_queue_result ss_row_beside(ss_queue_result other, ss_queue_result row, double at);

/* Keeps only the least that a row's value may be, and gives it this `hi`, which may be NaN. */
ss_queue_result ss_lower_bound(ss_queue_result row, double hi, ss_remark remark);

/* A trace that would lose less than this many mean samples needs its peak, whatever the target. */
#define SS_LEAST_LOST 0.1

/* The stretch of time within which an input does not show when its work came. */
typedef struct {
    double length, seconds; /* in the queue's unit of time and in seconds; NaN if there is none */
    double peak;            /* the most work in a slot, or NaN */
    bool is_strict;         /* the question is about real time, and not about slots */
} ss_grain;

/* Marks a row as a lower bound if the buffer or the delay that it concerns lasts less than the
 * grain. If that is strict, the row keeps only its bounds. */
ss_queue_result ss_judge_by_grain(ss_queue_result row, ss_grain grain, double scale,
                                  ss_notes *warnings);

/* What a metric measures. A length is that of the queue. */
typedef enum {
    SS_IS_NUMBER,
    SS_IS_SLOWDOWN,
    SS_IS_DELAY,
    SS_IS_TIME,
    SS_IS_RATE,
    SS_IS_WORK,
    SS_IS_LENGTH
} ss_nature;

ss_nature ss_nature_of(ss_metric kind);
bool ss_is_wanted(const ss_row_style *style, ss_metric kind);

/* Names the row, converts it and adds it, if it is wanted. */
ss_status ss_add_row(ss_results *results, const ss_row_style *style, ss_queue_result row,
                     ss_error *err);

/* Sums up how the parts of a trace differ. */

/* Part i of k is at index k + i, so the whole is at 1. */
typedef double ss_by_part[2 * SS_MOST_PARTS];

/* A part that is all but idle counts as needing this share of the trace's mean, or else its
 * logarithm would rule every spread. */
#define SS_IDLE_SHARE 0.02

/* Where part i of k starts, among n samples. */
static inline size_t ss_part_start(size_t n, size_t k, size_t i)
{
    return n / k * i + n % k * i / k;
}

/* Gives the means of the shortest parts of n slots, each over what its times of the week usually
 * have, or of the day if there are not two weeks. Without two days, or a slot, it gives NULL. */
const double *ss_levels_without_calendar(const double *x, size_t n, double slot,
                                         double level[SS_MOST_PARTS]);

/* The whole must have a mean above 0. `level` is from the function above. */
ss_level_change ss_level_change_of(const ss_by_part mean, const double *level);
ss_capacity_change ss_capacity_change_of(const ss_by_part capacity, const ss_by_part mean);

/* The capacity that the traffic after a trace will need. selfsim-methods(7) gives the formula. */

/* What is known of a trace, for one buffer and loss. */
typedef struct {
    ss_level_change level;
    ss_capacity_change change;
    double capacity, mean; /* in one unit */
    double doubt;          /* the standard error of the capacity itself, as a share of it */
    double samples;        /* in the trace */
    double buffer_share;   /* of the trace's work that the buffer holds */
} ss_past;

/* The row for a stretch that is `ratio` times as long as the trace, without its buffer and `at`.
 * Adds a warning for each doubt, of which the row's remark names the gravest. */
ss_queue_result ss_next_capacity(const ss_past *past, double ratio, double confidence,
                                 ss_notes *warnings);

#endif
