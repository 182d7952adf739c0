/* A Poisson process whose rate alternates between two values, held for Pareto times of at least
 * one time unit. */
#include "gen/switching.h"

enum { RATE = SS_MEAN + 1, RATIO, SLOT };

static const ss_param params[] = {
    SS_HURST_PARAM("(0.5, 1)"),
    {"mean", SS_REAL, "(0, 1e9]", NULL, "the mean"},
    {"rate", SS_REAL, "(0, inf)", "100", "events or work in a time unit, in the first or ON state"},
    {"rate-ratio", SS_REAL, "[0, inf)", "1.2", "the second state's rate over the first's"},
    SS_SLOT_PARAM("300"),
    {0},
};

static ss_status settle(ss_values *v, ss_error *err)
{
    if (v->value[RATIO] == 1)
        return SS_FAIL(err, SS_INVALID, "with --rate-ratio 1 there is no long memory");
    return ss_settle_mean(v, RATE, "rate", v->value[SLOT] * (1 + v->value[RATIO]) / 2, err);
}

static ss_status start(void *state, const ss_request *request, ss_error *err)
{
    const double *v = request->value;
    ss_period sojourn = {.pareto = true, .index = 3 - 2 * request->hurst, .scale = 1};
    *(ss_switching *)state = (ss_switching){.period = {sojourn, sojourn},
                                            .count = 1,
                                            .slot = v[SLOT],
                                            .base = v[RATE] * v[SLOT],
                                            .gain = v[RATE] * (v[RATIO] - 1),
                                            .poisson = true};
    return ss_switching_start(state, ss_address_of(request->seed, SS_USE_PMPP, 0), err);
}

const ss_generator_type ss_pmpp_generator = {
    .about = {"pmpp", "Pareto-modulated Poisson process", params, "self-similar only at long lags",
              "O(switches in a slot) a sample", "for one source with two rates"},
    .settle = settle,
    .state_size = sizeof(ss_switching),
    .start = start,
    .fill = ss_switching_fill,
    .release = ss_switching_release,
};
