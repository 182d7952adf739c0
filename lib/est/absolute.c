/* The mean of |block mean - series mean|^k over blocks of m falls as m^(k (H - 1)). */
#include "est/scaling.h"

enum { MOMENT = SS_AFTER_SCALING };

static const ss_param params[] = {
    SS_SCALING_PARAMS("4", "n/64"),
    {"moment", SS_REAL, "[0.1, 4]", "1", "the power k"},
    {0},
};

static double statistic(const ss_job *job, const double *walk, size_t index)
{
    size_t m = ss_scale(index), blocks = job->series->held / m;
    double k = job->values.value[MOMENT], sum = 0;
    for (size_t b = 0; b < blocks; b++) {
        double deviation = fabs(walk[(b + 1) * m] - walk[b * m]) / (double)m;
        sum += k == 1 ? deviation : pow(deviation, k);
    }
    double moment = sum / (double)blocks;
    return pow(moment, 2 / k) > ss_series_noise_floor(job->series) ? moment : 0;
}

static ss_status estimate(ss_job *job, ss_error *err)
{
    double k = job->values.value[MOMENT];
    ss_scaling method = {1, 4, (double)job->series->n / 64, 1, 1 / k, statistic};
    return ss_estimate_by_scaling(job, &method, err);
}

const ss_estimator_type ss_absolute_estimator = {
    .about = {"absolute", "decay of an absolute moment of block means", params, "too low at high H",
              "O(n)", "for comparison with published work"},
    .axes = {"block size", "absolute moment of the block means", true, true},
    .unit = "block",
    .start = ss_scaling_start,
    .estimate = estimate,
};
