/* Autocovariance, summary statistics and aggregation. */
#ifndef SELFSIM_STATS_H
#define SELFSIM_STATS_H

#include <selfsim/base.h>

SS_BEGIN_DECLS

/* Finds the autocovariance of a series, in memory that depends on the last lag only. */
typedef struct ss_correlator ss_correlator;

/* Makes a correlator for the lags from 0 to `last_lag`. The caller frees it. */
ss_status ss_correlator_new(ss_correlator **correlator, size_t last_lag, ss_error *err);

/* Frees a correlator, which may be NULL. */
void ss_correlator_free(ss_correlator *correlator);

/* Adds the next n samples of the series. */
void ss_correlator_add(ss_correlator *correlator, const double *x, size_t n);

/* Ends the series. The covariances, about the sample mean and divided by n, are those from lag 0
 * that the series is long enough for. They last as long as the correlator. */
ss_status ss_correlator_finish(ss_correlator *correlator, const double **covariance, size_t *lags,
                               ss_error *err);

/* Collects samples, and gives their moments, quantiles and distribution. */
typedef struct ss_summary ss_summary;

/* Describes the settings that a summary takes. The library owns the result. */
const ss_method *ss_summary_method(void);

/* Makes an empty summary, which the caller frees. It keeps a copy of every sample unless it has the
 * setting `moments`. */
ss_status ss_summary_new(ss_summary **summary, const ss_setting *settings, ss_error *err);

/* Frees a summary, which may be NULL. */
void ss_summary_free(ss_summary *summary);

/* Adds n samples. */
ss_status ss_summary_add(ss_summary *summary, const double *x, size_t n, ss_error *err);

/* lo and hi bound an interval for the mean, and the kurtosis is 0 for a normal sample. What does
 * not exist is NaN. */
typedef struct {
    double n, mean, se, lo, hi;
    double variance, skewness, kurtosis;
    double sum, min, max;
} ss_sample_moments;

/* Fills in the moments of the samples so far, with Student's interval. Fails if there are none. */
ss_status ss_summary_moments(const ss_summary *summary, ss_sample_moments *moments, ss_error *err);

/* Replaces Student's interval in `moments` by one that stays between `least` and `most`, such as 0
 * and 1 for a loss ratio. Either bound may be infinite. If every sample lies on one bound, lo and
 * hi become NaN. Fails if a sample lies outside the bounds. */
ss_status ss_bound_interval(ss_sample_moments *moments, double least, double most, ss_error *err);

/* Returns whether the samples are too lopsided, for their number, to give a sound interval. */
bool ss_is_too_skewed(const ss_sample_moments *moments);

/* The value is NaN where the statistic does not exist. */
typedef struct {
    char name[SS_NUMBER_SIZE];
    double value;
} ss_statistic;

/* Gives every statistic by name, in an array that the caller releases with free(). */
ss_status ss_summary_statistics(ss_summary *summary, ss_statistic **statistics, size_t *count,
                                ss_error *err);

/* Holds from <= x < to; the last bin also holds its upper edge. */
typedef struct {
    double from, to, count, density;
} ss_bin;

/* Gives `*count` bins, or chooses their number if that is 0. The caller frees the array. */
ss_status ss_summary_histogram(ss_summary *summary, ss_bin **bins, size_t *count, ss_error *err);

typedef struct {
    double x, above; /* the share of the samples that are larger than x */
} ss_tail_point;

/* Gives a few hundred points of the complementary distribution function, which leave out nothing
 * that a plot would show. The caller frees the array. */
ss_status ss_summary_ccdf(ss_summary *summary, ss_tail_point **points, size_t *count,
                          ss_error *err);

/* Returns whether the samples are correlated. The mean's error then allows for long memory, or is
 * NaN if the series is too short for that. */
bool ss_summary_is_correlated(const ss_summary *summary);

/* Start with `size` set and the rest zero. */
typedef struct {
    uint64_t size;
    bool average;
    uint64_t waiting;
    double sum;
} ss_grouping;

/* Replaces the samples by the sums or means of whole groups; returns how many there are. */
size_t ss_aggregate(ss_grouping *grouping, double *x, size_t n);

SS_END_DECLS
#endif
