/* The gamma-pareto marginal of greatest likelihood. */
#ifndef SS_FIT_GAMMA_PARETO_H
#define SS_FIT_GAMMA_PARETO_H

#include <selfsim/dist.h>

ss_status ss_fit_gamma_pareto(const double *sorted, size_t n, ss_dist **dist, ss_error *err);

#endif
