/* Polynomial interpolation at the Chebyshev nodes of [-1, 1]. */
#ifndef SS_CORE_INTERPOLATE_H
#define SS_CORE_INTERPOLATE_H

enum { SS_MAX_TERMS = 14 };

typedef struct {
    int terms;
    double node[SS_MAX_TERMS];
    double at_node[SS_MAX_TERMS][SS_MAX_TERMS]; /* T_k(node i) */
    double power[SS_MAX_TERMS][SS_MAX_TERMS];   /* the coefficient of t^p in T_k */
} ss_interpolator;

void ss_interpolator_init(ss_interpolator *in, int terms);

/* The coefficients of 1, t, t^2, ... from the values at the nodes. */
void ss_interpolate(const ss_interpolator *in, const double *values, double *coefficients);

/* The adjoint: given sum_j x_j t_j^p for each p, weights with sum_j x_j f(t_j) =
 * sum_i weight_i f(node_i) for every polynomial f of these terms. */
void ss_node_weights(const ss_interpolator *in, const double *moments, double *weights);

#endif
