/* Autocovariance, summary statistics and aggregation. */
#ifndef SELFSIM_STATS_H
#define SELFSIM_STATS_H

#include <selfsim/base.h>

SS_BEGIN_DECLS

/* Its memory depends on the last lag only. */
typedef struct ss_correlator ss_correlator;

ss_status ss_correlator_new(ss_correlator **correlator, size_t last_lag, ss_error *err);
void ss_correlator_free(ss_correlator *correlator);
void ss_correlator_add(ss_correlator *correlator, const double *x, size_t n);

/* Ends the series. The covariances, about the sample mean and divided by n, are those from lag 0
 * that the series is long enough for. They last as long as the correlator. */
ss_status ss_correlator_finish(ss_correlator *correlator, const double **covariance, size_t *lags,
                               ss_error *err);

typedef struct ss_summary ss_summary;

const ss_method *ss_summary_method(void);
ss_status ss_summary_new(ss_summary **summary, const ss_setting *settings, ss_error *err);
void ss_summary_free(ss_summary *summary);
ss_status ss_summary_add(ss_summary *summary, const double *x, size_t n, ss_error *err);

/* lo and hi bound an interval for the mean, and the kurtosis is 0 for a normal sample. What does
 * not exist is NaN. */
typedef struct {
    double n, mean, se, lo, hi;
    double variance, skewness, kurtosis;
    double sum, min, max;
} ss_sample_moments;

ss_status ss_summary_moments(const ss_summary *summary, ss_sample_moments *moments, ss_error *err);

/* NaN where the statistic does not exist. */
typedef struct {
    char name[SS_NUMBER_SIZE];
    double value;
} ss_statistic;

/* These three give arrays that are released with free(). */
ss_status ss_summary_statistics(ss_summary *summary, ss_statistic **statistics, size_t *count,
                                ss_error *err);

/* Holds from <= x < to; the last bin also holds its upper edge. */
typedef struct {
    double from, to, count, density;
} ss_bin;

/* If `*count` is 0, the number of bins is chosen. */
ss_status ss_summary_histogram(ss_summary *summary, ss_bin **bins, size_t *count, ss_error *err);

typedef struct {
    double x, above; /* the share of the samples that are larger than x */
} ss_tail_point;

/* A few hundred points, which leave out nothing that a plot would show. */
ss_status ss_summary_ccdf(ss_summary *summary, ss_tail_point **points, size_t *count,
                          ss_error *err);

/* Whether neighbouring samples are correlated, so that the interval for the mean is wrong. */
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
