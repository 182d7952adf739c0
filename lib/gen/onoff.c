/* The work sent in each slot by sources with Pareto ON and OFF periods. */
#include "gen/switching.h"

enum { RATE = SS_MEAN + 1, ON, OFF, SOURCES, SLOT };

static const ss_param params[] = {
    SS_HURST_PARAM("(0.5, 1)"),
    {"mean", SS_REAL, "(0, 1e100]", NULL, "the mean"},
    {"rate", SS_REAL, "(0, 1e100]", "1", "events or work in a time unit, in the first or ON state"},
    {"on", SS_REAL, "[1e-9, 1e9]", "1", "the mean ON period"},
    {"off", SS_REAL, "[1e-9, 1e9]", "1", "the mean OFF period"},
    SS_SOURCES_PARAM("10"),
    SS_SLOT_PARAM("10"),
    {0},
};

static ss_status settle(ss_values *values, ss_error *err)
{
    const double *v = values->value;
    return ss_settle_mean(values, RATE, "rate", v[SLOT] * v[SOURCES] * v[ON] / (v[ON] + v[OFF]),
                          err);
}

static ss_status start(void *state, const ss_request *request, ss_error *err)
{
    const double *v = request->value;
    *(ss_switching *)state = (ss_switching){.period = {ss_pareto_period(request->hurst, v[OFF]),
                                                       ss_pareto_period(request->hurst, v[ON])},
                                            .count = (size_t)v[SOURCES],
                                            .slot = v[SLOT],
                                            .gain = v[RATE]};
    return ss_switching_start(state, ss_address_of(request->seed, SS_USE_ONOFF, 0), err);
}

const ss_generator_type ss_onoff_generator = {
    .about = {"onoff", "superposed Pareto ON/OFF sources", params, "self-similar only at long lags",
              "O(switches in a slot) a sample", "to match ns-2's usual traffic model"},
    .settle = settle,
    .state_size = sizeof(ss_switching),
    .start = start,
    .fill = ss_switching_fill,
    .release = ss_switching_release,
};
