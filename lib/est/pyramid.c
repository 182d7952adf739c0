#include "est/methods.h"

#include "core/host.h"

#include <gsl/gsl_sf_psi.h>

enum { LEAST_COEFFICIENTS = 4 };

ss_status ss_pyramid_start(ss_job *job, ss_error *err)
{
    ss_pyramid *p = job->state;
    const ss_pyramid_settings *s = job->settings;
    SS_TRY(ss_check_order("first-octave", s->first_octave, "last-octave", s->last_octave, err));
    return ss_wavelet_init(&p->wavelet, (int)s->taps, err);
}

void ss_pyramid_add(void *state, const double *x, size_t n)
{
    ss_pyramid *p = state;
    size_t taps = p->wavelet.nc;
    double buffer[2][SS_MAX_TAPS + SS_SERIES_CHUNK];
    memcpy(buffer[1] + SS_MAX_TAPS, x, n * sizeof *x);
    for (int j = 1; n > 0 && j <= SS_OCTAVES; j++) {
        ss_octave *o = &p->octave[j];
        double *in = buffer[j % 2] + SS_MAX_TAPS - o->waiting;
        memcpy(in, o->carried, o->waiting * sizeof *in);
        size_t inputs = o->waiting + n;
        n = inputs < taps ? 0 : (inputs - taps) / 2 + 1;
        o->energy += ss_kernels()->analyse(in, n, p->wavelet.h1, p->wavelet.g1, (int)taps,
                                           buffer[1 - j % 2] + SS_MAX_TAPS);
        o->count += (double)n;
        o->waiting = inputs - 2 * n;
        memcpy(o->carried, in + 2 * n, o->waiting * sizeof *in);
    }
}

double ss_octave_variance(const ss_octave *octave)
{
    SS_QUIET_GSL;
    return gsl_sf_psi_1(octave->count / 2) / (M_LN2 * M_LN2);
}

double ss_octave_deviance(const ss_octave *octave, double variance)
{
    double ratio = octave->energy / octave->count / variance;
    return octave->count * (ratio - 1 - log(ratio));
}

ss_status ss_pyramid_points(ss_job *job, ss_error *err)
{
    SS_QUIET_GSL;
    const ss_pyramid *p = job->state;
    const ss_pyramid_settings *s = job->settings;
    ss_estimate *r = &job->result;
    int octaves = 0;
    while (octaves < SS_OCTAVES && p->octave[octaves + 1].count >= LEAST_COEFFICIENTS)
        octaves++;
    r->from = ss_value_or(s->first_octave, 1);
    r->to = ss_value_or(s->last_octave, octaves);
    if (r->to > octaves || r->from >= r->to)
        return SS_FAIL(err, SS_BAD_DATA, "%.0f samples are too few: they reach octave %d only",
                       (double)r->n, octaves);
    for (int j = 1; j <= octaves; j++) {
        const ss_octave *o = &p->octave[j];
        double variance = o->energy / o->count, half = o->count / 2;
        bool used = j >= r->from && j <= r->to;
        if (used && variance <= ldexp(ss_series_noise_floor(job->series), j))
            return SS_FAIL(err, SS_BAD_DATA,
                           "the series does not vary at octave %d: it is a polynomial, or periodic",
                           j);
        double y = log2(variance) - (gsl_sf_psi(half) - log(half)) / M_LN2;
        SS_TRY(ss_job_add_point(job, j, y, used, err));
        job->points[j - 1].lo = y - job->z * sqrt(ss_octave_variance(o));
        job->points[j - 1].hi = y + job->z * sqrt(ss_octave_variance(o));
    }
    return SS_OK;
}

enum { LAGS = 24, WIDE_LAGS = 2 * LAGS + SS_MAX_TAPS, NEIGHBOURS = 6 };

/* The autocovariance, at lag k, of a filtered and halved series whose own is c. */
static double filtered(const double *filter, int taps, const double *c, int k)
{
    double sum = filter[0] * c[2 * (size_t)k];
    for (int l = 1; l < taps; l++)
        sum += filter[l] * (c[2 * k + l] + c[abs(2 * k - l)]);
    return sum;
}

/* Far out, the smooth part of octave j has the autocovariance 2^j rho(2^j k). */
void ss_find_fgn_octaves(const gsl_wavelet *wavelet, double hurst, int octaves, ss_fgn_octaves *fgn)
{
    int taps = (int)wavelet->nc;
    double c[WIDE_LAGS] = {0}, next[LAGS];
    double low[SS_MAX_TAPS] = {0}, high[SS_MAX_TAPS] = {0}; /* the filters' autocorrelations */
    for (size_t l = 0; l < wavelet->nc; l++) {
        low[l] = ss_kernels()->dot(wavelet->h1, wavelet->h1 + l, wavelet->nc - l);
        high[l] = ss_kernels()->dot(wavelet->g1, wavelet->g1 + l, wavelet->nc - l);
    }
    for (int j = 0; j < octaves; j++) {
        for (int k = 0; k < 2 * LAGS + taps; k++)
            c[k] = j > 0 && k < LAGS ? next[k] : ldexp(ss_fgn_acf(hurst, (uint64_t)k << j), j);
        fgn->variance[j + 1] = filtered(high, taps, c, 0);
        fgn->redundancy[j + 1] = 1;
        for (int k = 1; k <= NEIGHBOURS; k++)
            fgn->redundancy[j + 1] += 2 * pow(filtered(high, taps, c, k) / fgn->variance[j + 1], 2);
        for (int k = 0; k < LAGS; k++)
            next[k] = filtered(low, taps, c, k);
    }
}
