/* Jeong's FGN-DW: coefficient i of n, from coarse to fine, is normal with variance proportional
 * to i^(1-2H); then a periodic inverse Daubechies transform. The transform is orthogonal, so the
 * mean of those variances is the variance of the series. */
#include "core/wavelet.h"
#include "gen/generator.h"

typedef struct {
    ss_series_settings series;
    double taps;
} settings;

static const ss_option options[] = {
    SS_GAUSSIAN_OPTIONS("(0, 1)"), SS_TAPS_OPTION(settings, "16"), {0}};

static ss_status make(const ss_request *request, double **series, ss_error *err)
{
    const settings *given = request->settings;
    size_t n = ss_power_of_two_from(request->length);
    gsl_wavelet wavelet;
    SS_AUTO double *scratch = NULL;
    SS_TRY(ss_wavelet_init(&wavelet, (int)given->taps, err));
    SS_TRY(ss_require_memory(16 * (double)n, err));
    SS_ALLOC(scratch, n, err);
    SS_ALLOC(*series, n, err);

    ss_address at = request->random;
    double *x = *series, total = 0;
    ss_normals_at(&at, 0, n, x);
    for (size_t i = 0; i < n; i++) {
        double sd = pow((double)(i + 1), 0.5 - request->hurst);
        x[i] *= sd;
        total += sd * sd;
    }
    if (gsl_wavelet_transform_inverse(&wavelet, x, 1, n, &(gsl_wavelet_workspace){scratch, n}))
        return SS_FAIL(err, SS_INVALID, "the wavelet transform of %zu points failed", n);
    double scale = sqrt((double)n / total);
    for (size_t i = 0; i < request->length; i++)
        x[i] *= scale;
    return SS_OK;
}

const ss_generator_type ss_dw_generator = {
    .about = {.name = "dw",
              .summary = "independent Daubechies wavelet coefficients (Jeong)",
              .options = options,
              .accuracy = "approximate: Whittle's H is 0.015 to 0.05 too low",
              .cost = "O(n); 16 to 32 bytes a sample",
              .advice = "to compare with work that used it"},
    .settings_size = sizeof(settings),
    .gaussian = true,
    .make = make,
};
