/* A burst in a pool. Each source takes a place of one phase, with a chance in proportion to
 * exp(theta class), by the class of the window that ends there. Theta is such that their mean work
 * in that window just overflows the buffer. */
#ifndef SS_LOSS_TILT_H
#define SS_LOSS_TILT_H

#include "loss/pool.h"

typedef struct {
    const ss_windows *windows;
    size_t phase;
    double theta;
    int top;         /* the highest class that the phase has */
    double log_mean; /* of exp(theta (class - top)) over the phase */
    double cost;     /* about -ln of its chance in that phase; infinite if it cannot overflow */
} ss_tilt;

/* Fills in the tilt for its windows and its phase, taking its theta as a first guess. It may give
 * up once it is sure that the cost is above `hopeless`. */
void ss_shape_tilt(const ss_traffic *traffic, ss_question question, double hopeless, ss_tilt *tilt);

/* The share of the burst's extra work that comes from windows as rare as the two worst of the
 * fitted trace. */
double ss_tilt_beyond_trace(const ss_traffic *traffic, const ss_tilt *tilt);

/* Adds `weight` times what each stream does to the rate that one source needs in such a burst. */
void ss_add_influence(const ss_pool *pool, const ss_tilt *tilt, double weight,
                      double influence[SS_POOL_STREAMS]);

#endif
