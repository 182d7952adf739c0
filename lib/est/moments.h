/* Central moments of a stream, merged a chunk at a time (Chan, Golub and LeVeque; Pebay). */
#ifndef SS_EST_MOMENTS_H
#define SS_EST_MOMENTS_H

#include <stddef.h>

/* Starts zeroed. The mean is offset + excess; m2 to m4 are sums of powers about it. */
typedef struct {
    double n, offset, excess, m2, m3, m4;
    double sum, min, max;
    double last, steps; /* the sum of squared differences of neighbours */
} ss_moments;

void ss_moments_add(ss_moments *m, const double *x, size_t n);

#endif
