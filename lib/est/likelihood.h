/* Whittle's likelihood, with the scale profiled out: ln mean(I / f) + mean(ln f).
 *
 * A spectrum is smooth within a narrow band, so the periodogram is reduced once to weights at a
 * few nodes in each band, and a step of the search costs next to nothing. */
#ifndef SS_EST_LIKELIHOOD_H
#define SS_EST_LIKELIHOOD_H

#include "model/farima.h"

enum { SS_MOST_FITTED_ORDER = 5 };

typedef enum {
    SS_SHAPE_FGN,
    SS_SHAPE_FARIMA,
    SS_SHAPE_POWER_LAW, /* w^(1 - 2H) */
} ss_shape;

typedef struct {
    /* Given. */
    ss_shape shape;
    ss_farima arma; /* the orders; the coefficients are found */
    double highest; /* a bound for H other than 1, for a power law */

    /* Found. */
    double hurst, se;
    double scale;    /* the periodogram's expectation is scale times the shape */
    double deviance; /* -2 ln likelihood, up to a constant */
    double misfit;   /* Beran's statistic as a standard normal score; large if the fit is bad */
} ss_spectral_fit;

/* Fits power[1..last], the periodogram of n samples. */
ss_status ss_whittle_fit(ss_spectral_fit *fit, const double *power, size_t n, size_t last,
                         ss_error *err);

/* The same from the samples, up to frequency number `last` or all there are. */
ss_status ss_whittle_fit_series(ss_spectral_fit *fit, const double *x, size_t n, size_t last,
                                unsigned threads, ss_error *err);

/* The fitted spectrum at frequency w, in radians. */
double ss_fitted_spectrum(const ss_spectral_fit *fit, double w);

/* The chance of a misfit this large if the model is right. */
double ss_misfit_probability(const ss_spectral_fit *fit);

/* The same by the likelihood ratio against a free level in each octave, or eighth of all
 * frequencies, for a fit to the whole periodogram. Beran's test looks at frequencies one by one,
 * and hardly sees a smooth misfit. */
double ss_octave_misfit_probability(const ss_spectral_fit *fit, const double *power, size_t n);

#endif
