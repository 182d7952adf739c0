/* Hurst's rescaled range: within a block, the range of the running sum about its chord, over the
 * standard deviation. Its mean over the blocks of m grows as m^H. */
#include "core/host.h"
#include "est/methods.h"

#include <gsl/gsl_sf_gamma.h>

typedef struct {
    ss_scaling_settings scaling;
    bool correct;
} rs_settings;

static const ss_param options[] = {
    SS_SCALING_OPTIONS("sqrt(n)/3, at least 8", "n/4"),
    {"correct", SS_FLAG_AT(rs_settings, correct), NULL, NULL,
     "remove the bias of small blocks or of the sample mean"},
    {0},
};

/* 0 for a flat block. */
static double rescaled_range(const double *x, size_t m, double noise_floor)
{
    double mean = 0, sum = 0, squares = 0, low = 0, high = 0;
    for (size_t t = 0; t < m; t++)
        mean += x[t] - x[0];
    mean = x[0] + mean / (double)m;
    for (size_t t = 0; t < m; t++) {
        sum += x[t] - mean;
        squares += (x[t] - mean) * (x[t] - mean);
        low = sum < low ? sum : low;
        high = sum > high ? sum : high;
    }
    return squares > noise_floor * (double)m ? (high - low) / sqrt(squares / (double)m) : 0;
}

/* Anis and Lloyd's expectation for independent normals. */
static double white_noise_range(size_t m)
{
    SS_QUIET_GSL;
    double n = (double)m, sum = 0;
    for (size_t i = 1; i < m; i++)
        sum += sqrt((n - (double)i) / (double)i);
    return sum * exp(gsl_sf_lngamma((n - 1) / 2) - gsl_sf_lngamma(n / 2)) / sqrt(M_PI);
}

static double statistic(const ss_job *job, const double *walk, size_t index)
{
    const ss_series *s = job->series;
    size_t m = ss_scale(index);
    double sum = 0, blocks = 0, noise_floor = ss_series_noise_floor(s);
    (void)walk;
    for (size_t t = 0; t + m <= s->held; t += m) {
        double range = rescaled_range(s->x + t, m, noise_floor);
        sum += range;
        blocks += range > 0;
    }
    bool correct = ((const rs_settings *)job->settings)->correct;
    return sum / fmax(blocks, 1) * (correct ? sqrt((double)m) / white_noise_range(m) : 1);
}

static ss_status estimate(ss_job *job, ss_error *err)
{
    double n = (double)job->series->n;
    ss_scaling rs = {.least_defined = 4,
                     .least = fmax(8, sqrt(n) / 3),
                     .most = n / 4,
                     .base = 0,
                     .per_slope = 1,
                     .statistic = statistic};
    return ss_estimate_by_scaling(job, &rs, err);
}

const ss_estimator_type ss_rs_estimator = {
    .about = {.name = "rs",
              .summary = "growth of the rescaled range",
              .params = options,
              .accuracy = "biased towards 0.72",
              .cost = "O(n log n)",
              .advice = "for comparison with published work"},
    SS_BY_SCALING(rs_settings, "block size", "mean R/S"),
    .estimate = estimate,
};
