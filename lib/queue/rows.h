/* The rows of a report on queues: their names, which of them are wanted, and in what units. */
#ifndef SS_QUEUE_ROWS_H
#define SS_QUEUE_ROWS_H

#include "core/error.h"
#include "core/settings.h"
#include <selfsim/queue.h>

typedef struct {
    uint64_t wanted;                   /* a bit for each ss_metric */
    const ss_unit *time, *size, *flow; /* each may be NULL */
    double slot;                       /* the seconds in the queue's unit of time */
    double worth;                      /* the bytes in its unit of work */
    bool counts_packets;               /* so the length of the queue has no unit */
} ss_row_style;

/* Either list may be NULL. The slot and the worth may be NaN, unless they are needed. */
ss_status ss_row_style_init(ss_row_style *style, const char *metrics, const char *units,
                            ss_dimension buffers, double slot, double worth, ss_error *err);

/* Refuses lengths for the setting `next` that cannot be used with this target or slot. */
ss_status ss_check_next(const ss_list *next, double target_loss, double slot, ss_error *err);

/* Starts zeroed; `row` is released with free(). */
typedef struct {
    ss_queue_result *row;
    size_t count, capacity;
    ss_notes warnings;
    bool load_doubted;
} ss_results;

/* A row with a value alone. */
ss_queue_result ss_plain_row(ss_metric kind, double buffer, double value);

/* Gives a row this `at`, the buffer of another row, and that one's remark if it has none itself. */
ss_queue_result ss_row_beside(ss_queue_result other, ss_queue_result row, double at);

/* Warns if the slot is known, and is too long to judge this buffer by. */
ss_remark ss_remark_on_slot(ss_results *results, double slot, double buffer, double rate);

bool ss_is_wanted(const ss_row_style *style, ss_metric kind);

/* Names the row, converts it and adds it, if it is wanted. */
ss_status ss_add_row(ss_results *results, const ss_row_style *style, ss_queue_result row,
                     ss_error *err);

#endif
