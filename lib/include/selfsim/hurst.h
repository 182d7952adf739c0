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

/* Estimates H of the n samples in x. `method` names an estimator, or is NULL for whittle. */
ss_status ss_estimate_hurst(const double *x, size_t n, const char *method, ss_hurst *hurst,
                            ss_error *err);

/* The estimators in turn, the default first; NULL past the end. */
const ss_method *ss_estimator(size_t index);

typedef struct {
    const char *x_label, *y_label;
    bool log_x, log_y;
} ss_axes;

/* How to draw an estimator's points; NULL if there is none of that name. */
const ss_axes *ss_estimator_axes(const char *name);

typedef struct {
    double x, y, fit;
    double lo, hi; /* an interval for y */
    bool used;
} ss_point;

/* What does not exist is NaN. Later versions may add members at the end. */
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

/* One or more estimators, fed the same series. */
typedef struct ss_analysis ss_analysis;

/* The settings that do not belong to any one estimator. */
const ss_method *ss_analysis_method(void);

/* `methods` is a name, a comma list or "all". Each setting goes to those that use it. */
ss_status ss_analysis_new(ss_analysis **analysis, const char *methods, const ss_setting *settings,
                          ss_error *err);
void ss_analysis_free(ss_analysis *analysis);

/* The name of each chosen estimator, which for mfdfa comes once for each q; NULL past the end. */
const char *ss_analysis_name(const ss_analysis *analysis, size_t index);

ss_status ss_analysis_add(ss_analysis *analysis, const double *x, size_t n, ss_error *err);

/* Forgets the series, to start on another. */
void ss_analysis_clear(ss_analysis *analysis);

/* Fails, as every estimator would, if the series so far is empty or constant. */
ss_status ss_analysis_check(const ss_analysis *analysis, ss_error *err);

/* The estimate lasts until the next call. SS_BAD_DATA says why this method does not apply. */
ss_status ss_analysis_estimate(ss_analysis *analysis, size_t index, const ss_estimate **estimate,
                               ss_error *err);

/* Looks for what in the series casts doubt on any estimate. The warnings end with NULL. */
ss_status ss_analysis_diagnose(ss_analysis *analysis, ss_error *err);
const char *ss_analysis_warning(const ss_analysis *analysis, size_t index);

/* Answers to "is this long memory?". Later versions may add some at the end. */
typedef enum {
    SS_UNDECIDED,
    SS_LONG_MEMORY,
    SS_SHORT_MEMORY,
    SS_SHIFTS,     /* the mean steps between levels, which passes for long memory */
    SS_CUMULATIVE, /* the series is a running sum */
} ss_answer;

/* Later versions may add members at the end. */
typedef struct {
    ss_answer answer;
    const char *name;            /* such as "long-memory" */
    const char *const *evidence; /* whole sentences, ending with NULL */
} ss_verdict;

/* Judges the series so far, which must be held whole, as it is for the method whittle-robust. The
 * verdict lasts until the next call. */
ss_status ss_analysis_verdict(ss_analysis *analysis, const ss_verdict **verdict, ss_error *err);

/* Fills x with FGN. The same replication must use the same random numbers at every H. */
typedef ss_status ss_fgn_source(void *context, double hurst, uint32_t replication, double *x,
                                size_t n, ss_error *err);

/* Needed for the setting `bootstrap`. */
void ss_analysis_set_source(ss_analysis *analysis, ss_fgn_source *source, void *context);

SS_END_DECLS
#endif
