#include "est/spectrum.h"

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
