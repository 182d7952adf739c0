/* Higuchi's length of the walk Y measured in steps of m, (n / m^2) mean |Y(t + m) - Y(t)|, falls
 * as m^(H - 2). The walk is centred, or a mean other than zero would give H = 1. */
#include "est/methods.h"

static const ss_param options[] = {SS_SCALING_OPTIONS("4", "n/64"), {0}};

static double statistic(const ss_job *job, const double *walk, size_t index)
{
    size_t m = ss_scale(index), n = job->series->held;
    double sum = 0;
    for (size_t t = 0; t + m <= n; t++)
        sum += fabs(walk[t + m] - walk[t]);
    double rise = sum / (double)(n + 1 - m) / (double)m;
    return rise * rise > ss_series_noise_floor(job->series) ? rise * (double)n / (double)m : 0;
}

static ss_status estimate(ss_job *job, ss_error *err)
{
    ss_scaling method = {.least_defined = 1,
                         .least = 4,
                         .most = (double)job->series->n / 64,
                         .base = 2,
                         .per_slope = 1,
                         .statistic = statistic};
    return ss_estimate_by_scaling(job, &method, err);
}

const ss_estimator_type ss_higuchi_estimator = {
    .about = {.name = "higuchi",
              .summary = "fractal dimension of the running sum",
              .params = options,
              .accuracy = "too low at high H",
              .cost = "O(n log n)",
              .advice = "for comparison with published work"},
    SS_BY_SCALING(ss_scaling_settings, "step", "length of the curve"),
    .estimate = estimate,
};
