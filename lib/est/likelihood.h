/* Fits to a periodogram by Whittle's likelihood. */
#pragma once

#include "est/series.h"
#include "model/process.h"

/* Whittle's likelihood, with the scale profiled out: ln mean(I / f) + mean(ln f).
 *
 * A spectrum is smooth within a narrow band, so the periodogram is reduced once to weights at a
 * few nodes in each band, and a step of the search costs next to nothing. */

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

/* Whittle's likelihood on the lowest m frequencies, for ln f = c + (1 - 2H) ln u + b u^2 with
 * u = j / m. That is Andrews and Sun's local polynomial form, or with b = 0 Robinson's. */

enum { SS_LOCAL_TERMS = 3, SS_MOST_POOLS = 1600 };

/* Neighbouring frequencies, among which the spectrum is as good as flat. */
typedef struct {
    double count, power;
    double term[SS_LOCAL_TERMS]; /* what multiplies c, H - 1/2 and b */
} ss_pooled;

typedef struct {
    ss_pooled item[SS_MOST_POOLS];
    size_t count;
    double used, power; /* the totals */
} ss_pools;

/* Pools the lowest m frequencies. False if those that are not left out are too few, or have no
 * power. */
bool ss_pool(const ss_acyclic *series, size_t m, ss_pools *all);

typedef struct {
    size_t m;
    double hurst, se;
    double drift; /* H over a range four times as wide, less this one, where that was tried */
    double level, bend, bend_se;      /* c and b */
    double influence[SS_LOCAL_TERMS]; /* H's row of the inverse information, for c, H and b */
} ss_local_fit;

/* False if the frequencies cannot be pooled, or the search fails. */
bool ss_fit_locally(const ss_acyclic *series, size_t m, bool with_bend, ss_local_fit *fit);

/* The m that is customary for n samples, n^0.7. */
size_t ss_usual_range(size_t n);

/* The fitted spectrum at frequency j. */
double ss_local_spectrum(const ss_local_fit *fit, double j);

/* To first order, H errs by the sum over j of this times (I / f - 1). */
double ss_local_influence(const ss_local_fit *fit, double j);

/* The fit with a bend over the widest range in which H holds steady, by Lepski's rule. */
bool ss_fit_steady_range(const ss_acyclic *series, ss_local_fit *fit);

/* A power law that stands on a floor of noise (Hurvich, Moulines and Soulier). Noise flattens all
 * but the lowest frequencies, so a fit that has no floor gives too low an H. */

/* The H of the power law in the lowest m frequencies, or NaN if they cannot be pooled. */
ss_status ss_fit_above_noise(const ss_acyclic *series, size_t m, double *hurst, ss_error *err);

/* Each is the root of twice a log-likelihood ratio, and so counts in standard errors. */
typedef struct {
    double above_none;  /* how far the FGN that fits best is from having no variance */
    double below_given; /* how far it falls short of the variance given; negative if it does not */
} ss_faint_fit;

/* Faint FGN can be detected where its H cannot be estimated, so it is sought at a given H, under a
 * floor that short memory may bend. The lowest m frequencies are used, and more if the floor is
 * nearly flat. */
ss_status ss_fit_faint_memory(const ss_acyclic *series, size_t m, double hurst, double variance,
                              ss_faint_fit *fit, ss_error *err);

/* Simple shapes of a whole spectrum: FGN, FGN under noise, and FARIMA of low orders. */

enum { SS_SHAPES = 9 };

typedef struct {
    const char *name;
    bool drifts;      /* it allows for a trend, or for shifts of the mean */
    double hurst, se; /* the error is NaN if H is on a bound */
    double turnovers; /* how often its short memory dies out within the series */
    double longest;   /* in samples: the scale beyond which the drift rules */
    double cost;      /* the deviance, and a price for each unknown */
    double misfit;    /* the chance of so poor a fit if the shape is right */
} ss_shape_fit;

/* Fits the shapes that are worth a try, without a drift and then with one, FGN first. The count is
 * 0 if the series has no power. */
ss_status ss_fit_shapes(const ss_acyclic *series, ss_shape_fit fit[2 * SS_SHAPES], size_t *count,
                        ss_error *err);

/* The standard error of H when the series is not Gaussian.
 *
 * The error of a fit to the periodogram is a sum over time, of the whitened series times a filtered
 * copy of it. Its parts over some stretches of time show its spread. With a skewed marginal each
 * part also follows the level of its stretch, and the level of the whole series is itself off by an
 * amount that long memory makes large. */

/* Whether the marginal is plainly skewed or long-tailed. */
bool ss_is_far_from_gaussian(const double *x, size_t n);

/* Turns the asymptotic error of an estimate from the lowest m frequencies into the real one. */
ss_status ss_widen_error(const ss_acyclic *series, size_t m, unsigned threads, double *se,
                         ss_error *err);

/* The estimate for measured traffic: a fit on a steady range, with such a standard error. */
ss_status ss_fit_robustly(const ss_acyclic *series, unsigned threads, ss_local_fit *fit,
                          ss_error *err);
