/* The server's rate: given, from a load, or the least that meets a loss ratio. */
#ifndef SS_QUEUE_RATE_H
#define SS_QUEUE_RATE_H

#include "queue/feeder.h"
#include "queue/plan.h"

/* The rate that the settings fix, or NaN if it depends on the whole input. */
ss_status ss_planned_rate(const ss_queue_plan *plan, double *rate, ss_error *err);

/* These two run the whole input through the feeder, and rewind it. The demand is the mean work in
 * a unit of time, in which random service counts at its mean. */
ss_status ss_measure_demand(const ss_queue_plan *plan, ss_feeder *feeder, ss_arrivals all,
                            double *demand, ss_error *err);

/* Sets the rate of an unused server to the least at which it loses no more than `target`. */
ss_status ss_find_capacity(ss_feeder *feeder, ss_arrivals all, double demand, double target,
                           ss_server *server, ss_error *err);

#endif
