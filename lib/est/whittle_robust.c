/* Local Whittle with a bend, on a range of its own choosing, after the cycles are taken out. */
#include "est/methods.h"

#include <gsl/gsl_statistics_double.h>

static const ss_param options[] = {{0}};

/* What cycles leave is no more than the error of their fit if it has this share of the variance. */
#define NEGLIGIBLE 1e-6

static ss_status estimate(ss_job *job, ss_error *err)
{
    const ss_acyclic *series;
    ss_local_fit fit;
    SS_TRY(ss_series_without_cycles(job->series, &series, err));
    if (series->cycles > 0 && gsl_stats_variance(series->x, 1, series->n) <
                                  NEGLIGIBLE * gsl_stats_variance(job->series->x, 1, series->n))
        return SS_FAIL(err, SS_BAD_DATA, "the series is nothing but cycles, so it has no H");
    SS_TRY(ss_fit_robustly(series, job->series->threads, &fit, err));
    job->result.hurst = fit.hurst;
    job->result.se = fit.se;
    job->result.from = 1;
    job->result.to = (double)fit.m;
    for (size_t i = 0; i < series->cycles; i++)
        ss_append(job->details, sizeof job->details, "%s%.5g",
                  i ? "," : " periods=", series->cycle[i].period);
    SS_TRY(ss_add_boxes(job, series, fit.m, err));
    for (ss_point *p = job->points; p < job->points + job->result.point_count && p->used; p++)
        p->fit = ss_local_spectrum(&fit, p->x * (double)series->n);
    return SS_OK;
}

const ss_estimator_type ss_robust_whittle_estimator = {
    .about = {.name = "whittle-robust",
              .summary = "maximum likelihood on a range of low frequencies that it chooses",
              .params = options,
              .accuracy = "allows for short memory, skew and cycles; a wider interval that holds",
              .cost = "O(n log n)",
              .advice = "for the very longest scales, as a verdict needs"},
    SS_BY_SPECTRUM("mean periodogram, less any cycles"),
    .ignores_cycles = true,
    .estimate = estimate,
};
