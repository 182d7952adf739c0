/* The logscale diagram: how much a series varies at each time scale, and how sure that is. */
#ifndef SS_EST_DIAGRAM_H
#define SS_EST_DIAGRAM_H

#include "est/series.h"

/* More than a series in memory can have. */
enum { SS_MOST_POINTS = 46 };

/* Point i is at the scale of 2^(i + 1) samples. Its height is half of log2 of the variance there,
 * so that a power law is a line with the slope H - 1/2. */
typedef struct {
    size_t count;
    double height[SS_MOST_POINTS];
    double covariance[SS_MOST_POINTS][SS_MOST_POINTS];
    bool spoilt[SS_MOST_POINTS]; /* cycles held most of the variance, or there is none */
} ss_diagram;

/* The diagram of what is held, less its cycles. */
ss_status ss_draw_diagram(ss_series *series, ss_diagram *diagram, ss_error *err);

#endif
