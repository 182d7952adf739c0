/* Whittle's estimator for FGN on the sums of blocks, which are nearer FGN than the series is. The
 * points are the estimates at doubling block sizes. */
#include "est/methods.h"

typedef struct {
    double block;
} aggregated_settings;

static const ss_param options[] = {
    {"block", SS_WHOLE_AT(aggregated_settings, block), "[1, 1e14]", NULL,
     "samples in a block; else the power of 2 at or below n^(1/3)"},
    {0},
};

static ss_status fit_blocks(const ss_series *s, size_t m, ss_spectral_fit *fit, ss_error *err)
{
    size_t blocks = s->held / m;
    SS_SCRATCH(double, sums, blocks, err);
    for (size_t t = 0; t < blocks * m; t++)
        sums[t / m] += s->x[t];
    ss_extent e = ss_kernels()->extent(sums, blocks);
    if (pow((e.max - e.min) / (double)m, 2) <= ss_series_noise_floor(s))
        return SS_FAIL(err, SS_BAD_DATA, "the sums of %zu samples do not vary", m);
    *fit = (ss_spectral_fit){.shape = SS_SHAPE_FGN};
    return ss_whittle_fit_series(fit, sums, blocks, blocks, s->threads, err);
}

static ss_status add_block_size(ss_job *job, size_t m, bool used, ss_error *err)
{
    ss_spectral_fit fit;
    ss_status status = fit_blocks(job->series, m, &fit, err);
    if (status != SS_OK)
        return status == SS_BAD_DATA && !used ? SS_OK : status;
    SS_TRY(ss_job_add_point(job, (double)m, fit.hurst, used, err));
    ss_point *point = &job->points[job->result.point_count - 1];
    point->lo = fit.hurst - job->z * fit.se;
    point->hi = fit.hurst + job->z * fit.se;
    if (used) {
        job->result.hurst = fit.hurst;
        job->result.se = fit.se;
    }
    return SS_OK;
}

static ss_status estimate(ss_job *job, ss_error *err)
{
    size_t n = job->series->held, largest = n / SS_LEAST_SAMPLES;
    double fallback = exp2(floor(log2(fmin(cbrt((double)n) + 1e-9, (double)largest))));
    size_t chosen =
        (size_t)ss_value_or(((const aggregated_settings *)job->settings)->block, fallback);
    if (chosen > largest)
        return SS_TOO_SHORT(job, err, "there must be 32 blocks");
    job->result.from = job->result.to = (double)chosen;
    for (size_t m = 1; m <= largest; m *= 2) {
        SS_TRY(add_block_size(job, m, m == chosen, err));
        if (m < chosen && chosen < 2 * m)
            SS_TRY(add_block_size(job, chosen, true, err));
    }
    for (size_t i = 0; i < job->result.point_count; i++)
        job->points[i].fit = job->result.hurst;
    if (chosen < 4)
        return ss_allow_for_marginal(job, 0.5 / (double)chosen, err);
    return ss_check_power_law(job, n / chosen / 2, err);
}

const ss_estimator_type ss_aggregated_whittle_estimator = {
    .about = {.name = "whittle-aggregated",
              .summary = "Whittle's estimator on sums of blocks",
              .params = options,
              .accuracy = "assumes FGN at coarse scales only; asymptotic interval",
              .cost = "O(n log n)",
              .advice = "to see, from its points, whether H settles as the blocks grow"},
    .settings_size = sizeof(aggregated_settings),
    .axes = {.x_label = "block size", .y_label = "estimate of H", .log_x = true},
    .unit = "block",
    .estimate = estimate,
};
