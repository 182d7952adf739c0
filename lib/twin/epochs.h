/* The top level of a splitting twin. An epoch is a run of blocks about as long as the trace. Its
 * blocks take one value from each equal slice of their marginal, in the order of a Gaussian series,
 * so that every epoch has the trace's share of busy and quiet spells. The epoch's mean of that
 * series then moves its whole level a little, which carries the long memory on to all longer
 * scales. */
#ifndef SS_TWIN_EPOCHS_H
#define SS_TWIN_EPOCHS_H

#include "model/blueprint.h"
#include <selfsim/generate.h>

typedef struct {
    bool made;
    ss_seed seed;
    uint64_t number;
    double rank[SS_MOST_TOP_BLOCKS], score; /* ranks are in (0, 1) */
} ss_epoch;

typedef struct {
    const ss_splitting *splitting;
    ss_generator *order;
    double sum_sd; /* of an epoch of that series */
    ss_epoch kept[2];
} ss_epochs;

/* They start zeroed, and are to be released even on failure. */
ss_status ss_epochs_init(ss_epochs *epochs, const ss_blueprint *blueprint, ss_error *err);
void ss_epochs_release(ss_epochs *epochs);

/* The means of n top blocks, from number `first`. */
ss_status ss_epochs_fill(ss_epochs *epochs, ss_seed seed, uint64_t first, size_t n, float *x,
                         ss_error *err);

/* The variance of a sum of `count` samples, where count <= SS_MOST_TOP_BLOCKS. */
ss_status ss_variance_of_sum(const ss_process *process, size_t count, double *variance,
                             ss_error *err);

#endif
