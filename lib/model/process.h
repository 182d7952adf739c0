/* Gaussian processes: their correlations and spectra, and what a marginal does to those. */
#pragma once

#include "core/base.h"

#include <selfsim/process.h>

/* The autocorrelation and the spectrum of fractional Gaussian noise of unit variance. */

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

/* The autocorrelation and the spectrum of FARIMA(p, d, q). */

enum { SS_MAX_ORDER = 32 };

typedef struct {
    double d;
    size_t p, q;
    double ar[SS_MAX_ORDER], ma[SS_MAX_ORDER];
} ss_farima;

/* The lags over which the AR part dies out; fails if it is unstable. */
ss_status ss_farima_memory(const ss_farima *model, size_t *lags, ss_error *err);

ss_status ss_farima_acf(const ss_farima *model, double *acf, size_t n, ss_error *err);

/* |MA|^2 / |AR|^2 at the frequency with this cosine and sine. The spectrum is proportional to
 * that times (2 sin(w/2))^-2d. */
double ss_arma_gain(const ss_farima *model, double cosine, double sine);

/* What shaping does to correlation. If Y = sum a_k He_k(X) / sqrt(k!) for standard normal X, then
 * Cov(Y, Y') = sum_{k>=1} a_k a'_k rho^k. */

enum { SS_HERMITE_TERMS = 64 };

/* a_k for k < SS_HERMITE_TERMS; returns the variance of Y by the same quadrature. */
double ss_hermite_coefficients(const ss_dist *dist, double *a);

/* rho_Y = sum share[k] rho_X^k */
typedef struct {
    double share[SS_HERMITE_TERMS];
} ss_attenuation;

/* Replaces each rho_Y by the rho_X that gives it. */
ss_status ss_attenuation_invert(const ss_attenuation *map, double *acf, size_t n, ss_error *err);

/* The correlation that a Gaussian series is to have: that of FGN, of FARIMA or of a table. It may
 * be corrected for a marginal, so that the series has it only after it has been shaped. */

typedef enum { SS_FGN, SS_FARIMA, SS_TABLE } ss_process_kind;

struct ss_process {
    ss_process_kind kind;
    double hurst;
    ss_farima farima;
    double *table;
    size_t table_length;
    bool corrected;
    ss_attenuation attenuation;
    char name[32];
};

/* The copy's table is its own, and is released with free(). */
ss_status ss_process_copy(ss_process *to, const ss_process *from, ss_error *err);

/* The correlation of a process after it has been summed in pairs, again and again. */

typedef struct {
    const ss_process *process;
    size_t lags; /* how many of `acf` hold, at least */
    int level;   /* the sums are of 2^level samples */
    double *acf;
    double growth; /* the variance of the sums over that at the level before */

    size_t known;
    double variance;        /* of the means, with that of a sample as 1 */
    double far, far_second; /* beyond the table, rho(t) = t^(2H-2) (far + far_second / t^2) */
} ss_scales;

/* Starts at level 0. `acf` is to be freed even on failure, and the process must outlive it. */
ss_status ss_scales_init(ss_scales *s, const ss_process *process, size_t lags, ss_error *err);

/* Moves up a level. */
ss_status ss_scales_double(ss_scales *s, ss_error *err);
