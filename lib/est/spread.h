/* The standard error of H when the series is not Gaussian.
 *
 * The error of a fit to the periodogram is a sum over time, of the whitened series times a filtered
 * copy of it. Its parts over some stretches of time show its spread. With a skewed marginal each
 * part also follows the level of its stretch, and the level of the whole series is itself off by an
 * amount that long memory makes large. */
#ifndef SS_EST_SPREAD_H
#define SS_EST_SPREAD_H

#include "est/local.h"

/* Whether the marginal is plainly skewed or long-tailed. */
bool ss_is_far_from_gaussian(const double *x, size_t n);

/* The fit's real standard error over its asymptotic one; at least 1. */
ss_status ss_error_factor(const ss_acyclic *series, const ss_local_fit *fit, unsigned threads,
                          double *factor, ss_error *err);

/* The estimate for measured traffic: a fit on a steady range, with such a standard error. */
ss_status ss_fit_robustly(const ss_acyclic *series, unsigned threads, ss_local_fit *fit,
                          ss_error *err);

#endif
