/* Durbin and Levinson's recursion: each sample is drawn from its exact distribution given all
 * before it. */
#include "gen/generator.h"

static ss_status make(const ss_request *request, double **series, ss_error *err)
{
    size_t n = request->length;
    SS_AUTO double *by_lag = NULL;  /* by_lag[j] weighs the sample j + 1 steps back */
    SS_AUTO double *by_time = NULL; /* the same in reverse, ending at by_time[n - 1] */
    SS_TRY(ss_require_memory(32 * (double)n, err));
    SS_SCRATCH(double, acf, n, err);
    SS_ALLOC(by_lag, n, err);
    SS_ALLOC(by_time, n, err);
    SS_ALLOC(*series, n, err);
    SS_TRY(ss_process_acf(request->process, acf, n, err));

    const ss_kernel_set *kernels = ss_kernels();
    ss_address at = request->random;
    double *x = *series, variance = 1;
    ss_normals_at(&at, 0, n, x);
    for (size_t t = 1; t < n; t++) {
        double *weights = by_time + n - t;
        double partial = (acf[t] - kernels->dot(weights + 1, acf + 1, t - 1)) / variance;
        if (!(fabs(partial) < 1))
            return SS_FAIL(err, SS_BAD_DATA,
                           "the ACF is not positive definite: its partial correlation at lag %zu "
                           "is %.6g",
                           t, partial);
        /* Rounding noise would otherwise decay into slow subnormal numbers. */
        partial = fabs(partial) < 1e-100 ? 0 : partial;
        kernels->reflect(by_lag, weights + 1, t - 1, partial);
        by_lag[t - 1] = weights[0] = partial;
        variance *= (1 - partial) * (1 + partial);
        x[t] = kernels->dot(weights, x, t) + sqrt(variance) * x[t];
    }
    return SS_OK;
}

static const ss_param options[] = {SS_GAUSSIAN_OPTIONS("(0, 1)"), {0}};

const ss_generator_type ss_hosking_generator = {
    .about = {.name = "hosking",
              .summary = "Durbin-Levinson recursion",
              .params = options,
              .accuracy = "exact",
              .cost = "O(n^2); 32 bytes a sample",
              .advice = "for short series whose ACF exact cannot embed"},
    .gaussian = true,
    .any_process = true,
    .make = make,
};
