/* As paxson, but the terms of the sum from the third on, B3, become their least-squares line. */
#include "gen/synthesis.h"

#include "core/fft.h"
#include "core/host.h"

#include <gsl/gsl_integration.h>

static double first_two_terms(const ss_ledesma *form, double w)
{
    return ss_fgn_alias_pair(1, w, form->spectrum.exponent) +
           ss_fgn_alias_pair(2, w, form->spectrum.exponent);
}

static double weighted_rest(double w, void *form)
{
    return w * (ss_fgn_aliases(&((ss_ledesma *)form)->spectrum, w) - first_two_terms(form, w));
}

/* With F and G the integrals of B3 and of w B3 over [0, pi], the line solves
 * p pi^2/2 + q pi = F and p pi^3/3 + q pi^2/2 = G. */
void ss_ledesma_init(ss_ledesma *form, double hurst)
{
    SS_QUIET_GSL;
    ss_fgn_spectrum_init(&form->spectrum, hurst);
    double f = pow(5 * M_PI, -2 * hurst) / (2 * hurst), g, error;
    size_t evaluations;
    gsl_integration_qng(&(gsl_function){weighted_rest, form}, 0, M_PI, 0, 1e-12, &g, &error,
                        &evaluations);
    form->p = (12 * g - 6 * M_PI * f) / (M_PI * M_PI * M_PI);
    form->q = (4 * M_PI * f - 6 * g) / (M_PI * M_PI);
}

double ss_ledesma_aliases(const ss_ledesma *form, double w)
{
    return first_two_terms(form, w) + form->p * w + form->q;
}

static void density(const void *context, double w, double *even, double *odd)
{
    const ss_ledesma *form = context;
    *even = *odd = ss_fgn_density_with(&form->spectrum, w, ss_ledesma_aliases(form, w));
}

static ss_status prepare(const ss_request *request, ss_error *err)
{
    ss_ledesma form;
    ss_ledesma_init(&form, request->hurst);
    ss_append(request->notes, SS_DESCRIPTION_SIZE, " p=%.7g q=%.7g", form.p, form.q);
    ss_eigenvalues e = {
        .size = ss_fft_good_size(request->length), .smooth = density, .context = &form};
    return ss_prepare_synthesis(&e, request, err);
}

static const ss_param options[] = {SS_GAUSSIAN_OPTIONS("(0, 1)"), {0}};

const ss_generator_type ss_ledesma_generator = {
    .about = {.name = "ledesma",
              .summary = "spectral synthesis with a linear remainder (Ledesma and Liu)",
              .params = options,
              .accuracy = "approximate: right H, but it sums to zero and wraps around",
              .cost = "O(n log n); 8 bytes a sample",
              .advice = "to compare with work that used it"},
    .gaussian = true,
    .prepare = prepare,
    .make = ss_synthesise,
};
