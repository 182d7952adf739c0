/* Minima and regressions: GSL's, behind short calls. */
#ifndef SS_CORE_SOLVE_H
#define SS_CORE_SOLVE_H

#include "core/error.h"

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

#endif
