/* Local Whittle with a bend, on a range of its own choosing, after the cycles are taken out. */
#include "est/robust.h"
#include "est/spectrum.h"
#include "est/spread.h"

#include <gsl/gsl_statistics_double.h>

static const ss_option options[] = {{0}};

ss_status ss_fit_robustly(const ss_acyclic *series, unsigned threads, ss_local_fit *fit,
                          ss_error *err)
{
    double factor;
    if (!ss_fit_steady_range(series, fit))
        return SS_FAIL(err, SS_BAD_DATA,
                       "apart from any cycles, the series hardly varies at low frequencies");
    SS_TRY(ss_error_factor(series, fit, threads, &factor, err));
    /* Some of the bias of the wider ranges is left in this one. */
    fit->se = hypot(factor * fit->se, fit->drift / 4);
    return SS_OK;
}

static ss_status add_boxes(ss_job *job, const ss_acyclic *series, const ss_local_fit *fit,
                           ss_error *err)
{
    size_t last = (series->n - 1) / 2;
    for (size_t j = 1, end; j <= last; j = end) {
        double sum = 0, count = 0;
        end = ss_box_end(j, j <= fit->m ? fit->m : last);
        for (size_t i = j; i < end; i++) {
            bool used = !series->left_out || !series->left_out[i];
            sum += used ? series->power[i] : 0;
            count += used;
        }
        if (count == 0)
            continue;
        double middle = (double)(j + end - 1) / 2;
        SS_TRY(ss_job_add_point(job, middle / (double)series->n, sum / count, j <= fit->m, err));
        if (j <= fit->m)
            job->points[job->result.point_count - 1].fit = ss_local_spectrum(fit, middle);
    }
    return SS_OK;
}

static ss_status fit_and_report(ss_job *job, const ss_acyclic *series, ss_error *err)
{
    ss_local_fit fit;
    if (series->cycles > 0 && gsl_stats_variance(series->x, 1, series->n) <
                                  1e-6 * gsl_stats_variance(job->series->x, 1, series->n))
        return SS_FAIL(err, SS_BAD_DATA, "the series is nothing but cycles, so it has no H");
    SS_TRY(ss_fit_robustly(series, job->series->threads, &fit, err));
    job->result.hurst = fit.hurst;
    job->result.se = fit.se;
    job->result.from = 1;
    job->result.to = (double)fit.m;
    for (size_t i = 0; i < series->cycles; i++)
        ss_append(job->details, sizeof job->details, "%s%.5g",
                  i ? "," : " periods=", series->cycle[i].period);
    return add_boxes(job, series, &fit, err);
}

static ss_status estimate(ss_job *job, ss_error *err)
{
    const ss_acyclic *series;
    SS_TRY(ss_series_without_cycles(job->series, &series, err));
    return fit_and_report(job, series, err);
}

const ss_estimator_type ss_robust_whittle_estimator = {
    .about = {.name = "whittle-robust",
              .summary = "maximum likelihood on a range of low frequencies that it chooses",
              SS_OPTIONS(options),
              .accuracy = "allows for short memory, skew and cycles; a wider interval that holds",
              .cost = "O(n log n)",
              .advice = "for measured traffic"},
    .axes = SS_SPECTRUM_AXES("mean periodogram, less any cycles"),
    .unit = "frequency",
    .ignores_cycles = true,
    .estimate = estimate,
};
