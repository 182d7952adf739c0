/* An empirical marginal in few points. */
#ifndef SS_FIT_QUANTILES_H
#define SS_FIT_QUANTILES_H

#include <selfsim/dist.h>

ss_status ss_fit_quantiles(const double *sorted, size_t n, ss_dist **dist, ss_error *err);

#endif
