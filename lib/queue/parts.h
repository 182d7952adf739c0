/* Sums up how the parts of a trace differ. */
#ifndef SS_QUEUE_PARTS_H
#define SS_QUEUE_PARTS_H

#include "model/change.h"

#include <stddef.h>

/* Part i of k is at index k + i, so the whole is at 1. */
typedef double ss_by_part[2 * SS_MOST_PARTS];

/* A part that is all but idle counts as needing this share of the trace's mean, or else its
 * logarithm would rule every spread. */
#define SS_IDLE_SHARE 0.02

/* Where part i of k starts, among n samples. */
static inline size_t ss_part_start(size_t n, size_t k, size_t i)
{
    return n / k * i + n % k * i / k;
}

/* Gives the means of the shortest parts of n slots, each over what its times of the week usually
 * have, or of the day if there are not two weeks. Without two days, or a slot, it gives NULL. */
const double *ss_levels_without_calendar(const double *x, size_t n, double slot,
                                         double level[SS_MOST_PARTS]);

/* The whole must have a mean above 0. `level` is from the function above. */
ss_level_change ss_level_change_of(const ss_by_part mean, const double *level);
ss_capacity_change ss_capacity_change_of(const ss_by_part capacity, const ss_by_part mean);

#endif
