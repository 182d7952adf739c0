/* Estimating the Hurst parameter. */
#ifndef SELFSIM_HURST_H
#define SELFSIM_HURST_H

#include <selfsim/base.h>

SS_BEGIN_DECLS

/* An estimate of H, its standard error and a 95% interval; what does not exist is NaN. */
typedef struct {
    double value, se, lo, hi;
    ss_error warning; /* its message is empty unless there is a reason to doubt the estimate */
} ss_hurst;

/* Estimates H from the n samples in x, and stores the result in `hurst`. `method` names an
 * estimator, or is NULL for auto. */
ss_status ss_estimate_hurst(const double *x, size_t n, const char *method, ss_hurst *hurst,
                            ss_error *err);

/* Returns the description of estimator number `index`, or NULL past the last. Number 0 is the
 * default. */
const ss_method *ss_estimator(size_t index);

/* The labels of a plot's axes, and whether each is logarithmic. */
typedef struct {
    const char *x_label, *y_label;
    bool log_x, log_y;
} ss_axes;

/* Returns the axes on which to draw an estimator's points, or NULL if no estimator has that
 * name. */
const ss_axes *ss_estimator_axes(const char *name);

/* A point of an estimator's plot. `fit` is the fitted value at x, and `used` says whether the point
 * took part in the fit. */
typedef struct {
    double x, y, fit;
    double lo, hi; /* an interval for y */
    bool used;
} ss_point;

/* The full result of one estimator: H, its standard error, an interval from lo to hi, and the
 * number of samples. A number that does not exist is NaN. */
typedef struct {
    const char *method;
    double hurst, se, lo, hi;
    uint64_t n;
    double from, to; /* the scales used, counted in `unit` */
    const char *unit;
    const char *details; /* other parameters, given or fitted, as " name=value" */
    const char *warning; /* or NULL */
    const ss_point *points;
    size_t point_count;
    double q; /* the order of the moment, for mfdfa */
} ss_estimate;

/* An analysis feeds one series to one or more estimators. */
typedef struct ss_analysis ss_analysis;

/* Returns the description of the settings that do not belong to any one estimator. */
const ss_method *ss_analysis_method(void);

/* Makes an analysis. `methods` is the name of an estimator, several names between commas, "all", or
 * NULL for the default. Each setting goes to the estimators that use it. Release the analysis with
 * ss_analysis_free(). */
ss_status ss_analysis_new(ss_analysis **analysis, const char *methods, const ss_setting *settings,
                          ss_error *err);

/* Releases an analysis, which may be NULL, and its results. */
void ss_analysis_free(ss_analysis *analysis);

/* Returns the name of the estimator behind estimate number `index`, or NULL past the last. mfdfa
 * gives one estimate for each of its orders q. */
const char *ss_analysis_name(const ss_analysis *analysis, size_t index);

/* Adds the next n samples of the series. The array is not needed afterwards. */
ss_status ss_analysis_add(ss_analysis *analysis, const double *x, size_t n, ss_error *err);

/* Forgets the series, so that the analysis can start on another. */
void ss_analysis_clear(ss_analysis *analysis);

/* Fails, as every estimator would, if the series so far is empty or constant. */
ss_status ss_analysis_check(const ss_analysis *analysis, ss_error *err);

/* Works out estimate number `index` from the series so far. The result belongs to the analysis, and
 * lasts until the next call. SS_BAD_DATA means that this estimator does not apply to the series,
 * and the others still may. */
ss_status ss_analysis_estimate(ss_analysis *analysis, size_t index, const ss_estimate **estimate,
                               ss_error *err);

/* Looks for features of the series, such as a trend or a cycle, that cast doubt on any estimate.
 * ss_analysis_warning() then gives what it found. */
ss_status ss_analysis_diagnose(ss_analysis *analysis, ss_error *err);

/* Returns warning number `index` of that diagnosis, or NULL past the last. The text belongs to the
 * analysis. */
const char *ss_analysis_warning(const ss_analysis *analysis, size_t index);

/* Divides the time scales of the series so far into ranges, each with one power law or none. The
 * analysis must include an estimator that keeps the whole series, such as whittle-robust. */
ss_status ss_analysis_by_scale(ss_analysis *analysis, ss_error *err);

/* Returns range number `index` of those, from the finest on, or NULL past the last. Its scales are
 * in samples, or in seconds if the analysis has the setting `slot`. Its points are its part of the
 * logscale diagram. A range with no power law has an H of NaN, and a warning if cycles spoil it.
 * The result belongs to the analysis. */
const ss_estimate *ss_analysis_range(const ss_analysis *analysis, size_t index);

/* Answers to "is this long memory?". */
typedef enum {
    SS_UNDECIDED,
    SS_LONG_MEMORY,
    SS_SHORT_MEMORY,
    SS_SHIFTS,     /* the mean steps between levels, which passes for long memory */
    SS_CUMULATIVE, /* the series is a running sum */
} ss_answer;

/* An answer and the reasons for it. */
typedef struct {
    ss_answer answer;
    const char *name;            /* such as "long-memory" */
    const char *const *evidence; /* whole sentences, ending with NULL */
} ss_verdict;

/* Judges whether the series so far has long memory. The analysis must include an estimator that
 * keeps the whole series, such as whittle-robust. The verdict belongs to the analysis, and lasts
 * until the next call. */
ss_status ss_analysis_verdict(ss_analysis *analysis, const ss_verdict **verdict, ss_error *err);

/* A function of yours that fills x with n samples of FGN. It must use the same random numbers for a
 * replication whatever the Hurst parameter is. */
typedef ss_status ss_fgn_source(void *context, double hurst, uint32_t replication, double *x,
                                size_t n, ss_error *err);

/* Gives the analysis the source of FGN that the setting `bootstrap` needs. `context` is passed to
 * it on each call. */
void ss_analysis_set_source(ss_analysis *analysis, ss_fgn_source *source, void *context);

SS_END_DECLS
#endif
