/* y = value */
#include "model/dist.h"

static const ss_param params[] = {
    {"value", SS_REAL, NULL, NULL, "the value"},
    {"mean", SS_REAL, NULL, NULL, "another name for it"},
    {0},
};

static ss_status convert(double *param, ss_error *err)
{
    (void)err;
    param[0] = param[1];
    return SS_OK;
}

static ss_status prepare(ss_dist *dist, ss_error *err)
{
    (void)err;
    dist->mean = dist->param[0];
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
    .about = {.name = "constant", .summary = "always the same value", .params = params},
    .own_params = 1,
    .convert = convert,
    .prepare = prepare,
    .at_score = at_score,
    .cdf = cdf,
};
