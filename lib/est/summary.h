/* What a summary holds, for summary.c, moments.c, normality.c and histogram.c. */
#ifndef SS_EST_SUMMARY_H
#define SS_EST_SUMMARY_H

#include "core/memory.h"
#include "core/settings.h"

#include <selfsim/stats.h>

/* Starts zeroed. The mean is offset + excess; m2 to m4 are sums of powers about it. */
typedef struct {
    double n, offset, excess, m2, m3, m4;
    double sum, min, max;
    double last, steps; /* the sum of squared differences of neighbours */
} ss_moments;

void ss_moments_add(ss_moments *m, const double *x, size_t n);

typedef struct {
    ss_list quantiles;
    double confidence, max_samples;
    bool moments;
} ss_summary_settings;

struct ss_summary {
    ss_summary_settings settings;
    bool sorted;
    size_t n, capacity;
    double *x;
    ss_moments moments;
};

/* Puts x in order; fails if there is nothing to sort. */
ss_status ss_summary_sort(ss_summary *s, ss_error *err);

/* Anderson and Darling's statistic of a sorted summary, and the chance of so large a one. */
double ss_anderson_darling(const ss_summary *s, double sd);
double ss_normality_probability(double statistic, double n);

#endif
