/* Robinson's local Whittle estimator: only the lowest frequencies, with f(w) = c w^(1 - 2H). */
#include "est/methods.h"

static const ss_param options[] = {SS_FREQUENCIES_OPTION("n^0.65"), {0}};

static ss_status estimate(ss_job *job, ss_error *err)
{
    const ss_spectrum_settings *s = job->settings;
    ss_spectral_fit fit = {.shape = SS_SHAPE_POWER_LAW};
    double fallback = pow((double)job->series->n, 0.65);
    SS_TRY(ss_estimate_by_likelihood(job, &fit, ss_value_or(s->frequencies, fallback), err));
    return ss_check_power_law(job, (size_t)job->result.to, err);
}

const ss_estimator_type ss_local_whittle_estimator = {
    .about = {.name = "whittle-local",
              .summary = "maximum likelihood on the lowest frequencies",
              .params = options,
              .accuracy = "assumes a power law near frequency 0 only; asymptotic interval",
              .cost = "O(n log n)",
              .advice = "for measured series whose short lags are not FGN's"},
    .settings_size = sizeof(ss_spectrum_settings),
    SS_BY_SPECTRUM("mean periodogram"),
    .estimate = estimate,
};
