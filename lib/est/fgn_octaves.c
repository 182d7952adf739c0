#include "est/fgn_octaves.h"

#include <selfsim/process.h>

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
