#include "gen/discrete.h"

#include "core/host.h"
#include "gen/generator.h"

#include <gsl/gsl_sf_gamma.h>

#define FASTEST_RATE 24.0
#define STEP 0.8

static const ss_param options[] = {SS_GAUSSIAN_OPTIONS("(0.5, 1)"), {0}};

typedef struct {
    ss_rng rng;
    double x[SS_SAP_SERIES], decay[SS_SAP_SERIES], kick[SS_SAP_SERIES];
} sap;

/* The trapezoid rule in ln s, where the coefficient is exp(-s). Below the slowest node the
 * weights fall geometrically, and their sum goes to a series that never moves; what is left over
 * is white. */
void ss_sap_mixture(double hurst, double *rate, double *weight)
{
    SS_QUIET_GSL;
    enum { WHITE = 0, STILL = SS_SAP_SERIES - 1 };
    double d = hurst - 0.5, scale = STEP / gsl_sf_beta(d, 1 - 2 * d), total = 0;
    for (int i = WHITE + 1; i < STILL; i++) {
        double s = rate[i] = FASTEST_RATE * exp(-STEP * (i - 1));
        total += weight[i] = scale * s * exp(-d * s) * pow(-expm1(-s), -2 * d);
    }
    rate[STILL] = 0;
    weight[STILL] = weight[STILL - 1] / expm1(STEP * (1 - 2 * d));
    total += weight[STILL];
    rate[WHITE] = INFINITY;
    weight[WHITE] = fmax(0, 1 - total);
    for (int i = 0; i < SS_SAP_SERIES; i++)
        weight[i] /= fmax(1, total);
}

static ss_status start(void *state, const ss_request *request, ss_error *err)
{
    sap *s = state;
    double rate[SS_SAP_SERIES], weight[SS_SAP_SERIES];
    (void)err;
    ss_sap_mixture(request->hurst, rate, weight);
    ss_rng_init(&s->rng, request->random);
    ss_rng_normals(&s->rng, s->x, SS_SAP_SERIES);
    for (int i = 0; i < SS_SAP_SERIES; i++) {
        s->x[i] *= sqrt(weight[i]);
        s->decay[i] = -expm1(-rate[i]);
        s->kick[i] = sqrt(weight[i] * -expm1(-2 * rate[i]));
    }
    return SS_OK;
}

static ss_status fill(void *state, double *x, size_t n, ss_error *err)
{
    enum { STEPS = 32 };
    sap *s = state;
    double z[STEPS * SS_SAP_SERIES];
    (void)err;
    for (size_t t = 0; t < n; t++) {
        if (t % STEPS == 0)
            ss_rng_normals(&s->rng, z, ss_min(STEPS, n - t) * SS_SAP_SERIES);
        const double *noise = z + t % STEPS * SS_SAP_SERIES;
        double sum = 0;
        for (int i = 0; i < SS_SAP_SERIES; i++) {
            s->x[i] += s->kick[i] * noise[i] - s->decay[i] * s->x[i];
            sum += s->x[i];
        }
        x[t] = sum;
    }
    return SS_OK;
}

const ss_generator_type ss_sap_generator = {
    .about = {.name = "sap",
              .summary = "superposed AR(1) processes (Granger)",
              .params = options,
              .accuracy = "Gaussian, with the ACF of FARIMA(0,d,0) to 1e-4",
              .cost = "48 normals a sample",
              .advice = "for endless FARIMA(0,d,0)"},
    .gaussian = true,
    .state_size = sizeof(sap),
    .start = start,
    .fill = fill,
};
