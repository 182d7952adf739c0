/* Robinson's local Whittle estimator: only the lowest frequencies, with f(w) = c w^(1 - 2H). */
#include "est/spectrum.h"

enum { FREQUENCIES };

static const ss_param params[] = {SS_FREQUENCIES_PARAM("n^0.65"), {0}};

static ss_status estimate(ss_job *job, ss_error *err)
{
    ss_spectral_fit fit = {.shape = SS_SHAPE_POWER_LAW};
    double fallback = pow((double)job->series->n, 0.65);
    return ss_estimate_by_likelihood(job, &fit, ss_job_value_or(job, FREQUENCIES, fallback), err);
}

const ss_estimator_type ss_local_whittle_estimator = {
    .about = {"whittle-local", "maximum likelihood on the lowest frequencies", params,
              "assumes a power law near frequency 0 only; asymptotic interval", "O(n log n)",
              "for measured series whose short lags are not FGN's"},
    .axes = SS_SPECTRUM_AXES("mean periodogram"),
    .unit = "frequency",
    .estimate = estimate,
};
