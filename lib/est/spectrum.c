#include "est/methods.h"

#include "core/fft.h"

enum { LEAST_FREQUENCIES = 8 };

double ss_low_frequencies(const ss_job *job)
{
    double n = (double)job->series->n;
    const ss_spectrum_settings *s = job->settings;
    return ss_value_or(s->frequencies, fmax(LEAST_FREQUENCIES, fmin(n / 20, pow(n, 0.75))));
}

ss_status ss_take_frequencies(ss_job *job, double wanted, const double **power, size_t *last,
                              ss_error *err)
{
    *last = (size_t)wanted;
    if (*last > (job->series->n - 1) / 2)
        return SS_TOO_SHORT(job, err, "`frequencies` must be less than half as many");
    job->result.from = 1;
    job->result.to = (double)*last;
    return ss_series_power(job->series, power, err);
}

size_t ss_box_end(size_t j, size_t last)
{
    return ss_min(last + 1, j + 1 + j / 8);
}

ss_status ss_add_boxes(ss_job *job, const ss_acyclic *series, size_t m, ss_error *err)
{
    for (size_t j = 1, end, last = (series->n - 1) / 2; j <= last; j = end) {
        end = ss_box_end(j, j <= m ? m : last);
        double f = (double)(j + end - 1) / 2 / (double)series->n, count;
        double sum = ss_kept_power(series, j, end, &count);
        if (count > 0)
            SS_TRY(ss_job_add_point(job, f, sum / count, j <= m, err));
    }
    return SS_OK;
}

ss_status ss_estimate_by_likelihood(ss_job *job, ss_spectral_fit *fit, double frequencies,
                                    ss_error *err)
{
    const double *power;
    size_t last, n = job->series->n;
    SS_TRY(ss_take_frequencies(job, frequencies, &power, &last, err));
    SS_TRY(ss_whittle_fit(fit, power, n, last, err));
    job->result.hurst = fit->hurst;
    job->result.se = fit->se;
    SS_TRY(ss_add_boxes(job, &(ss_acyclic){.n = n, .power = power}, last, err));
    for (ss_point *p = job->points; p < job->points + job->result.point_count; p++)
        p->fit = ss_fitted_spectrum(fit, 2 * M_PI * p->x);
    return SS_OK;
}

enum { LEAST_TESTED = 64, WIDENINGS = 3 };

/* Chance exceeds this in 0.05% of tests. Each of four methods makes up to three, so together they
 * warn of at most 0.6% of clean series. */
#define BEND_SCORE 3.5
/* Taking FGN for something else costs the wavelet method one octave, and draws no warning. */
#define FGN_LEVEL 0.01

/* A streaming method is judged on the start of the series, whether or not more is held. */
ss_status ss_allow_for_marginal(ss_job *job, double highest, ss_error *err)
{
    ss_series *s = job->series;
    SS_AUTO double *own = NULL;
    ss_acyclic plain = {.x = s->x,
                        .n = job->type->add ? ss_min(s->held, SS_SERIES_START) : s->held};
    if (plain.n < SS_LEAST_SAMPLES || !ss_is_far_from_gaussian(plain.x, plain.n))
        return SS_OK;
    if (plain.n == s->held) {
        SS_TRY(ss_series_power(s, &plain.power, err));
    } else {
        SS_ALLOC(own, plain.n / 2 + 1, err);
        SS_TRY(ss_periodogram(plain.x, plain.n, ss_series_mean(s), 1, own, err));
        plain.power = own;
    }
    size_t m = ss_min(ss_max((size_t)(highest * (double)plain.n), LEAST_TESTED), (plain.n - 1) / 2);
    return ss_widen_error(&plain, m, s->threads, &job->result.se, err);
}

ss_status ss_fit_fgn_to_start(const ss_job *job, double *hurst, ss_error *err)
{
    const ss_series *s = job->series;
    size_t n = ss_min(s->held, SS_SERIES_START);
    ss_spectral_fit fit = {.shape = SS_SHAPE_FGN};
    SS_SCRATCH(double, power, n / 2 + 1, err);
    SS_TRY(ss_periodogram(s->x, n, ss_series_mean(s), 1, power, err));
    ss_status status = ss_whittle_fit(&fit, power, n, (n - 1) / 2, err);
    bool fits = status == SS_OK && ss_octave_misfit_probability(&fit, power, n) > FGN_LEVEL;
    *hurst = fits ? fit.hurst : NAN;
    return status == SS_BAD_DATA ? SS_OK : status;
}

/* A term b u^2 in ln f moves the plain estimate by b / 9. It is measured far more surely over a
 * wider range, where u^2 is larger. */
ss_status ss_check_power_law(ss_job *job, size_t m, ss_error *err)
{
    ss_acyclic plain = {.n = job->series->held};
    double asymptotic = job->result.se;
    SS_TRY(ss_series_power(job->series, &plain.power, err));
    SS_TRY(ss_allow_for_marginal(job, (double)m / (double)plain.n, err));
    for (size_t i = 0, wide = m; i < WIDENINGS && 2 * wide < plain.n; i++, wide *= 2) {
        ss_local_fit fit;
        if (!ss_fit_locally(&plain, wide, true, &fit))
            continue;
        double bias = fit.bend / 9 * pow((double)m / (double)wide, 2);
        if (fabs(fit.bend) > BEND_SCORE * fit.bend_se * job->result.se / asymptotic &&
            fabs(bias) > job->result.se / 2)
            ss_set_message(&job->warning, SS_CAUSE_MISFIT,
                           "the spectrum bends within the frequencies used, as it does under short "
                           "memory, so this H has no interval");
    }
    return SS_OK;
}
