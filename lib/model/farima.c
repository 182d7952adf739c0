#include "model/process.h"

#include "core/host.h"

#include <gsl/gsl_poly.h>

#define LARGEST_POLE (1 - 1e-6)

static ss_status largest_pole(const ss_farima *model, double *modulus, ss_error *err)
{
    SS_QUIET_GSL;
    size_t p = model->p;
    double polynomial[SS_MAX_ORDER + 1], roots[2 * SS_MAX_ORDER];
    for (size_t i = 0; i < p; i++)
        polynomial[i] = -model->ar[p - 1 - i];
    polynomial[p] = 1;
    gsl_poly_complex_workspace *work = gsl_poly_complex_workspace_alloc(p + 1);
    if (!work)
        return SS_FAIL(err, SS_NO_MEMORY, "not enough memory for the AR roots");
    int failed = gsl_poly_complex_solve(polynomial, p + 1, work, roots);
    gsl_poly_complex_workspace_free(work);
    if (failed)
        return SS_FAIL(err, SS_INVALID, "the roots of the AR part cannot be found");
    *modulus = 0;
    for (size_t i = 0; i < p; i++)
        *modulus = fmax(*modulus, hypot(roots[2 * i], roots[2 * i + 1]));
    return SS_OK;
}

ss_status ss_farima_memory(const ss_farima *model, size_t *lags, ss_error *err)
{
    double pole = 0;
    if (model->p > 0)
        SS_TRY(largest_pole(model, &pole, err));
    if (!(pole <= LARGEST_POLE))
        return SS_FAIL(err, SS_INVALID,
                       "the AR part is unstable: it has a pole of modulus %.8g, and all must be "
                       "at most %g",
                       pole, LARGEST_POLE);
    /* e^-40 is below rounding; the rest allows for repeated poles. */
    *lags = pole > 0 ? (size_t)((40 + 4 * (double)model->p) / -log(pole)) + model->p : 0;
    return SS_OK;
}

/* y[t] = x[t] + sum ma x[t-i] + sum ar y[t-i] in place, where t runs in the direction of `step`. */
static void filter(const ss_farima *model, double *x, size_t n, ptrdiff_t step)
{
    for (size_t t = n; t-- > 0;)
        for (size_t i = 1; i <= ss_min(model->q, t); i++)
            x[(ptrdiff_t)t * step] += model->ma[i - 1] * x[(ptrdiff_t)(t - i) * step];
    double y = x[0]; /* the latest, which each next one waits for */
    for (size_t t = 1; t < n && model->p > 0; t++) {
        y = x[(ptrdiff_t)t * step] + model->ar[0] * y;
        for (size_t i = 2; i <= ss_min(model->p, t); i++)
            y += model->ar[i - 1] * x[(ptrdiff_t)(t - i) * step];
        x[(ptrdiff_t)t * step] = y;
    }
}

static void fractional_acf(double d, double *acf, size_t n)
{
    acf[0] = 1;
    for (size_t k = 1; k < n; k++)
        acf[k] = acf[k - 1] + acf[k - 1] * ((2 * d - 1) / ((double)k - d));
}

/* The ARMA filter, run both ways over FARIMA(0, d, 0)'s autocorrelation. */
ss_status ss_farima_acf(const ss_farima *model, double *acf, size_t n, ss_error *err)
{
    if (model->p + model->q == 0) {
        fractional_acf(model->d, acf, n);
        return SS_OK;
    }
    size_t margin;
    SS_TRY(ss_farima_memory(model, &margin, err));
    margin += model->q;
    size_t total = n + 2 * margin;
    SS_SCRATCH(double, lags, total, err);
    fractional_acf(model->d, lags + margin, n + margin);
    for (size_t k = 1; k <= margin; k++)
        lags[margin - k] = lags[margin + k];
    filter(model, lags, total, 1);
    filter(model, lags + total - 1, total, -1);
    if (!(lags[margin] > 0 && isfinite(lags[margin])))
        return SS_FAIL(err, SS_INVALID, "the AR or MA coefficients are too large");
    for (size_t k = 0; k < n; k++)
        acf[k] = lags[margin + k] / lags[margin];
    return SS_OK;
}

/* |1 + sign sum c[i-1] z^i|^2 on the unit circle */
static double squared_modulus(const double *c, size_t n, double sign, double cosine, double sine)
{
    double re = 0, im = 0;
    for (size_t i = n; i-- > 0;) {
        double sum = re + sign * c[i];
        re = sum * cosine - im * sine;
        im = sum * sine + im * cosine;
    }
    return (1 + re) * (1 + re) + im * im;
}

double ss_arma_gain(const ss_farima *model, double cosine, double sine)
{
    return squared_modulus(model->ma, model->q, 1, cosine, sine) /
           squared_modulus(model->ar, model->p, -1, cosine, sine);
}
