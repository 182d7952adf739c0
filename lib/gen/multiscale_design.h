/* The filters of every level of the multiscale generator. */
#ifndef SS_GEN_MULTISCALE_DESIGN_H
#define SS_GEN_MULTISCALE_DESIGN_H

#include "core/kernels.h"
#include "gen/level_filter.h"
#include "gen/tree.h"

#include <selfsim/process.h>

#define SS_COVARIANCE_TOLERANCE 2e-4

enum { SS_TOP_LAGS = 4 * SS_MOST_ODD_TAPS + 1 };

/* Every level has unit variance. */
typedef struct {
    ss_single_refinement step[SS_TOP];
    float odd[SS_TOP][SS_MOST_ODD_TAPS + 1], even[SS_TOP][SS_MOST_EVEN_TAPS + 1];
    double top_acf[SS_TOP_LAGS]; /* as far as the steps need it */
    double error;                /* a bound, for every covariance of the output */
} ss_multiscale_design;

ss_status ss_design_multiscale(const ss_process *process, ss_multiscale_design *design,
                               ss_error *err);

#endif
