/* Fitting the kinds of twin, checking them, and choosing one. */
#pragma once

#include "fit/gaussian.h"
#include "twin/sender.h"

/* Finds a brief pulse that comes back after a whole number of samples, as a scheduled job does. */

/* Gives its period, or 0 if the normal scores show none. */
ss_status ss_find_pulse(const double *scores, size_t n, size_t *period, ss_error *err);

/* The shape of a cycle whose period is known. */

/* Sets the profile's values to the mean of x at each time of the cycle. */
void ss_fold(const double *x, size_t n, ss_profile *profile);

/* The covariance of the shapes that the two halves of x give. Noise adds nothing to it. */
double ss_lasting_variance(const double *x, size_t n, const ss_profile *profile);

/* Does as ss_fold() does for a series that was made from the trace, and takes out what chance and
 * incidents put in. A bump that one trace has by chance would otherwise be common to all sources,
 * and would rule their sum. The trace holds two periods or more. */
ss_status ss_fold_without_noise(ss_frames trace, const double *series, ss_profile *profile,
                                ss_error *err);

/* Takes the profile out of x, by division or by subtraction. */
void ss_remove_profile(const ss_profile *profile, bool divide, double *x, size_t n);

/* Finds a cycle in a trace, such as a day or a week. */

typedef struct {
    double period; /* NaN, or the user's, where 0 means none */
    double slot;   /* in seconds, or NaN */
    int sharing;   /* an ss_sharing, or SS_NO_CHOICE for a guess from its length */
    bool typed;    /* the samples are frames of known types */
} ss_cycle_request;

/* Sets all of the profile but its values, from normal scores. Its count is 0 if there is no cycle
 * worth keeping. */
ss_status ss_find_profile(const double *scores, size_t n, ss_cycle_request request,
                          ss_profile *profile, ss_notes *warnings, ss_error *err);

/* A trace that has lost samples shows the shape of its day or week best at its own period. Once
 * that shape has been fitted, this gives it the true period, and warns. The slot may be NaN. */
void ss_keep_calendar(ss_profile *profile, double slot, ss_notes *warnings);

/* Learns from a trace how its blocks divide their work between their halves. */

enum { SS_CURVE_KNOTS = 61 };

/* The normal score of knot i, in a curve of `count` that spans the range of so many values. */
double ss_knot_score(size_t i, size_t count, size_t values);

/* How many blocks of 2^level samples are looked at in a series of n. */
size_t ss_blocks_examined(size_t n, size_t level);

/* Fills in the classes of every split, and the values of every curve, which are the quantiles of
 * the blocks. x is not negative, and has a mean near 1. */
ss_status ss_learn_shares(const double *x, size_t n, ss_splitting *splitting, ss_error *err);

/* Sets a blueprint's curves by simulation. */

/* A long run of a blueprint, always from the same random numbers. */
typedef struct {
    const ss_fit_input *input;
    ss_blueprint *blueprint;
    ss_sender *sender[SS_MOST_FIT_THREADS]; /* each is made when its worker first needs it */
    unsigned threads;
    float *x;
    size_t n, epoch; /* the second is about the length of the trace */
} ss_calibration;

/* It starts zeroed, and is to be released even on failure. The run is so many times `shorter` than
 * the usual one. */
ss_status ss_calibration_init(ss_calibration *calibration, const ss_fit_input *input,
                              ss_blueprint *blueprint, size_t shorter, ss_error *err);
void ss_calibration_release(ss_calibration *calibration);

/* To be called when the blueprint has a new process. */
void ss_calibration_drop_senders(ss_calibration *calibration);

/* Places the knots of a splitting twin's curves, from the top down, so that each level has the
 * quantiles that are their values. */
ss_status ss_calibrate_splits(ss_calibration *calibration, ss_error *err);

/* Sets the curve of scores so that the twin has the model's marginals, and leaves that twin in x,
 * in mean samples of the trace. */
ss_status ss_calibrate_scores(ss_calibration *calibration, ss_error *err);

/* Changes the values of a splitting twin's curves to meet the trace's capacities and burstiness,
 * and leaves the curve of scores calibrated. */
ss_status ss_stretch_splitting(ss_calibration *calibration, ss_error *err);

/* Fits the blueprints that may do better than a model's Gaussian part. */

enum { SS_LEAST_FOR_SPLITTING = 256 };

/* Each blueprint starts zeroed but for a profile that lacks only its values. */

/* `hurst` is that of the scales beyond the trace, and `wander` NaN or the user's. The samples must
 * not be negative. `natural_wander` gets the one that the power law would give. */
ss_status ss_fit_splitting(const ss_fit_input *input, double hurst, double wander,
                           ss_blueprint *blueprint, double *natural_wander, ss_error *err);

/* `adequate` tells whether the process passes the tests that a Gaussian part would have to. */
ss_status ss_fit_gaussian_with_profile(const ss_fit_input *input, ss_candidates wanted,
                                       ss_blueprint *blueprint, bool *adequate, ss_error *err);

/* Checks a blueprint by simulation, on random numbers that it was not tuned with. */

enum { SS_COMPARED_QUANTILES = 13 };

extern const double ss_compared_probability[SS_COMPARED_QUANTILES];

/* Of twins as long as the trace, joined end to end. Work is in mean samples of the trace. */
typedef struct {
    ss_needs needs;
    double least[SS_DEMANDS], most[SS_DEMANDS]; /* the capacities of single twins */
    double quantile[SS_COMPARED_QUANTILES];
    size_t twins;
    double error, sd_error; /* the worst ratio to the trace, either way up, less 1 */
    double peak_error;      /* the same for the peak of a cycle, which many sources in step need */
    double delay_error;     /* and for the delays of any packets */
} ss_trial;

/* A NULL blueprint stands for the model's Gaussian part. */
ss_status ss_try_blueprint(const ss_fit_input *input, const ss_blueprint *blueprint,
                           ss_trial *trial, ss_error *err);

ss_status ss_compared_quantiles(const float *x, size_t n, double *quantile, ss_error *err);

static inline double ss_ratio_error(double a, double b)
{
    return a == b ? 0 : fmin(1e6, fmax(a / b, b / a) - 1);
}

static inline ss_comparison ss_plain_comparison(const char *panel, double x, double trace,
                                                double twin)
{
    return (ss_comparison){.panel = panel,
                           .buffer = NAN,
                           .loss = NAN,
                           .x = x,
                           .trace = trace,
                           .twin = twin,
                           .lo = NAN,
                           .hi = NAN};
}

/* Fits the kinds of twin, checks each against the trace, and keeps the best. */

enum { SS_TWIN_AUTO, SS_TWIN_GAUSSIAN, SS_TWIN_SPLITTING };

typedef struct {
    int kind;
    double wander; /* NaN unless the user gave it */
    ss_cycle_request cycle;
    ss_candidates processes;
    bool gaussian_is_adequate;
} ss_twin_request;

typedef struct {
    ss_twin_fit tried[3];
    size_t count;
    ss_comparison row[SS_COMPARED_QUANTILES + SS_MOST_SCALES + SS_REPORTED_DEMANDS];
    size_t rows;
    double natural_wander; /* what a splitting twin would have if its power law went on */
} ss_twin_findings;

/* Gives the model its errors, and any blueprint. Of the input, only the frames, the scores and
 * the watcher need be set. */
ss_status ss_choose_twin(ss_model *model, ss_fit_input *input, ss_twin_request request,
                         ss_twin_findings *findings, ss_notes *warnings, ss_error *err);
