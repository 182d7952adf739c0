/* The correlation of a process after it has been summed in pairs, again and again. */
#ifndef SS_MODEL_SCALES_H
#define SS_MODEL_SCALES_H

#include "model/process.h"

typedef struct {
    const ss_process *process;
    size_t lags; /* how many of `acf` hold, at least */
    int level;   /* the sums are of 2^level samples */
    double *acf;
    double growth; /* the variance of the sums over that at the level before */

    size_t known;
    double variance;        /* of the means, with that of a sample as 1 */
    double far, far_second; /* beyond the table, rho(t) = t^(2H-2) (far + far_second / t^2) */
} ss_scales;

/* Starts at level 0. `acf` is to be freed even on failure, and the process must outlive it. */
ss_status ss_scales_init(ss_scales *s, const ss_process *process, size_t lags, ss_error *err);

/* Moves up a level. */
ss_status ss_scales_double(ss_scales *s, ss_error *err);

#endif
