/* A Poisson process whose rate is R times the number of alternating fractal renewal processes
 * that are ON. */
#include "gen/switching.h"

typedef struct {
    ss_series_settings series;
    double rate, cutoff, sources, slot;
} fbndp_settings;

static const ss_param options[] = {
    SS_HURST_OPTION("(0.5, 1)"),
    SS_MEAN_OPTION("(0, 1e9]", NULL),
    {"rate", SS_REAL_AT(fbndp_settings, rate), "(0, inf)", "200",
     "events or work in a time unit, in the first or ON state"},
    {"cutoff", SS_TIME_AT(fbndp_settings, cutoff), "[1e-9, 1e9]", "9.92",
     "the period A at which the power law begins"},
    SS_SOURCES_OPTION(fbndp_settings, "10"),
    SS_SLOT_PARAM(fbndp_settings, "100"),
    {0},
};

static ss_status settle(void *values, const ss_setting *given, ss_error *err)
{
    fbndp_settings *s = values;
    return ss_settle_mean(&s->series.mean, &s->rate, s->slot * s->sources / 2, given, err);
}

static ss_status start(void *state, const ss_request *request, ss_error *err)
{
    const fbndp_settings *s = request->settings;
    ss_period period = ss_fractal_period(request->hurst, s->cutoff);
    *(ss_switching *)state = (ss_switching){.period = {period, period},
                                            .count = (size_t)s->sources,
                                            .slot = s->slot,
                                            .gain = s->rate,
                                            .poisson = true};
    return ss_switching_start(state, request->random, err);
}

const ss_generator_type ss_fbndp_generator = {
    .about = {.name = "fbndp",
              .summary = "fractal-binomial-noise-driven Poisson process (Ryu and Lowen)",
              .params = options,
              .accuracy = "self-similar only at long lags",
              .cost = "O(switches in a slot) a sample",
              .advice = "for counts from sources that come and go"},
    .settings_size = sizeof(fbndp_settings),
    .settle = settle,
    .state_size = sizeof(ss_switching),
    .start = start,
    .fill = ss_switching_fill,
    .release = ss_switching_release,
};
