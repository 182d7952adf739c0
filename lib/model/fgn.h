/* The autocorrelation and the spectrum of fractional Gaussian noise of unit variance. */
#ifndef SS_MODEL_FGN_H
#define SS_MODEL_FGN_H

#include <selfsim/process.h>

/* rho(k) - rho(k + 1), without cancellation. */
double ss_fgn_acf_drop(double hurst, uint64_t lag);

enum { SS_ALIAS_TERMS = 32 };

/* f(w) = scale sin^2(w/2) (w^-s + B(w)), s = 2H + 1, has mean 1 over (0, pi]. */
typedef struct {
    double hurst, exponent, scale;
    double series[SS_ALIAS_TERMS]; /* B, in powers of (w / 2 pi)^2 */
} ss_fgn_spectrum;

void ss_fgn_spectrum_init(ss_fgn_spectrum *spectrum, double hurst);

/* B(w) = sum_{k>=1} (2 pi k + w)^-s + (2 pi k - w)^-s, for 0 <= w <= pi. */
double ss_fgn_aliases(const ss_fgn_spectrum *spectrum, double w);

/* (2 pi k + w)^-exponent + (2 pi k - w)^-exponent */
double ss_fgn_alias_pair(int k, double w, double exponent);

/* f(w), given B(w) or an approximation of it. */
double ss_fgn_density_with(const ss_fgn_spectrum *spectrum, double w, double aliases);

double ss_fgn_density(const ss_fgn_spectrum *spectrum, double w);

#endif
