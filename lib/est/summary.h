#ifndef SS_EST_SUMMARY_H
#define SS_EST_SUMMARY_H

#include "core/memory.h"
#include "est/moments.h"

#include <selfsim/stats.h>

struct ss_summary {
    bool streaming, sorted;
    double confidence, *probabilities;
    size_t quantiles, limit, n, capacity;
    double *x;
    ss_moments moments;
};

/* Puts x in order; fails if there is nothing to sort. */
ss_status ss_summary_sort(ss_summary *s, ss_error *err);

#endif
