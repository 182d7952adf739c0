/* A Poisson process whose rate alternates between two values, held for Pareto times of at least
 * one time unit. */
#include "gen/switching.h"

typedef struct {
    ss_series_settings series;
    double rate, rate_ratio, slot;
} pmpp_settings;

static const ss_param options[] = {
    SS_HURST_OPTION("(0.5, 1)"),
    SS_MEAN_OPTION("(0, 1e9]", NULL),
    {"rate", SS_REAL_AT(pmpp_settings, rate), "(0, inf)", "100",
     "events or work in a time unit, in the first or ON state"},
    {"rate-ratio", SS_REAL_AT(pmpp_settings, rate_ratio), "[0, inf)", "1.2",
     "the second state's rate over the first's"},
    SS_SLOT_PARAM(pmpp_settings, "300"),
    {0},
};

static ss_status settle(void *values, const ss_setting *given, ss_error *err)
{
    pmpp_settings *s = values;
    if (s->rate_ratio == 1)
        return SS_FAIL(err, SS_INVALID, "with `rate-ratio=1` there is no long memory");
    return ss_settle_mean(&s->series.mean, &s->rate, s->slot * (1 + s->rate_ratio) / 2, given, err);
}

static ss_status start(void *state, const ss_request *request, ss_error *err)
{
    const pmpp_settings *s = request->settings;
    ss_period sojourn = {.pareto = true, .index = 3 - 2 * request->hurst, .scale = 1};
    *(ss_switching *)state = (ss_switching){.period = {sojourn, sojourn},
                                            .count = 1,
                                            .slot = s->slot,
                                            .base = s->rate * s->slot,
                                            .gain = s->rate * (s->rate_ratio - 1),
                                            .poisson = true};
    return ss_switching_start(state, request->random, err);
}

const ss_generator_type ss_pmpp_generator = {
    .about = {.name = "pmpp",
              .summary = "Pareto-modulated Poisson process",
              .params = options,
              .accuracy = "self-similar only at long lags",
              .cost = "O(switches in a slot) a sample",
              .advice = "for one source with two rates"},
    .settings_size = sizeof(pmpp_settings),
    .settle = settle,
    .state_size = sizeof(ss_switching),
    .start = start,
    .fill = ss_switching_fill,
    .release = ss_switching_release,
};
