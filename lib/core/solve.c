#include "core/solve.h"

#include "core/host.h"

#include <gsl/gsl_fit.h>
#include <gsl/gsl_linalg.h>
#include <gsl/gsl_min.h>
#include <gsl/gsl_multifit.h>
#include <gsl/gsl_multifit_nlinear.h>
#include <gsl/gsl_multimin.h>

enum { GRID = 6, MAX_STEPS = 400 };

#define TOLERANCE 1e-7
#define GRADIENT_STEP 1e-5

static ss_status no_memory(ss_error *err)
{
    return SS_FAIL(err, SS_NO_MEMORY, "not enough memory for a minimiser");
}

/* Brent's method needs a point below both ends. A coarse grid finds one, with points just inside
 * the ends to tell a minimum on the bound from one near it. */
ss_status ss_minimise(ss_function *f, void *context, double low, double high, double *x,
                      ss_error *err)
{
    SS_QUIET_GSL;
    double at[GRID + 3] = {low, low + 100 * TOLERANCE}, value[GRID + 3];
    for (int i = 1; i < GRID; i++)
        at[i + 1] = low + (high - low) * i / GRID;
    at[GRID + 1] = high - 100 * TOLERANCE;
    at[GRID + 2] = high;
    int best = 0;
    for (int i = 0; i < GRID + 3; i++) {
        value[i] = f(at[i], context);
        if (!isfinite(value[i]))
            return SS_FAIL(err, SS_BAD_DATA, "the values are too large or too small to fit");
        best = value[i] < value[best] ? i : best;
    }
    *x = at[best];
    if (best == 0 || best == GRID + 2)
        return SS_OK;

    gsl_min_fminimizer *brent = gsl_min_fminimizer_alloc(gsl_min_fminimizer_brent);
    if (!brent)
        return no_memory(err);
    gsl_function function = {f, context};
    int failed =
        gsl_min_fminimizer_set_with_values(brent, &function, at[best], value[best], at[best - 1],
                                           value[best - 1], at[best + 1], value[best + 1]);
    for (int step = 0; !failed && step < MAX_STEPS; step++) {
        failed = gsl_min_fminimizer_iterate(brent);
        *x = gsl_min_fminimizer_x_minimum(brent);
        if (gsl_min_fminimizer_x_upper(brent) - gsl_min_fminimizer_x_lower(brent) < TOLERANCE)
            break;
    }
    gsl_min_fminimizer_free(brent);
    return SS_OK;
}

typedef struct {
    ss_vector_function *f;
    void *context;
} objective;

static double value_at(const gsl_vector *x, void *argument)
{
    const objective *o = argument;
    return o->f(x->data, o->context);
}

static void gradient_at(const gsl_vector *x, void *argument, gsl_vector *gradient)
{
    SS_QUIET_GSL;
    const objective *o = argument;
    double moved[SS_MAX_UNKNOWNS];
    for (size_t i = 0; i < x->size; i++) {
        memcpy(moved, x->data, x->size * sizeof *moved);
        moved[i] += GRADIENT_STEP;
        double above = o->f(moved, o->context);
        moved[i] -= 2 * GRADIENT_STEP;
        gsl_vector_set(gradient, i, (above - o->f(moved, o->context)) / (2 * GRADIENT_STEP));
    }
}

static void both_at(const gsl_vector *x, void *argument, double *value, gsl_vector *gradient)
{
    *value = value_at(x, argument);
    gradient_at(x, argument, gradient);
}

ss_status ss_minimise_vector(ss_vector_function *f, void *context, size_t n, double *x,
                             ss_error *err)
{
    SS_QUIET_GSL;
    gsl_multimin_fdfminimizer *bfgs =
        gsl_multimin_fdfminimizer_alloc(gsl_multimin_fdfminimizer_vector_bfgs2, n);
    if (!bfgs)
        return no_memory(err);
    objective o = {f, context};
    gsl_multimin_function_fdf function = {value_at, gradient_at, both_at, n, &o};
    gsl_vector_view point = gsl_vector_view_array(x, n);
    double least = f(x, context);
    int failed = gsl_multimin_fdfminimizer_set(bfgs, &function, &point.vector, 0.1, 0.1);
    for (int step = 0; !failed && step < MAX_STEPS; step++) {
        failed = gsl_multimin_fdfminimizer_iterate(bfgs);
        if (!(gsl_multimin_fdfminimizer_minimum(bfgs) < least))
            break;
        least = gsl_multimin_fdfminimizer_minimum(bfgs);
        gsl_vector_memcpy(&point.vector, gsl_multimin_fdfminimizer_x(bfgs));
        if (gsl_multimin_test_gradient(gsl_multimin_fdfminimizer_gradient(bfgs), TOLERANCE) == 0)
            break;
    }
    gsl_multimin_fdfminimizer_free(bfgs);
    return SS_OK;
}

typedef struct {
    ss_residuals *f;
    void *context;
    ss_error *err;
    ss_status status;
} squares;

static int residuals_at(const gsl_vector *x, void *argument, gsl_vector *out)
{
    SS_QUIET_GSL;
    squares *s = argument;
    double residuals[SS_MAX_RESIDUALS];
    if (s->status == SS_OK)
        s->status = s->f(x->data, s->context, residuals, s->err);
    if (s->status != SS_OK)
        return GSL_EFAILED;
    gsl_vector_view view = gsl_vector_view_array(residuals, out->size);
    return gsl_vector_memcpy(out, &view.vector);
}

