/* Fits every octave to the exact wavelet variance v_j(H) of sampled FGN, by the likelihood of
 * independent coefficients: ln mean(d^2 / v) + mean(ln v). */
#include "core/host.h"
#include "core/solve.h"
#include "est/methods.h"

#include <gsl/gsl_cdf.h>

static const ss_param options[] = {SS_PYRAMID_OPTIONS("1"), {0}};

/* The share of clean series that draw the warning, as in verdict.h. */
#define MISFIT_LEVEL 1e-3

typedef struct {
    const ss_pyramid *pyramid;
    int first, last, octaves;
    /* At the H tried last. */
    ss_fgn_octaves fgn;
    double scale;
} model;

static double contrast(double hurst, void *context)
{
    model *m = context;
    double count = 0, ratio = 0, log_variance = 0;
    ss_find_fgn_octaves(&m->pyramid->wavelet, hurst, m->octaves, &m->fgn);
    for (int j = m->first; j <= m->last; j++) {
        const ss_octave *o = &m->pyramid->octave[j];
        count += o->count;
        ratio += o->energy / m->fgn.variance[j];
        log_variance += o->count * log(m->fgn.variance[j]);
    }
    m->scale = ratio / count;
    return log(m->scale) + log_variance / count;
}

/* The sandwich formula, as neighbouring coefficients are not quite independent. */
static double standard_error(const model *m, double hurst)
{
    const double step = 1e-6;
    const ss_octave *octave = m->pyramid->octave;
    ss_fgn_octaves moved;
    ss_find_fgn_octaves(&m->pyramid->wavelet, hurst + step, m->octaves, &moved);
    double slope[SS_OCTAVES + 1], count = 0, mean = 0, information = 0, spread = 0;
    for (int j = m->first; j <= m->last; j++) {
        slope[j] = log(moved.variance[j] / m->fgn.variance[j]) / step;
        count += octave[j].count;
        mean += octave[j].count * slope[j];
    }
    for (int j = m->first; j <= m->last; j++) {
        double term = octave[j].count * pow(slope[j] - mean / count, 2) / 2;
        information += term;
        spread += term * m->fgn.redundancy[j];
    }
    return sqrt(spread) / information;
}

static double chi_squared(const model *m)
{
    double sum = 0;
    for (int j = m->first; j <= m->last; j++)
        sum += ss_octave_deviance(&m->pyramid->octave[j], m->scale * m->fgn.variance[j]) /
               m->fgn.redundancy[j];
    return sum;
}

static ss_status estimate(ss_job *job, ss_error *err)
{
    SS_QUIET_GSL;
    ss_estimate *r = &job->result;
    SS_TRY(ss_pyramid_points(job, err));
    model m = {.pyramid = job->state,
               .first = (int)r->from,
               .last = (int)r->to,
               .octaves = (int)r->point_count};
    SS_TRY(ss_minimise(contrast, &m, SS_LOWEST_H, SS_HIGHEST_H, &r->hurst, err));
    contrast(r->hurst, &m);
    r->se = standard_error(&m, r->hurst);
    for (int j = 1; j <= m.octaves; j++)
        job->points[j - 1].fit = log2(m.scale * m.fgn.variance[j]);
    int freedom = m.last - m.first - 1;
    if (freedom > 0 && gsl_cdf_chisq_Q(chi_squared(&m), freedom) < MISFIT_LEVEL)
        ss_set_message(&job->warning, SS_CAUSE_MISFIT,
                       "FGN does not fit the octaves, so H has no interval");
    return ss_allow_for_marginal(job, ldexp(1, -m.first), err);
}

const ss_estimator_type ss_wavelet_fgn_estimator = {
    .about = {.name = "wavelet-fgn",
              .summary = "every octave fitted to FGN's exact wavelet variance",
              .params = options,
              .accuracy = "nearly Whittle's spread if FGN fits; asymptotic interval",
              .cost = "O(n); streams",
              .advice = "for checking generators on series too long to hold"},
    SS_BY_PYRAMID,
    .estimate = estimate,
};
