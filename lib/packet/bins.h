/* Events in order of time, added up in bins of equal width. */
#ifndef SS_PACKET_BINS_H
#define SS_PACKET_BINS_H

#include "packet/order.h"

/* Starts zeroed but for the first five members. */
typedef struct {
    ss_ticks width, max_empty;
    bool drop_last;
    bool has_origin;
    ss_ticks start; /* of the bin that is being filled */

    bool is_open; /* an event has gone into it */
    double total;
    ss_ticks last_poll;
    struct {
        double count, mean, squares, least;
    } done; /* of the bins so far */
} ss_bins;

/* As ss_trace_read_bins(). */
ss_status ss_fill_bins(ss_bins *b, ss_order *o, double *x, size_t capacity, size_t *count,
                       ss_error *err);

#endif
