/* The work sent in each slot by sources with Pareto ON and OFF periods. */
#include "gen/switching.h"

typedef struct {
    ss_series_settings series;
    double rate, on, off, sources, slot;
} onoff_settings;

static const ss_param options[] = {
    SS_HURST_OPTION("(0.5, 1)"),
    SS_MEAN_OPTION("(0, 1e100]", NULL),
    {"rate", SS_REAL_AT(onoff_settings, rate), "(0, 1e100]", "1",
     "events or work in a time unit, in the first or ON state"},
    {"on", SS_TIME_AT(onoff_settings, on), "[1e-9, 1e9]", "1", "the mean ON period"},
    {"off", SS_TIME_AT(onoff_settings, off), "[1e-9, 1e9]", "1", "the mean OFF period"},
    SS_SOURCES_OPTION(onoff_settings, "10"),
    SS_SLOT_PARAM(onoff_settings, "10"),
    {0},
};

static ss_status settle(void *values, const ss_setting *given, ss_error *err)
{
    onoff_settings *s = values;
    return ss_settle_mean(&s->series.mean, &s->rate,
                          s->slot * s->sources * s->on / (s->on + s->off), given, err);
}

static ss_status start(void *state, const ss_request *request, ss_error *err)
{
    const onoff_settings *s = request->settings;
    *(ss_switching *)state = (ss_switching){.period = {ss_pareto_period(request->hurst, s->off),
                                                       ss_pareto_period(request->hurst, s->on)},
                                            .count = (size_t)s->sources,
                                            .slot = s->slot,
                                            .gain = s->rate};
    return ss_switching_start(state, request->random, err);
}

const ss_generator_type ss_onoff_generator = {
    .about = {.name = "onoff",
              .summary = "superposed Pareto ON/OFF sources",
              .params = options,
              .accuracy = "self-similar only at long lags",
              .cost = "O(switches in a slot) a sample",
              .advice = "to match ns-2's usual traffic model"},
    .settings_size = sizeof(onoff_settings),
    .settle = settle,
    .state_size = sizeof(ss_switching),
    .start = start,
    .fill = ss_switching_fill,
    .release = ss_switching_release,
};
