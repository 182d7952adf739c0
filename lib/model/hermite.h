/* What shaping does to correlation. If Y = sum a_k He_k(X) / sqrt(k!) for standard normal X, then
 * Cov(Y, Y') = sum_{k>=1} a_k a'_k rho^k. */
#ifndef SS_MODEL_HERMITE_H
#define SS_MODEL_HERMITE_H

#include "core/error.h"

#include <selfsim/dist.h>

enum { SS_HERMITE_TERMS = 64 };

/* a_k for k < SS_HERMITE_TERMS; returns the variance of Y by the same quadrature. */
double ss_hermite_coefficients(const ss_dist *dist, double *a);

/* rho_Y = sum share[k] rho_X^k */
typedef struct {
    double share[SS_HERMITE_TERMS];
} ss_attenuation;

ss_status ss_attenuation_init(ss_attenuation *map, const ss_dist *dist, ss_error *err);

/* Replaces each rho_Y by the rho_X that gives it. */
ss_status ss_attenuation_invert(const ss_attenuation *map, double *acf, size_t n, ss_error *err);

#endif
