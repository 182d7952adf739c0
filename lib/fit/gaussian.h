/* The Gaussian part of a fit: its marginals and its correlation. */
#pragma once

#include "est/likelihood.h"
#include "fit/input.h"

/* Fits a marginal to a sample, which is in rising order. */

/* `family` is the name of one, or "empirical". */
ss_status ss_fit_marginal(const char *family, const double *sorted, size_t n, ss_dist **dist,
                          ss_error *err);

/* Kolmogorov and Smirnov's distance between the two. */
double ss_marginal_distance(const ss_dist *dist, const double *sorted, size_t n);

/* How far a model is from a trace in the variance of block means. */

/* The variance of the trace's block means, less the mean of each frame type, at each power of two;
 * and what is needed to predict them from a process. */
typedef struct {
    size_t n, period, scales;
    double measured[SS_MAX_RESIDUALS];
    double variance;
    double (*product)[SS_HERMITE_TERMS]; /* by lag modulo the period; released with free() */
} ss_burstiness;

ss_status ss_burstiness_init(ss_burstiness *b, ss_frames frames, const ss_model *model,
                             ss_error *err);

/* ln(predicted variance / measured variance) at each scale, weighted by how well it is known; and
 * the root of their sum of squares, which is a typical such logarithm. */
ss_status ss_burstiness_misses(const ss_burstiness *b, const ss_process *process, double *misses,
                               ss_error *err);
ss_status ss_burstiness_error(const ss_burstiness *b, const ss_process *process, double *error,
                              ss_error *err);

/* The largest such error that chance gives: that of the worst of some twins of the model, which has
 * this process, each judged as the trace is.
 * It stops once it is plain whether that reaches the trace's `own`. */
ss_status ss_burstiness_noise(const ss_burstiness *b, const ss_model *model,
                              const ss_process *process, double own, double *error, ss_error *err);

/* Chooses the correlation of a trace's normal scores. */

enum { SS_MOST_CANDIDATES = 2 + (SS_MOST_FITTED_ORDER + 1) * (SS_MOST_FITTED_ORDER + 1) };

typedef struct {
    ss_process *chosen; /* the caller's to free */
    ss_correlation_fit tried[SS_MOST_CANDIDATES];
    size_t count;
    bool adequate; /* it differs from the trace by no more than chance */
} ss_correlation_choice;

/* Of the model, only the marginals and the pattern are used. */
ss_status ss_choose_correlation(const ss_model *model, ss_frames frames, const double *scores,
                                ss_candidates wanted, unsigned threads,
                                ss_correlation_choice *choice, ss_notes *warnings, ss_error *err);
