/* Real Fourier transforms of a whole series, X[j] = sum_t x[t] exp(-2 pi i j t / n).
 *  *
 * The spectrum is never stored. A callback reads or supplies it in runs of evenly spaced
 * frequencies, which between them cover 0..n/2 once. Runs may come from several threads at a time;
 * the results do not depend on how many. */
#pragma once

#include "core/base.h"

#include <complex.h>
#include <fftw3.h>

/* The one place that calls FFTW's planner. */

/* glibc withholds this from clang. */
#ifndef CMPLX
#define CMPLX(re, im) __builtin_complex((double)(re), (double)(im))
#endif

typedef enum { SS_FORWARD, SS_BACKWARD, SS_REAL_FORWARD, SS_REAL_BACKWARD } ss_plan_kind;

/* An unnormalised, out-of-place transform of n points, which may overwrite its input. It runs on
 * any arrays from ss_plan_array(), in any thread. */
ss_status ss_plan_new(fftw_plan *plan, ss_plan_kind kind, size_t n, void *in, void *out,
                      ss_error *err);
void ss_plan_free(fftw_plan plan);

/* Aligned, not zeroed; released with free(). */
ss_status ss_plan_array(double complex **array, size_t count, ss_error *err);

/* a b, without the handling of infinities that C's operator calls for. */
static inline double complex ss_times(double complex a, double complex b)
{
    return CMPLX(creal(a) * creal(b) - cimag(a) * cimag(b),
                 creal(a) * cimag(b) + cimag(a) * creal(b));
}

static inline double ss_norm(double complex z)
{
    return creal(z) * creal(z) + cimag(z) * cimag(z);
}

typedef struct {
    size_t first, stride, count;
    double complex *values;
} ss_run;

typedef void ss_run_visitor(void *context, ss_run run);

/* The least even size from n up whose prime factors are 2, 3 and 5 only. */
size_t ss_fft_good_size(size_t n);

/* Whether the transform needs no more memory than x itself, or is small anyway. */
bool ss_fft_is_cheap(size_t n);

/* The threads worth starting for n points; 0 requests one on each processor. */
unsigned ss_fft_threads(size_t n, unsigned requested);

/* Overwrites x. */
ss_status ss_fft_forward(double *x, size_t n, unsigned threads, ss_run_visitor *read, void *context,
                         ss_error *err);

/* The inverse, without the factor 1/n. Only x[0..wanted) is finished. */
ss_status ss_fft_backward(double *x, size_t n, size_t wanted, unsigned threads,
                          ss_run_visitor *supply, void *context, ss_error *err);

/* power[j] = |X[j]|^2 / n for j = 0..n/2, of x less `mean`, at any n in O(n log n). */
ss_status ss_periodogram(const double *x, size_t n, double mean, unsigned threads, double *power,
                         ss_error *err);

/* The same with its phases: transform[j] = X[j] / sqrt(n) for j = 0..last, where last <= n/2. */
ss_status ss_low_transform(const double *x, size_t n, double mean, unsigned threads, size_t last,
                           double complex *transform, ss_error *err);
