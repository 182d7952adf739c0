/* An interval by inverting a test on simulated FGN. For each set of random numbers, find the H at
 * which the estimator gives what it gave on the data; the interval is the middle of those H. It
 * allows for the estimator's bias, and so need not be centred on the estimate. */
#include "est/estimator.h"

#include <gsl/gsl_sort_double.h>
#include <gsl/gsl_statistics_double.h>

enum { MOST_STEPS = 8 };

#define LOWEST 0.001
#define HIGHEST 0.999
#define TOLERANCE 2e-4

typedef struct {
    ss_job job;
    ss_series series;
    ss_fgn_source *source;
    void *context;
    size_t n;
    double *x, *matches;
} simulation;

/* The caller's function may write only a message, or nothing, so it gets an error with no earlier
 * cause in it. */
static ss_status draw(simulation *s, double hurst, uint32_t replication, ss_error *err)
{
    ss_error own = {.message = "the source of FGN failed"};
    ss_status status = s->source(s->context, hurst, replication, s->x, s->n, &own);
    if (status != SS_OK && err)
        *err = own;
    return status;
}

static ss_status estimate_at(simulation *s, double hurst, uint32_t replication, ss_error *err)
{
    SS_TRY(draw(s, hurst, replication, err));
    ss_series_clear(&s->series);
    ss_job_restart(&s->job);
    SS_TRY(ss_feed_jobs(&s->job, 1, s->x, s->n, err));
    return ss_job_run(&s->job, err);
}

/* The secant method; the estimate rises with H at a slope near 1. */
static ss_status match(simulation *s, double target, uint32_t replication, ss_error *err)
{
    double hurst = fmin(fmax(target, LOWEST), HIGHEST), last_hurst = NAN, last_miss = NAN;
    for (int step = 0; step < MOST_STEPS && !(fabs(hurst - last_hurst) < TOLERANCE); step++) {
        SS_TRY(estimate_at(s, hurst, replication, err));
        double miss = s->job.result.hurst - target;
        double slope = step ? fmax((miss - last_miss) / (hurst - last_hurst), 0.2) : 1;
        last_hurst = hurst;
        last_miss = miss;
        hurst = fmin(fmax(hurst - miss / slope, LOWEST), HIGHEST);
    }
    s->matches[replication] = hurst;
    return SS_OK;
}

/* The kth of n sorted values lies at probability k / (n + 1). */
static double quantile(const double *sorted, size_t n, double p)
{
    double place = (p * (double)(n + 1) - 1) / (double)(n - 1);
    return gsl_stats_quantile_from_sorted_data(sorted, 1, n, fmin(fmax(place, 0), 1));
}

static ss_status simulate(simulation *s, ss_job *job, size_t replications, double confidence,
                          ss_error *err)
{
    ss_estimate *r = &job->result;
    SS_TRY(ss_series_init(&s->series, job->type->add ? 0 : s->n, job->series->threads, err));
    SS_TRY(ss_job_start(&s->job, err));
    SS_ALLOC(s->x, s->n, err);
    SS_ALLOC(s->matches, replications, err);
    for (uint32_t i = 0; i < replications; i++)
        SS_TRY(match(s, r->hurst, i, err));
    gsl_sort(s->matches, 1, replications);
    if (s->matches[0] == s->matches[replications - 1])
        return SS_OK; /* no FGN gives this estimate */
    r->se = gsl_stats_sd(s->matches, 1, replications);
    r->lo = quantile(s->matches, replications, (1 - confidence) / 2);
    r->hi = quantile(s->matches, replications, (1 + confidence) / 2);
    return SS_OK;
}

ss_status ss_job_bootstrap(ss_job *job, size_t replications, double confidence,
                           ss_fgn_source *source, void *context, ss_error *err)
{
    simulation s = {.source = source, .context = context, .n = job->series->n};
    s.job =
        (ss_job){.type = job->type, .settings = job->settings, .q = job->q, .series = &s.series};
    ss_status status = simulate(&s, job, replications, confidence, err);
    ss_job_release(&s.job);
    ss_series_release(&s.series);
    free(s.x);
    free(s.matches);
    return status;
}
