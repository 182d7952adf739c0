/* y = value */
#include "model/dist.h"

static const ss_option options[] = {
    {"value", SS_REAL_AT(ss_dist_settings, value), NULL, NULL, "the value"},
    {"mean", SS_REAL_AT(ss_dist_settings, mean), NULL, NULL, "another name for it"},
    {0},
};

static ss_status convert(ss_dist_settings *param, ss_error *err)
{
    (void)err;
    param->value = param->mean;
    return SS_OK;
}

static ss_status prepare(ss_dist *dist, ss_error *err)
{
    (void)err;
    dist->mean = dist->param.value;
    return SS_OK;
}

static double at_score(const ss_dist *dist, double z)
{
    (void)z;
    return dist->mean;
}

static double cdf(const ss_dist *dist, double y)
{
    return y >= dist->mean;
}

const ss_family ss_constant_family = {
    .about = {.name = "constant",
              .summary = "always the same value",
              SS_OPTIONS(options),
              .keyed = true},
    .own_options = 1,
    .convert = convert,
    .prepare = prepare,
    .at_score = at_score,
    .cdf = cdf,
};
