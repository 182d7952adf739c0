/* The rows of a report on queues: their names, which of them are wanted, and in what units. */
#pragma once

#include "core/settings.h"
#include "model/model.h"

#include <selfsim/queue.h>

typedef struct {
    uint64_t wanted;                   /* a bit for each ss_metric */
    const ss_unit *time, *size, *flow; /* each may be NULL */
    ss_amount_scale scale;             /* of the queue's units of time and of work */
    bool counts_packets;               /* so the length of the queue has no unit */
    bool counts_servers;               /* and not a rate, as what runs out */
} ss_row_style;

/* Either list may be NULL. The parts of the scale may be NaN, unless they are needed. */
ss_status ss_row_style_init(ss_row_style *style, const char *wanted, const char *units,
                            ss_dimension buffers, ss_amount_scale scale, ss_error *err);

/* Starts zeroed; `row` is released with free(). */
typedef struct {
    ss_queue_result *row;
    size_t count, capacity;
    ss_notes warnings;
    bool load_doubted;
} ss_results;

/* A row with a value alone. */
ss_queue_result ss_plain_row(ss_metric kind, double buffer, double value);

/* Gives a row this `at`, the buffer of another row, and that one's remark unless it has a doubt
 * itself. If the other is only a bound, so is this. */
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
