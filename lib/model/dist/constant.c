/* y = value */
#include "model/dist.h"

static const ss_param options[] = {
    {"value", SS_REAL_AT(ss_dist_settings, value), NULL, NULL, "the value"},
    {"mean", SS_REAL_AT(ss_dist_settings, mean), NULL, NULL, "another name for it"},
    {0},
};

static void convert(ss_dist_settings *param)
{
    param->value = param->mean;
}

static void moments(ss_dist *dist)
{
    dist->mean = dist->param.value;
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
    .about = SS_FAMILY("constant", "always the same value", options),
    .own_options = 1,
    .convert = convert,
    .moments = moments,
    .at_score = at_score,
    .cdf = cdf,
};
