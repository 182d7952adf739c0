/* The energy of each octave of a Daubechies transform, in one pass and O(log n) memory. No
 * coefficient reaches past either end of the series. */
#ifndef SS_EST_PYRAMID_H
#define SS_EST_PYRAMID_H

#include "core/wavelet.h"
#include "est/estimator.h"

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

#endif
