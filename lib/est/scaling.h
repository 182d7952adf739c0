/* What the estimators share that regress a statistic of blocks on the block size, in logs. The
 * sizes are 1, 2, 3, 4, 6, 8, 12, ...: two to an octave. */
#ifndef SS_EST_SCALING_H
#define SS_EST_SCALING_H

#include "est/estimator.h"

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

#endif
