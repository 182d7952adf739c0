/* The capacity that a fluid queue needs, found from the busy periods that overflow. */
#ifndef SS_QUEUE_BUSY_H
#define SS_QUEUE_BUSY_H

#include "queue/search.h"
#include "queue/server.h"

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
