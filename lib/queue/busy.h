/* The capacity that a fluid queue needs, found from the busy periods that overflow. */
#ifndef SS_QUEUE_BUSY_H
#define SS_QUEUE_BUSY_H

#include "queue/search.h"
#include "queue/server.h"

typedef struct {
    double lost;
    double
        slope; /* a little more rate saves so many times as much work; NaN if that is not known */
} ss_rate_trial;

/* Runs a queue at a rate. `lost` is in the terms of the target. */
typedef ss_status ss_rate_trier(void *context, double rate, double target, ss_rate_trial *trial,
                                ss_error *err);

/* The least rate that loses no more than the target, where the loss has no noise. With no slope,
 * the search bisects. */
ss_status ss_search_exactly(ss_rate_trier *try, void *context, ss_rate_search wanted,
                            double *capacity, ss_error *err);

typedef struct {
    const double *work;
    size_t n;
    double floor; /* less work in a slot counts as this, which is 0 or minus infinity */
} ss_slots;

/* The least rate at which an unused server loses no more than the target. A buffer that is given
 * as a delay needs the floor 0. */
ss_status ss_search_fluid_rate(ss_slots slots, ss_server server, ss_rate_search wanted,
                               double *capacity, ss_error *err);

#endif
