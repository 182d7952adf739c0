/* The capacity that the traffic after a trace will need. selfsim-methods(7) gives the formula. */
#ifndef SS_QUEUE_NEXT_H
#define SS_QUEUE_NEXT_H

#include "model/change.h"
#include "queue/rows.h"

/* What is known of a trace, for one buffer and loss. */
typedef struct {
    ss_level_change level;
    ss_capacity_change change;
    double capacity, mean; /* in one unit */
    double doubt;          /* the standard error of the capacity itself, as a share of it */
    double samples;        /* in the trace */
    double buffer_share;   /* of the trace's work that the buffer holds */
} ss_past;

/* The row for a stretch that is `ratio` times as long as the trace, without its buffer and `at`.
 * Adds a warning for each doubt, of which the row's remark names the gravest. */
ss_queue_result ss_next_capacity(const ss_past *past, double ratio, double confidence,
                                 ss_notes *warnings);

#endif
