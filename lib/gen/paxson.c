/* Paxson's synthesis from FGN's spectrum, with three terms of its infinite sum and the mean of two
 * integrals for the rest. Frequency 0 is left out. */
#include "core/fft.h"
#include "gen/synthesis.h"

static void density(const void *context, double w, double *even, double *odd)
{
    const ss_fgn_spectrum *spectrum = context;
    double s = spectrum->exponent, a = 2 * spectrum->hurst;
    double aliases = ss_fgn_alias_pair(1, w, s) + ss_fgn_alias_pair(2, w, s) +
                     ss_fgn_alias_pair(3, w, s) +
                     (ss_fgn_alias_pair(3, w, a) + ss_fgn_alias_pair(4, w, a)) / (4 * M_PI * a);
    *even = *odd = ss_fgn_density_with(spectrum, w, aliases);
}

static ss_status prepare(const ss_request *request, ss_error *err)
{
    ss_fgn_spectrum spectrum;
    ss_fgn_spectrum_init(&spectrum, request->hurst);
    ss_eigenvalues e = {
        .size = ss_fft_good_size(request->length), .smooth = density, .context = &spectrum};
    return ss_prepare_synthesis(&e, request, err);
}

static const ss_param options[] = {SS_GAUSSIAN_OPTIONS("(0, 1)"), {0}};

const ss_generator_type ss_paxson_generator = {
    .about = {.name = "paxson",
              .summary = "spectral synthesis (Paxson)",
              .params = options,
              .accuracy = "approximate: right H, but it sums to zero and wraps around",
              .cost = "O(n log n); 8 bytes a sample",
              .advice = "to compare with work that used it"},
    .gaussian = true,
    .prepare = prepare,
    .make = ss_synthesise,
};
