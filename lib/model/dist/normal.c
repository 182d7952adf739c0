/* y = mean + sd z */
#include "model/dist.h"

enum { MEAN, SD };

static const ss_param params[] = {
    {"mean", SS_REAL, NULL, "0", "the mean"},
    {"sd", SS_REAL, SS_POSITIVE, "1", "standard deviation"},
    {0},
};

static ss_status prepare(ss_dist *dist, ss_error *err)
{
    (void)err;
    dist->mean = dist->param[MEAN];
    dist->variance = dist->param[SD] * dist->param[SD];
    return SS_OK;
}

static double at_score(const ss_dist *dist, double z)
{
    return dist->param[MEAN] + dist->param[SD] * z;
}

static double cdf(const ss_dist *dist, double y)
{
    return gsl_cdf_gaussian_P(y - dist->param[MEAN], dist->param[SD]);
}

const ss_family ss_normal_family = {
    .about = {.name = "normal", .summary = "Gaussian", .params = params},
    .own_params = 2,
    .prepare = prepare,
    .at_score = at_score,
    .cdf = cdf,
};
