/* The mean of |block mean - series mean|^k over blocks of m falls as m^(k (H - 1)). */
#include "est/methods.h"

typedef struct {
    ss_scaling_settings scaling;
    double moment;
} absolute_settings;

static const ss_param options[] = {
    SS_SCALING_OPTIONS("4", "n/64"),
    {"moment", SS_REAL_AT(absolute_settings, moment), "[0.1, 4]", "1", "the power k"},
    {0},
};

static double statistic(const ss_job *job, const double *walk, size_t index)
{
    size_t m = ss_scale(index), blocks = job->series->held / m;
    double k = ((const absolute_settings *)job->settings)->moment, sum = 0;
    for (size_t b = 0; b < blocks; b++) {
        double deviation = fabs(walk[(b + 1) * m] - walk[b * m]) / (double)m;
        sum += k == 1 ? deviation : pow(deviation, k);
    }
    double moment = sum / (double)blocks;
    return pow(moment, 2 / k) > ss_series_noise_floor(job->series) ? moment : 0;
}

static ss_status estimate(ss_job *job, ss_error *err)
{
    double k = ((const absolute_settings *)job->settings)->moment;
    ss_scaling method = {.least_defined = 1,
                         .least = 4,
                         .most = (double)job->series->n / 64,
                         .base = 1,
                         .per_slope = 1 / k,
                         .statistic = statistic};
    return ss_estimate_by_scaling(job, &method, err);
}

const ss_estimator_type ss_absolute_estimator = {
    .about = {.name = "absolute",
              .summary = "decay of an absolute moment of block means",
              .params = options,
              .accuracy = "too low at high H",
              .cost = "O(n)",
              .advice = "for comparison with published work"},
    SS_BY_SCALING(absolute_settings, "block size", "absolute moment of the block means"),
    .estimate = estimate,
};
