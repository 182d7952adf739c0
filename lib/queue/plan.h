/* What is asked of a set of queues, checked and fixed before the first arrival. */
#ifndef SS_QUEUE_PLAN_H
#define SS_QUEUE_PLAN_H

#include "queue/rows.h"
#include "queue/server.h"

typedef struct {
    const ss_queue_type *type;
    ss_queue_settings settings;
    const ss_dist *service; /* or NULL */
    bool gives[SS_MEASURES];
    ss_row_style style;
} ss_queue_plan;

/* Its settings are to be released, even on failure. */
ss_status ss_queue_plan_init(ss_queue_plan *plan, const ss_queue_type *type,
                             const ss_queue_spec *spec, ss_error *err);

/* The mean of the service distribution, or 1 if there is none. */
double ss_mean_service(const ss_queue_plan *plan);

/* The measure whose precision ends a run. */
ss_measure ss_stopping_measure(const ss_queue_plan *plan, double buffer);

#endif
