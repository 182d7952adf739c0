/* The capacities that the parts of a queue's input need, and the rows that follow from them. */
#ifndef SS_QUEUE_HISTORY_H
#define SS_QUEUE_HISTORY_H

#include "queue/feeder.h"
#include "queue/parts.h"
#include "queue/plan.h"

/* For one buffer. Work is counted over the queue's unit of time. */
typedef struct {
    ss_by_part capacity, mean;
    ss_level_change level;
    double samples, duration;
} ss_history;

/* The server has its capacity for the whole input, whose demand is given, and is unused. */
ss_status ss_measure_history(ss_history *history, const ss_queue_plan *plan, ss_feeder *feeder,
                             ss_arrivals all, double demand, const ss_server *server,
                             ss_error *err);

/* Adds a row for each length in the setting `next`, and those of the parts if they are asked for.
 * `now` is the row of the present capacity. */
ss_status ss_add_history(ss_results *results, const ss_history *history, const ss_queue_plan *plan,
                         ss_queue_result now, ss_error *err);

#endif
