/* How an estimator of H is defined. Each is one file here and a line in list.h. */
#pragma once

#include "core/settings.h"
#include "est/series.h"

#include <selfsim/hurst.h>

/* Searches for H stop here. */
#define SS_LOWEST_H 1e-4
#define SS_HIGHEST_H (1 - 1e-4)

typedef struct ss_job ss_job;

typedef struct {
    ss_method about;
    size_t settings_size;
    ss_axes axes;
    const char *unit;
    bool needs_counts; /* means nothing for a series with negative values */
    bool ignores_cycles;
    bool needs_no_warnings; /* it deals with all that ss_find_doubts() finds */

    /* Optional: checks the parameters together, and prepares the zeroed state. */
    ss_status (*start)(ss_job *job, ss_error *err);
    /* A streaming method keeps what it needs of each SS_SERIES_CHUNK or fewer samples in its
     * state. The others find the whole series in the job. */
    size_t state_size;
    void (*add)(void *state, const double *x, size_t n);
    /* Sets H, the range, the points and, where theory gives one, the standard error. It may set
     * ends for the interval to reach at least, and an H of NaN if a warning says why. */
    ss_status (*estimate)(ss_job *job, ss_error *err);
} ss_estimator_type;

struct ss_job {
    const ss_estimator_type *type;
    const void *settings; /* the method's own struct */
    void *state;          /* followed by a copy of it as it started */
    ss_series *series;
    double q;    /* the order of the moment, for a method that takes a list of them; else NaN */
    double z;    /* an interval is this many standard errors each way */
    double slot; /* in seconds, or NaN */

    ss_estimate result;
    ss_point *points;
    size_t point_capacity;
    char details[256];
    ss_error warning;
};

// clang-format off
#define SS_BOOTSTRAP_OPTION(type) \
    {"bootstrap", SS_WHOLE_AT(type, bootstrap), "[3, 1e6]", NULL, \
     "find an interval from this many simulations"}
// clang-format on

/* The job's type, settings, series, q and z must be set. */
ss_status ss_job_start(ss_job *job, ss_error *err);
void ss_job_restart(ss_job *job);
void ss_job_release(ss_job *job);
ss_status ss_job_run(ss_job *job, ss_error *err);

/* Adds samples to the one series of `count` jobs, and to those of them that stream. */
ss_status ss_feed_jobs(ss_job *jobs, size_t count, const double *x, size_t n, ss_error *err);

/* Sets the interval of a job that has run, by simulation. */
ss_status ss_job_bootstrap(ss_job *job, size_t replications, double confidence,
                           ss_fgn_source *source, void *context, ss_error *err);

/* For the methods. */
ss_status ss_job_add_point(ss_job *job, double x, double y, bool used, ss_error *err);

/* A setting's value, or `fallback` if it has none. */
static inline double ss_value_or(double value, double fallback)
{
    return isnan(value) ? fallback : value;
}

/* Fails unless the lower of two settings lies below the upper. */
ss_status ss_check_order(const char *lower_name, double lower, const char *upper_name, double upper,
                         ss_error *err);

#define SS_TOO_SHORT(job, err, need)                                                               \
    SS_FAIL(err, SS_BAD_DATA, "%.0f samples are too few: " need, (double)(job)->series->n)

enum { SS_MOST_ESTIMATORS = 32 };

#define ESTIMATOR(name) extern const ss_estimator_type ss_##name##_estimator;
#include "est/list.h"
#undef ESTIMATOR
