#include "est/likelihood.h"

#include "core/fft.h"
#include "core/solve.h"

#include <gsl/gsl_statistics_double.h>

enum { STRETCHES = 32, MOMENT_SAMPLE = 1 << 15 };

/* A marginal is far from Gaussian if its skewness or its kurtosis is above these by SHAPE_SCORE
 * standard errors. Those errors are for independent samples, and the margins allow for memory. */
#define SKEWNESS_MARGIN 0.2
#define KURTOSIS_MARGIN 0.4
#define SHAPE_SCORE 4.0
/* The variance that the level adds grows without bound as H nears 1. */
#define LARGEST_H 0.95
/* Student's 95% point over the normal's, for a variance from 32 stretches. */
#define STUDENT 1.041

/* GSL's moments are in long double, and would take longer than the estimate. */
bool ss_is_far_from_gaussian(const double *x, size_t n)
{
    size_t stride = (n / MOMENT_SAMPLE) | 1, count = n / stride;
    double mean = 0, second = 0, third = 0, fourth = 0, k = (double)count, noise = sqrt(6 / k);
    for (size_t i = 0; i < count; i++)
        mean += x[i * stride];
    mean /= k;
    for (size_t i = 0; i < count; i++) {
        double d = x[i * stride] - mean, square = d * d;
        second += square;
        third += square * d;
        fourth += square * square;
    }
    double variance = second / (k - 1);
    return fabs(third / k / (variance * sqrt(variance))) > SKEWNESS_MARGIN + SHAPE_SCORE * noise ||
           fourth / k / (variance * variance) - 3 > KURTOSIS_MARGIN + SHAPE_SCORE * 2 * noise;
}

typedef struct {
    const ss_local_fit *fit;
    const double complex *whitened;
    bool weighted;
} filter;

static void supply(void *context, ss_run run)
{
    const filter *f = context;
    for (size_t i = 0, j = run.first; i < run.count; i++, j += run.stride)
        run.values[i] =
            j == 0 || j > f->fit->m
                ? 0
                : f->whitened[j] * (f->weighted ? ss_local_influence(f->fit, (double)j) : 1);
}

static ss_status split_error(const ss_acyclic *series, const ss_local_fit *fit, unsigned threads,
                             double *part, ss_error *err)
{
    size_t n = series->n, size = ss_fft_good_size(ss_max(2 * fit->m + 2, 4 * (size_t)STRETCHES));
    SS_SCRATCH(double complex, whitened, fit->m + 1, err);
    SS_TRY(ss_low_transform(series->x, n, ss_kernels()->extent(series->x, n).sum / (double)n,
                            threads, fit->m, whitened, err));
    for (size_t j = 1; j <= fit->m; j++)
        whitened[j] *= ss_is_kept(series, j) ? 1 / sqrt(ss_local_spectrum(fit, (double)j)) : 0;
    SS_SCRATCH(double, plain, size, err);
    SS_SCRATCH(double, weighted, size, err);
    SS_TRY(
        ss_fft_backward(plain, size, size, threads, supply, &(filter){fit, whitened, false}, err));
    SS_TRY(ss_fft_backward(weighted, size, size, threads, supply, &(filter){fit, whitened, true},
                           err));
    for (size_t k = 0; k < STRETCHES; k++) {
        size_t first = k * size / STRETCHES, end = (k + 1) * size / STRETCHES;
        part[k] =
            ss_kernels()->dot(plain + first, weighted + first, end - first) / (2 * (double)size);
    }
    return SS_OK;
}

/* The variance that the unknown level adds. If the level of one of k stretches has the variance v,
 * that of all has v k^(2H-2), and their sample variance is the difference. */
static double variance_from_level(const ss_acyclic *series, const double *part, double hurst)
{
    double level[STRETCHES];
    for (size_t k = 0; k < STRETCHES; k++) {
        size_t first = k * series->n / STRETCHES, end = (k + 1) * series->n / STRETCHES;
        level[k] = ss_kernels()->extent(series->x + first, end - first).sum / (double)(end - first);
    }
    ss_line line = ss_fit_line(level, part, NULL, STRETCHES);
    double share = pow(STRETCHES, 2 * fmin(fmax(hurst, 0.5), LARGEST_H) - 2);
    double squared_slope = fmax(0, line.slope * line.slope - line.slope_variance);
    return STRETCHES * STRETCHES * squared_slope * gsl_stats_variance(level, 1, STRETCHES) *
           (share - 1.0 / STRETCHES) / (1 - share);
}

/* The fit's real standard error over its asymptotic one; at least 1. */
static ss_status error_factor(const ss_acyclic *series, const ss_local_fit *fit, unsigned threads,
                              double *factor, ss_error *err)
{
    double part[STRETCHES];
    SS_TRY(split_error(series, fit, threads, part, err));
    double variance = fmax(fit->se * fit->se, STRETCHES * gsl_stats_variance(part, 1, STRETCHES));
    if (ss_is_far_from_gaussian(series->x, series->n))
        variance =
            STUDENT * STUDENT * (variance + fmax(0, variance_from_level(series, part, fit->hurst)));
    *factor = sqrt(variance) / fit->se;
    return SS_OK;
}

ss_status ss_widen_error(const ss_acyclic *series, size_t m, unsigned threads, double *se,
                         ss_error *err)
{
    ss_local_fit fit;
    double factor = 1;
    if (ss_fit_locally(series, m, false, &fit))
        SS_TRY(error_factor(series, &fit, threads, &factor, err));
    *se *= factor;
    return SS_OK;
}

ss_status ss_fit_robustly(const ss_acyclic *series, unsigned threads, ss_local_fit *fit,
                          ss_error *err)
{
    double factor;
    if (!ss_fit_steady_range(series, fit))
        return SS_FAIL(err, SS_BAD_DATA,
                       "apart from any cycles, the series hardly varies at low frequencies");
    SS_TRY(error_factor(series, fit, threads, &factor, err));
    /* Some of the bias of the wider ranges is left in this one. */
    fit->se = hypot(factor * fit->se, fit->drift / 4);
    return SS_OK;
}
