/* The capacities that one series needs at several buffers and losses, all found together. */
#ifndef SS_QUEUE_CAPACITIES_H
#define SS_QUEUE_CAPACITIES_H

#include "core/kernels.h"

enum { SS_DEMANDS = SS_QUEUES, SS_SHARED_PARTS = 8 };

/* With `threads` above 0, the queue starts empty in each of SS_SHARED_PARTS parts of the work,
 * which so many threads share. That suits a long simulation, but not a trace. */
typedef struct {
    const float *x;
    size_t n;
    unsigned threads;
} ss_work;

typedef struct {
    double buffer, loss;
} ss_demand;

/* For each demand, the least rate at which a fluid queue that starts empty meets it, to within the
 * share `tolerance`. The work must not be negative, and is best near 1. A capacity above 0 is taken
 * as a first guess. */
void ss_find_capacities(ss_work work, const ss_demand demand[SS_DEMANDS], double tolerance,
                        double capacity[SS_DEMANDS]);

/* The share of such a queue's loss that falls in its two worst busy periods. */
double ss_share_of_worst_bursts(const float *work, size_t n, double rate, double buffer);

#endif
