/* P(Y > y) = exp(-(y / scale)^shape) */
#include "core/host.h"
#include "model/dist.h"

#include <gsl/gsl_sf_gamma.h>

static const ss_param options[] = {
    {"shape", SS_REAL_AT(ss_dist_settings, shape), "[0.02, 1e4]", NULL,
     "the shape; 1 is exponential"},
    {"scale", SS_REAL_AT(ss_dist_settings, scale), SS_POSITIVE, "1", "the scale"},
    SS_MOMENT_OPTIONS,
    {0},
};

static void scale_to_mean(ss_dist_settings *param)
{
    param->scale = param->mean / tgamma(1 + 1 / param->shape);
}

/* (sd / mean)^2, which falls as the shape rises. */
static double squared_variation(double shape)
{
    SS_QUIET_GSL;
    return expm1(gsl_sf_lngamma(1 + 2 / shape) - 2 * gsl_sf_lngamma(1 + 1 / shape));
}

static void convert(ss_dist_settings *param)
{
    double wanted = pow(param->sd / param->mean, 2), low = 0.01, high = 1e5;
    for (int step = 0; step < 60; step++) {
        param->shape = sqrt(low * high);
        *(squared_variation(param->shape) > wanted ? &low : &high) = param->shape;
    }
}

static void moments(ss_dist *dist)
{
    dist->mean = dist->param.scale * tgamma(1 + 1 / dist->param.shape);
    dist->variance = dist->mean * dist->mean * squared_variation(dist->param.shape);
}

static double at_score(const ss_dist *dist, double z)
{
    return dist->param.scale * pow(ss_exponential_at_score(z), 1 / dist->param.shape);
}

static double cdf(const ss_dist *dist, double y)
{
    return y > 0 ? gsl_cdf_weibull_P(y, dist->param.scale, dist->param.shape) : 0;
}

const ss_family ss_weibull_family = {
    .about = SS_FAMILY("weibull", "P(Y > y) = exp(-(y / scale)^shape)", options),
    .own_options = 2,
    .convert = convert,
    .scale_to_mean = scale_to_mean,
    .shape = "shape",
    .moments = moments,
    .at_score = at_score,
    .cdf = cdf,
};
