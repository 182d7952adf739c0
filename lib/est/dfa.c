/* Detrended fluctuation analysis, or the variance of residuals (Peng and others): about a line
 * fitted to each block of m, the walk's mean square grows as m^2H. */
#include "est/scaling.h"

static const ss_option options[] = {SS_SCALING_OPTIONS("16", "n/16"), {0}};

/* Taking out the chord first keeps the sums small. */
static double residual_squares(const double *y, size_t m)
{
    double n = (double)m, chord = (y[m - 1] - y[0]) / (n - 1), sum = 0, product = 0, squares = 0;
    for (size_t t = 0; t < m; t++) {
        double r = y[t] - y[0] - chord * (double)t;
        sum += r;
        product += r * ((double)t - (n - 1) / 2);
        squares += r * r;
    }
    return squares - sum * sum / n - product * product * 12 / (n * (n * n - 1));
}

static double statistic(const ss_job *job, const double *walk, size_t index)
{
    size_t m = ss_scale(index), covered = job->series->held / m * m;
    double sum = 0;
    for (size_t t = 0; t < covered; t += m)
        sum += residual_squares(walk + 1 + t, m);
    double variance = sum / (double)covered;
    return variance > ss_series_noise_floor(job->series) * (double)m ? variance : 0;
}

static ss_status estimate(ss_job *job, ss_error *err)
{
    ss_scaling method = {.least_defined = 4,
                         .least = 16,
                         .most = (double)job->series->n / 16,
                         .base = 0,
                         .per_slope = 0.5,
                         .statistic = statistic};
    return ss_estimate_by_scaling(job, &method, err);
}

const ss_estimator_type ss_dfa_estimator = {
    .about = {.name = "dfa",
              .summary = "growth of the variance of residuals",
              .options = options,
              .accuracy = "little bias, wide spread",
              .cost = "O(n log n)",
              .advice = "for comparison with work in physics and physiology"},
    .settings_size = sizeof(ss_scaling_settings),
    .axes = SS_SCALING_AXES("block size", "variance of residuals"),
    .unit = "block",
    .start = ss_scaling_start,
    .estimate = estimate,
};
