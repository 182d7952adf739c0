/* What several estimators share. */
#pragma once

#include "core/wavelet.h"
#include "est/estimator.h"
#include "est/likelihood.h"

/* What the estimators share that regress a statistic of blocks on the block size, in logs. The
 * sizes are 1, 2, 3, 4, 6, 8, 12, ...: two to an octave. */

enum { SS_SCALES = 110, SS_LEAST_BLOCKS = 4 };

/* A method's own struct starts with this one. */
typedef struct {
    double min_scale, max_scale, bootstrap;
} ss_scaling_settings;

// clang-format off
#define SS_SCALING_OPTIONS(least, most) \
    {"min-scale", SS_WHOLE_AT(ss_scaling_settings, min_scale), "[1, 1e18]", NULL, \
     "the smallest block to use; else " least}, \
    {"max-scale", SS_WHOLE_AT(ss_scaling_settings, max_scale), "[2, 1e18]", NULL, \
     "the largest; else " most}, \
    SS_BOOTSTRAP_OPTION(ss_scaling_settings)

#define SS_BY_SCALING(settings, x, y) \
    .settings_size = sizeof(settings), \
    .axes = {.x_label = (x), .y_label = (y), .log_x = true, .log_y = true}, \
    .unit = "block", \
    .start = ss_scaling_start
// clang-format on

typedef struct {
    size_t least_defined;   /* the statistic needs blocks of this size */
    double least, most;     /* the default range, widened for a short series */
    double base, per_slope; /* H = base + per_slope slope */
    /* At size number `index`. Gives 0 if there is no variation above rounding error. */
    double (*statistic)(const ss_job *job, const double *walk, size_t index);
} ss_scaling;

size_t ss_scale(size_t index);

ss_status ss_scaling_start(ss_job *job, ss_error *err);

/* Adds the points and fits the line. A method that is not streaming gets the series' walk. */
ss_status ss_estimate_by_scaling(ss_job *job, const ss_scaling *method, ss_error *err);

/* What the estimators that work on the periodogram share. Frequency j is j / n cycles a sample. */

typedef struct {
    double frequencies, bootstrap;
} ss_spectrum_settings;

// clang-format off
#define SS_FREQUENCIES_OPTION(fallback) \
    {"frequencies", SS_WHOLE_AT(ss_spectrum_settings, frequencies), "[4, 1e14]", NULL, \
     "how many of the lowest to use; else " fallback}

#define SS_BY_SPECTRUM(y) \
    .axes = {.x_label = "frequency (cycles a sample)", .y_label = (y), .log_x = true, .log_y = true}, \
    .unit = "frequency"
// clang-format on

/* For the regressions on the periodogram. */
#define SS_LOW_FREQUENCIES_OPTION SS_FREQUENCIES_OPTION("min(n/20, n^0.75)")
double ss_low_frequencies(const ss_job *job);

/* Gives the periodogram, and reports frequencies 1 to `wanted` as the range, if there are so
 * many. */
ss_status ss_take_frequencies(ss_job *job, double wanted, const double **power, size_t *last,
                              ss_error *err);

/* The end of the box that starts at frequency j, for boxes equally wide on a log scale. */
size_t ss_box_end(size_t j, size_t last);

/* Gives the job a point for the mean of each box, of which those up to frequency m are used. */
ss_status ss_add_boxes(ss_job *job, const ss_acyclic *series, size_t m, ss_error *err);

/* Fits the lowest frequencies, and gives the mean of each box beside the fitted spectrum. */
ss_status ss_estimate_by_likelihood(ss_job *job, ss_spectral_fit *fit, double frequencies,
                                    ss_error *err);

/* What the methods with an asymptotic interval assume, and what to do when it fails. */

/* Widens the job's standard error if the series is far from Gaussian. The estimate rests on the
 * frequencies up to `highest`, in cycles a sample. */
ss_status ss_allow_for_marginal(ss_job *job, double highest, ss_error *err);

/* The H of the FGN that fits the whole spectrum of the start of the series, or NaN if none does. */
ss_status ss_fit_fgn_to_start(const ss_job *job, double *hurst, ss_error *err);

/* For an estimate that takes the lowest m frequencies for a power law: does the same, and warns if
 * the spectrum bends enough to matter. */
ss_status ss_check_power_law(ss_job *job, size_t m, ss_error *err);

/* The energy of each octave of a Daubechies transform, in one pass and O(log n) memory. No
 * coefficient reaches past either end of the series. */

enum { SS_OCTAVES = 60 };

typedef struct {
    double taps, first_octave, last_octave;
} ss_pyramid_settings;

// clang-format off
#define SS_PYRAMID_OPTIONS(first) \
    SS_TAPS_OPTION(ss_pyramid_settings, "6"), \
    {"first-octave", SS_WHOLE_AT(ss_pyramid_settings, first_octave), "[1, 58]", NULL, \
     "the finest octave to use; else " first}, \
    {"last-octave", SS_WHOLE_AT(ss_pyramid_settings, last_octave), "[2, 59]", NULL, \
     "the coarsest; else the last with 4 coefficients"}

#define SS_BY_PYRAMID \
    .settings_size = sizeof(ss_pyramid_settings), \
    .axes = {.x_label = "octave", .y_label = "log2 of the wavelet variance"}, \
    .unit = "octave", \
    .start = ss_pyramid_start, \
    .state_size = sizeof(ss_pyramid), \
    .add = ss_pyramid_add
// clang-format on

typedef struct {
    double energy, count;
    size_t waiting;
    double carried[SS_MAX_TAPS];
} ss_octave;

typedef struct {
    gsl_wavelet wavelet;
    ss_octave octave[SS_OCTAVES + 1]; /* from 1 */
} ss_pyramid;

ss_status ss_pyramid_start(ss_job *job, ss_error *err);
void ss_pyramid_add(void *state, const double *x, size_t n);

/* Gives the job a point for each octave from 1: log2 of the variance, less the bias of a
 * logarithm. Sets the range to the octaves that were asked for, or else all. */
ss_status ss_pyramid_points(ss_job *job, ss_error *err);

/* The variance of an octave's point. */
double ss_octave_variance(const ss_octave *octave);

/* Twice the log-likelihood that the octave's coefficients lose by having this variance. */
double ss_octave_deviance(const ss_octave *octave, double variance);

/* What a Daubechies transform makes of sampled FGN with a variance of 1. */

/* By octave, from 1. */
typedef struct {
    double variance[SS_OCTAVES + 1];
    double redundancy[SS_OCTAVES + 1]; /* the sum of squared correlations within an octave */
} ss_fgn_octaves;

void ss_find_fgn_octaves(const gsl_wavelet *wavelet, double hurst, int octaves,
                         ss_fgn_octaves *fgn);
