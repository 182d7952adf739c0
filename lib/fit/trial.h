/* Checks a blueprint by simulation, on random numbers that it was not tuned with. */
#ifndef SS_FIT_TRIAL_H
#define SS_FIT_TRIAL_H

#include "fit/subject.h"

#include <math.h>

enum { SS_COMPARED_QUANTILES = 13 };

extern const double ss_compared_probability[SS_COMPARED_QUANTILES];

/* Of twins as long as the trace, joined end to end. Work is in mean samples of the trace. */
typedef struct {
    ss_needs needs;
    double least[SS_DEMANDS], most[SS_DEMANDS]; /* the capacities of single twins */
    double quantile[SS_COMPARED_QUANTILES];
    size_t twins;
    double error, sd_error; /* the worst ratio to the trace, either way up, less 1 */
    double peak_error;      /* the same for the peak of a cycle, which many sources in step need */
    double delay_error;     /* and for the delays of any packets */
} ss_trial;

/* A NULL blueprint stands for the model's Gaussian part. */
ss_status ss_try_blueprint(const ss_subject *subject, const ss_blueprint *blueprint,
                           ss_trial *trial, ss_error *err);

ss_status ss_compared_quantiles(const float *x, size_t n, double *quantile, ss_error *err);

static inline double ss_ratio_error(double a, double b)
{
    return a == b ? 0 : fmin(1e6, fmax(a / b, b / a) - 1);
}

static inline ss_comparison ss_plain_comparison(const char *panel, double x, double trace,
                                                double twin)
{
    return (ss_comparison){.panel = panel,
                           .buffer = NAN,
                           .loss = NAN,
                           .x = x,
                           .trace = trace,
                           .twin = twin,
                           .lo = NAN,
                           .hi = NAN};
}

#endif
