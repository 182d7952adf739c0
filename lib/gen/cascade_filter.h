/* The filters that split each sample of FGN into two. With S = 2^H P for a parent series P,
 * D = g * S + h * W, and the children are (S + D) / 2 and (S - D) / 2. */
#ifndef SS_GEN_CASCADE_FILTER_H
#define SS_GEN_CASCADE_FILTER_H

#include "core/error.h"

enum { SS_MOST_CASCADE_TAPS = 64 };

typedef struct {
    int g_taps, h_taps;
    double g[SS_MOST_CASCADE_TAPS + 1]; /* odd */
    double h[SS_MOST_CASCADE_TAPS + 1]; /* even */
} ss_cascade_filter;

/* The lengths that the generator uses at this H. */
ss_cascade_filter ss_cascade_taps(double hurst);

/* Fills in g and h for the lengths in `filter`. */
ss_status ss_cascade_design(ss_cascade_filter *filter, double hurst, ss_error *err);

#endif
