#ifndef SS_EST_SUMMARY_H
#define SS_EST_SUMMARY_H

#include "core/memory.h"
#include "core/settings.h"
#include "est/moments.h"

#include <selfsim/stats.h>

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

#endif
