/* The server's rate: given, from a load, or the least that meets a loss ratio. */
#ifndef SS_QUEUE_RATE_H
#define SS_QUEUE_RATE_H

#include "queue/feeder.h"
#include "queue/plan.h"
#include "queue/search.h"

/* The rate that the settings fix, or NaN if it depends on the whole input. */
ss_status ss_planned_rate(const ss_queue_plan *plan, double *rate, ss_error *err);

/* The rest run the arrivals through the feeder, and rewind it. Random service counts at its mean.
 */
ss_status ss_measure_work(const ss_queue_plan *plan, ss_feeder *feeder, ss_arrivals all,
                          double *work, double *time, ss_error *err);

/* The mean work in a unit of time, which must be above 0. */
ss_status ss_measure_demand(const ss_queue_plan *plan, ss_feeder *feeder, ss_arrivals all,
                            double *demand, ss_error *err);

/* The least rate at which an unused server loses no more than the target. */
ss_status ss_search_rate(ss_feeder *feeder, ss_arrivals all, ss_server server,
                         ss_rate_search wanted, double *capacity, ss_error *err);

/* Sets the rate of the server to that, as closely as it can be found. It must be above 0. */
ss_status ss_find_capacity(ss_feeder *feeder, ss_arrivals all, double demand, double target,
                           ss_server *server, ss_error *err);

#endif
