/* What the estimators that work on the periodogram share. Frequency j is j / n cycles a sample. */
#ifndef SS_EST_SPECTRUM_H
#define SS_EST_SPECTRUM_H

#include "est/estimator.h"
#include "est/likelihood.h"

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

#endif
