/* The parts of a fit. Each adds its findings to the report. */
#ifndef SS_EST_FIT_H
#define SS_EST_FIT_H

#include "core/memory.h"
#include "core/notes.h"
#include "model/farima.h"
#include "model/model.h"

#include <math.h>
#include <selfsim/fit.h>

struct ss_fit {
    ss_model *model;
    char report[8192];
    ss_notes warnings;
};

#define SS_REPORT(fit, ...) ss_append((fit)->report, sizeof(fit)->report, __VA_ARGS__)

/* A trace in which every sample has a frame type, if only SS_ANY_TYPE. */
typedef struct {
    const double *x;
    const char *types;
    size_t n;
} ss_frames;

/* Writes the pattern that the types repeat. */
void ss_find_gop(const char *types, size_t n, char gop[SS_MAX_GOP + 1]);

/* The share of the types that lie in whole copies of a pattern. */
double ss_gop_share(const char *types, size_t n, const char *pattern, size_t length);

/* `family` is the name of one, or "empirical". */
ss_status ss_fit_marginal(const char *family, const double *sorted, size_t n, ss_dist **dist,
                          ss_error *err);
ss_status ss_fit_quantiles(const double *sorted, size_t n, ss_dist **dist, ss_error *err);
ss_status ss_fit_gamma_pareto(const double *sorted, size_t n, ss_dist **dist, ss_error *err);

/* The orders to try. */
typedef struct {
    bool fgn, farima, tuned;
    size_t least_p, most_p, least_q, most_q;
} ss_candidates;

/* Needs the model's marginals. */
ss_status ss_fit_process(ss_fit *fit, ss_frames frames, const double *scores, ss_candidates wanted,
                         ss_error *err);

/* The variance of the trace's block means, less the mean of each frame type, at each power of two;
 * and what is needed to predict them from a process. */
typedef struct ss_burstiness ss_burstiness;

ss_status ss_burstiness_new(ss_burstiness **b, ss_frames frames, const ss_model *model,
                            ss_error *err);
void ss_burstiness_free(ss_burstiness *b);

size_t ss_burstiness_scales(const ss_burstiness *b);

/* ln(predicted variance / measured variance) at each scale, weighted by how well it is known; and
 * the root of their sum of squares, which is a typical such logarithm. */
ss_status ss_burstiness_misses(const ss_burstiness *b, const ss_process *process, double *misses,
                               ss_error *err);
ss_status ss_burstiness_error(const ss_burstiness *b, const ss_process *process, double *error,
                              ss_error *err);

/* The FARIMA(1, d, 1) with H from 0.5 whose burstiness is nearest that of a trace of n samples. */
ss_status ss_tune_farima(const ss_burstiness *b, size_t n, ss_farima *best, ss_error *err);

/* So that a model file is short. */
double ss_to_digits(double value, int digits);

#endif
