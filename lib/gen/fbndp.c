/* A Poisson process whose rate is R times the number of alternating fractal renewal processes
 * that are ON. */
#include "gen/switching.h"

enum { RATE = SS_MEAN + 1, CUTOFF, SOURCES, SLOT };

static const ss_param params[] = {
    SS_HURST_PARAM("(0.5, 1)"),
    {"mean", SS_REAL, "(0, 1e9]", NULL, "the mean"},
    {"rate", SS_REAL, "(0, inf)", "200", "events or work in a time unit, in the first or ON state"},
    {"cutoff", SS_REAL, "[1e-9, 1e9]", "9.92", "the period A at which the power law begins"},
    SS_SOURCES_PARAM("10"),
    SS_SLOT_PARAM("100"),
    {0},
};

static ss_status settle(ss_values *v, ss_error *err)
{
    return ss_settle_mean(v, RATE, "rate", v->value[SLOT] * v->value[SOURCES] / 2, err);
}

static ss_status start(void *state, const ss_request *request, ss_error *err)
{
    const double *v = request->value;
    ss_period period = ss_fractal_period(request->hurst, v[CUTOFF]);
    *(ss_switching *)state = (ss_switching){.period = {period, period},
                                            .count = (size_t)v[SOURCES],
                                            .slot = v[SLOT],
                                            .gain = v[RATE],
                                            .poisson = true};
    return ss_switching_start(state, ss_address_of(request->seed, SS_USE_FBNDP, 0), err);
}

const ss_generator_type ss_fbndp_generator = {
    .about = {"fbndp", "fractal-binomial-noise-driven Poisson process (Ryu and Lowen)", params,
              "self-similar only at long lags", "O(switches in a slot) a sample",
              "for counts from sources that come and go"},
    .settle = settle,
    .state_size = sizeof(ss_switching),
    .start = start,
    .fill = ss_switching_fill,
    .release = ss_switching_release,
};