/* Levenberg and Marquardt's method, to a loose tolerance: each step may be dear. */
ss_status ss_least_squares(ss_residuals *f, void *context, size_t count, size_t n, double *x,
                           ss_error *err)
{
    SS_QUIET_GSL;
    gsl_multifit_nlinear_parameters how = gsl_multifit_nlinear_default_parameters();
    how.scale = gsl_multifit_nlinear_scale_levenberg;
    how.h_df = GRADIENT_STEP;
    gsl_multifit_nlinear_workspace *work =
        gsl_multifit_nlinear_alloc(gsl_multifit_nlinear_trust, &how, count, n);
    if (!work)
        return no_memory(err);
    squares s = {f, context, err, SS_OK};
    gsl_multifit_nlinear_fdf function = {.f = residuals_at, .n = count, .p = n, .params = &s};
    gsl_vector_view point = gsl_vector_view_array(x, n);
    int reason;
    if (gsl_multifit_nlinear_init(&point.vector, &function, work) == GSL_SUCCESS) {
        gsl_multifit_nlinear_driver(30, 1e-3, 1e-3, 0, NULL, NULL, &reason, work);
        gsl_vector_memcpy(&point.vector, gsl_multifit_nlinear_position(work));
    }
    gsl_multifit_nlinear_free(work);
    return s.status;
}

ss_status ss_ridge_regression(const double *a, const double *y, size_t count, size_t n,
                              double penalty, double *x, ss_error *err)
{
    SS_QUIET_GSL;
    gsl_multifit_linear_workspace *work = gsl_multifit_linear_alloc(count, n);
    if (!work)
        return no_memory(err);
    gsl_matrix_const_view matrix = gsl_matrix_const_view_array(a, count, n);
    gsl_vector_const_view data = gsl_vector_const_view_array(y, count);
    gsl_vector_view fit = gsl_vector_view_array(x, n);
    double residual, length;
    if (gsl_multifit_linear_svd(&matrix.matrix, work) ||
        gsl_multifit_linear_solve(sqrt(penalty), &matrix.matrix, &data.vector, &fit.vector,
                                  &residual, &length, work) ||
        !isfinite(length))
        gsl_vector_set_zero(&fit.vector);
    gsl_multifit_linear_free(work);
    return SS_OK;
}

bool ss_invert(double *matrix, size_t n)
{
    SS_QUIET_GSL;
    gsl_matrix_view m = gsl_matrix_view_array(matrix, n, n);
    return gsl_linalg_cholesky_decomp1(&m.matrix) == 0 &&
           gsl_linalg_cholesky_invert(&m.matrix) == 0;
}

ss_line ss_fit_line(const double *x, const double *y, const double *weight, size_t n)
{
    ss_line line;
    double intercept_variance, covariance;
    if (weight)
        gsl_fit_wlinear(x, 1, weight, 1, y, 1, n, &line.intercept, &line.slope, &intercept_variance,
                        &covariance, &line.slope_variance, &line.chi_squared);
    else
        gsl_fit_linear(x, 1, y, 1, n, &line.intercept, &line.slope, &intercept_variance,
                       &covariance, &line.slope_variance, &line.chi_squared);
    return line;
}

void ss_interpolator_init(ss_interpolator *in, int terms)
{
    *in = (ss_interpolator){.terms = terms, .power = {{1}, {0, 1}}};
    for (int i = 0; i < terms; i++) {
        double angle = M_PI * (terms - i - 0.5) / terms;
        in->node[i] = cos(angle);
        for (int k = 0; k < terms; k++)
            in->at_node[k][i] = cos(k * angle);
    }
    for (int k = 2; k < terms; k++)
        for (int p = 0; p <= k; p++)
            in->power[k][p] = (p ? 2 * in->power[k - 1][p - 1] : 0) - in->power[k - 2][p];
}

void ss_interpolate(const ss_interpolator *in, const double *values, double *coefficients)
{
    /* Taking out a middle value first makes a constant come out exactly. */
    double base = values[in->terms / 2];
    for (int p = 0; p < in->terms; p++)
        coefficients[p] = 0;
    for (int k = in->terms - 1; k >= 0; k--) {
        double chebyshev = 0;
        for (int i = 0; i < in->terms; i++)
            chebyshev += (values[i] - base) * in->at_node[k][i];
        chebyshev *= (k ? 2.0 : 1.0) / in->terms;
        for (int p = 0; p <= k; p++)
            coefficients[p] += chebyshev * in->power[k][p];
    }
    coefficients[0] += base;
}

void ss_node_weights(const ss_interpolator *in, const double *moments, double *weights)
{
    for (int i = 0; i < in->terms; i++)
        weights[i] = 0;
    for (int k = 0; k < in->terms; k++) {
        double chebyshev = 0;
        for (int p = 0; p <= k; p++)
            chebyshev += in->power[k][p] * moments[p];
        chebyshev *= (k ? 2.0 : 1.0) / in->terms;
        for (int i = 0; i < in->terms; i++)
            weights[i] += chebyshev * in->at_node[k][i];
    }
}
