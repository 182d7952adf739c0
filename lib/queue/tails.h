/* Whether the work has so heavy a tail that a run has not yet seen what decides its results.
 *
 * One job of size S causes a loss in proportion to S, so the variance of a loss needs the second
 * moment of S. With an infinite buffer it delays some S others by some S each, so a mean wait needs
 * the second moment and its variance the fourth. */
#ifndef SS_QUEUE_TAILS_H
#define SS_QUEUE_TAILS_H

#include <selfsim/dist.h>

/* Of a distribution's moment of this order, the share that comes from values too rare to expect in
 * n draws. It is 1, nearly, if the moment is infinite. */
double ss_unseen_share(const ss_dist *dist, int order, double n);

enum { SS_LARGEST_KEPT = 128 };

/* The largest values of a stream. */
typedef struct {
    double value[SS_LARGEST_KEPT]; /* in falling order */
} ss_largest;

/* `max` is the largest of the n values. */
void ss_largest_add(ss_largest *largest, const double *x, size_t n, double max);

/* Hill's estimate of the tail index of the excesses over the mean; moments below it are finite. */
double ss_tail_index(const ss_largest *largest, double mean);

#endif
