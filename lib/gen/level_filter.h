/* The filters that split one level of the tree, for any correlation. With S the sum of two children
 * and D their difference, D = g * S + h * W for white noise W. */
#ifndef SS_GEN_LEVEL_FILTER_H
#define SS_GEN_LEVEL_FILTER_H

#include "core/error.h"

enum {
    SS_MOST_ODD_TAPS = 256,
    SS_MOST_EVEN_TAPS = 64,
    SS_SPARE_LAGS = 32,
    SS_MOST_LAGS = 2 * SS_MOST_ODD_TAPS + SS_SPARE_LAGS
};

typedef struct {
    int g_taps, h_taps;
    double g[SS_MOST_ODD_TAPS + 1];  /* odd */
    double h[SS_MOST_EVEN_TAPS + 1]; /* even */
    /* If the parents' covariance is exact, these are the errors in Cov(D[k], S[0]) and Cov(D[k],
     * D[0]), and the largest in any covariance of the children. */
    double cross_error[SS_MOST_LAGS + 1], difference_error[SS_MOST_LAGS + 1];
    double error;
} ss_level_filter;

/* The errors are known out to this lag; they only fall further on. */
static inline int ss_lags_checked(int taps)
{
    return 2 * taps + SS_SPARE_LAGS;
}

/* The lags of the children's correlation that a design with this many taps needs. */
size_t ss_lags_for_taps(int taps);

/* Designs the shortest filters, from `least` taps up to `most`, whose error is within the
 * tolerance; failing that, the longest. The error is infinite if there are none. */
ss_status ss_design_level(const double *acf, int least, int most, double tolerance,
                          ss_level_filter *filter, ss_error *err);

#endif
