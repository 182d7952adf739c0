/* Fits a marginal to a sample, which is in rising order. */
#ifndef SS_FIT_MARGINAL_H
#define SS_FIT_MARGINAL_H

#include <selfsim/dist.h>

/* `family` is the name of one, or "empirical". */
ss_status ss_fit_marginal(const char *family, const double *sorted, size_t n, ss_dist **dist,
                          ss_error *err);

/* Two of its cases: an empirical marginal in few points, and the likeliest gamma-pareto. */
ss_status ss_fit_quantiles(const double *sorted, size_t n, ss_dist **dist, ss_error *err);
ss_status ss_fit_gamma_pareto(const double *sorted, size_t n, ss_dist **dist, ss_error *err);

/* Kolmogorov and Smirnov's distance between the two. */
double ss_marginal_distance(const ss_dist *dist, const double *sorted, size_t n);

#endif
