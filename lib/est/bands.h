/* A periodogram as a quadrature rule: sum_j I_j g(w_j) = sum_i power_i g(w_i) for smooth g. */
#ifndef SS_EST_BANDS_H
#define SS_EST_BANDS_H

#include "core/error.h"

typedef struct {
    double w, cosine, sine;
    double log_w, log_chord;     /* the chord is 2 sin(w/2) */
    double count, power, square; /* the weights that stand for 1, I and I^2 */
} ss_node;

ss_node ss_node_at(double w, double count, double power, double square);

typedef struct {
    ss_node *node;
    size_t nodes, capacity;
} ss_bands;

/* Reduces power[1..last], the periodogram of n samples. `fine` is for a g with sharp peaks. The
 * nodes are released with free(). */
ss_status ss_bands_init(ss_bands *bands, const double *power, size_t n, size_t last, bool fine,
                        ss_error *err);

#endif
