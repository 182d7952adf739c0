/* The one place that calls FFTW's planner. */
#ifndef SS_CORE_PLAN_H
#define SS_CORE_PLAN_H

#include "core/error.h"

#include <complex.h>
#include <fftw3.h>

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

#endif
