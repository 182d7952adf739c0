/* Minima and regressions: GSL's, behind short calls. */
#pragma once

#include "core/base.h"

enum { SS_MAX_UNKNOWNS = 12, SS_MAX_RESIDUALS = 64 };

typedef double ss_function(double x, void *context);
typedef double ss_vector_function(const double *x, void *context);

/* The least f on [low, high], which may be at either end, to within 1e-7. */
ss_status ss_minimise(ss_function *f, void *context, double low, double high, double *x,
                      ss_error *err);

/* A local minimum of a smooth f of n unknowns, from the starting point in x. */
ss_status ss_minimise_vector(ss_vector_function *f, void *context, size_t n, double *x,
                             ss_error *err);

typedef ss_status ss_residuals(const double *x, void *context, double *residuals, ss_error *err);

/* A local minimum of the sum of `count` squares, where count >= n, from the starting point in x. */
ss_status ss_least_squares(ss_residuals *f, void *context, size_t count, size_t n, double *x,
                           ss_error *err);

/* The n unknowns x with the least |a x - y|^2 + penalty |x|^2, where `a` has `count` rows of n and
 * count >= n. They are 0 if `a` is not finite. */
ss_status ss_ridge_regression(const double *a, const double *y, size_t count, size_t n,
                              double penalty, double *x, ss_error *err);

/* Inverts a symmetric n by n matrix in place; false unless it is positive definite. */
bool ss_invert(double *matrix, size_t n);

typedef struct {
    double intercept, slope;
    double slope_variance, chi_squared; /* if the weights are inverse variances */
} ss_line;

/* Least squares; `weight` may be NULL. */
ss_line ss_fit_line(const double *x, const double *y, const double *weight, size_t n);

/* Polynomial interpolation at the Chebyshev nodes of [-1, 1]. */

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
