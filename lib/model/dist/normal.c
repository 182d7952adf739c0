/* y = mean + sd z */
#include "model/dist.h"

static const ss_param options[] = {
    {"mean", SS_REAL_AT(ss_dist_settings, mean), NULL, "0", "the mean"},
    {"sd", SS_REAL_AT(ss_dist_settings, sd), SS_POSITIVE, "1", "standard deviation"},
    {0},
};

static void moments(ss_dist *dist)
{
    dist->mean = dist->param.mean;
    dist->variance = dist->param.sd * dist->param.sd;
}

static double at_score(const ss_dist *dist, double z)
{
    return dist->param.mean + dist->param.sd * z;
}

static double cdf(const ss_dist *dist, double y)
{
    return gsl_cdf_gaussian_P(y - dist->param.mean, dist->param.sd);
}

const ss_family ss_normal_family = {
    .about = SS_FAMILY("normal", "Gaussian", options),
    .own_options = 2,
    .moments = moments,
    .at_score = at_score,
    .cdf = cdf,
};
