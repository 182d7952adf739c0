/* Veitch and Abry's weighted regression: log2 of the wavelet variance rises by 2H - 1 an octave. */
#include "core/host.h"
#include "core/solve.h"
#include "est/methods.h"

#include <gsl/gsl_cdf.h>

static const ss_param options[] = {SS_PYRAMID_OPTIONS("by goodness of fit"), {0}};

enum { LEAST_OCTAVES = 3, LEAST_SEARCHED = 5 };

/* A failure at the first level only moves the range up, while one at the second draws a warning. */
#define FIT_LEVEL 0.01
#define MISFIT_LEVEL 1e-4

typedef struct {
    const ss_job *job;
    double bend[SS_OCTAVES + 1]; /* how far each octave is expected to lie above the line */
} diagram;

static double height(const diagram *d, int octave)
{
    return d->job->points[octave - 1].y - d->bend[octave];
}

/* Below H = 0.5, sampling bends every octave of FGN, by far more than a later start can avoid. */
static void expect_bend(diagram *d, double hurst, int last)
{
    const ss_pyramid *p = d->job->state;
    ss_fgn_octaves fgn;
    ss_find_fgn_octaves(&p->wavelet, hurst, last, &fgn);
    for (int j = 1; j <= last; j++)
        d->bend[j] = log2(fgn.variance[j] / fgn.variance[last]) - (2 * hurst - 1) * (j - last);
}

static ss_line fit_octaves(const diagram *d, int first, int last)
{
    const ss_pyramid *p = d->job->state;
    double x[SS_OCTAVES], y[SS_OCTAVES], weight[SS_OCTAVES];
    size_t n = 0;
    for (int j = first; j <= last; j++, n++) {
        x[n] = j;
        y[n] = height(d, j);
        weight[n] = 1 / ss_octave_variance(&p->octave[j]);
    }
    return ss_fit_line(x, y, weight, n);
}

/* By the likelihood ratio: the log of a few coefficients' variance is too skewed for a sum of
 * squares. */
static double goodness(const diagram *d, int first, int last)
{
    SS_QUIET_GSL;
    const ss_pyramid *p = d->job->state;
    ss_line line = fit_octaves(d, first, last);
    double deviance = 0;
    for (int j = first; j <= last; j++)
        deviance +=
            ss_octave_deviance(&p->octave[j], exp2(line.intercept + line.slope * j + d->bend[j]));
    return last - first > 1 ? gsl_cdf_chisq_Q(deviance, last - first - 1) : 1;
}

/* Short memory bends the finest octaves most, so a bend too slight to be seen from `first` on is
 * plain two octaves below. It is some five times as large there, and moves H by an eighth of its
 * size at `first`; so 12 standard errors of H there mean a bias of 0.3 standard errors. */
static bool bends_below(const diagram *d, int first, int last)
{
    ss_line line = fit_octaves(d, first, last);
    int below = first - 2;
    return below >= 1 && fabs(height(d, below) - line.intercept - line.slope * below) >
                             12 * sqrt(line.slope_variance) / 2;
}

/* Sampling bends the first octaves, by too little to fail the test but enough to matter: the
 * bias from octave j is about 2^(-3j/2) and the standard error 2^(j/2) / sqrt n, so the search
 * starts at log2(n) / 4, or one higher for a series that is not FGN, whose bend is not known. After
 * a failure it goes one past the first that passes, for the same reason. */
static int choose_first(const diagram *d, int last, bool is_fgn)
{
    double bend = ceil(log2((double)d->job->series->n) / 4) + !is_fgn;
    int least = (int)fmax(1, fmin(bend, last - LEAST_OCTAVES + 1));
    int first = least, latest = last - LEAST_SEARCHED + 1;
    while (first < latest && goodness(d, first, last) < FIT_LEVEL)
        first++;
    first += first > least && first < latest;
    while (first < latest && !is_fgn && bends_below(d, first, last))
        first++;
    return first;
}

static ss_status estimate(ss_job *job, ss_error *err)
{
    const ss_pyramid_settings *s = job->settings;
    ss_estimate *r = &job->result;
    SS_TRY(ss_pyramid_points(job, err));
    double of_fgn;
    SS_TRY(ss_fit_fgn_to_start(job, &of_fgn, err));
    diagram d = {.job = job};
    int last = (int)r->to;
    if (isnan(s->first_octave) && of_fgn < 0.5)
        expect_bend(&d, of_fgn, last);
    int first = isnan(s->first_octave) ? choose_first(&d, last, !isnan(of_fgn)) : (int)r->from;
    ss_line line = fit_octaves(&d, first, last);
    for (ss_point *p = job->points; p < job->points + r->point_count; p++) {
        p->fit = line.intercept + line.slope * p->x + d.bend[(int)p->x];
        p->used &= p->x >= first;
    }
    r->from = first;
    r->hurst = (line.slope + 1) / 2;
    r->se = sqrt(line.slope_variance) / 2;
    if (goodness(&d, first, last) < MISFIT_LEVEL)
        ss_set_message(&job->warning, SS_CAUSE_MISFIT,
                       "octaves %d to %d do not lie on a line, so H has no interval", first, last);
    return ss_allow_for_marginal(job, ldexp(1, -first), err);
}

const ss_estimator_type ss_wavelet_estimator = {
    .about = {.name = "wavelet",
              .summary = "slope of the wavelet variance over the coarse octaves",
              .params = options,
              .accuracy =
                  "blind to polynomial trends; starts above the octaves that short memory bends",
              .cost = "O(n); streams",
              .advice = "for measured traffic that is too long to hold, or has a trend"},
    SS_BY_PYRAMID,
    .estimate = estimate,
};
