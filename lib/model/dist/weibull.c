/* P(Y > y) = exp(-(y / scale)^shape) */
#include "model/dist.h"

#include <gsl/gsl_sf_gamma.h>

enum { SHAPE, SCALE, MEAN, SD };

static const ss_param params[] = {
    {"shape", SS_REAL, "[0.02, 1e4]", NULL, "the shape; 1 is exponential"},
    {"scale", SS_REAL, SS_POSITIVE, "1", "the scale"},
    SS_MOMENT_PARAMS,
    {0},
};

static void scale_to_mean(double *param)
{
    param[SCALE] = param[MEAN] / tgamma(1 + 1 / param[SHAPE]);
}

/* (sd / mean)^2, which falls as the shape rises. */
static double squared_variation(double shape)
{
    return expm1(gsl_sf_lngamma(1 + 2 / shape) - 2 * gsl_sf_lngamma(1 + 1 / shape));
}

static ss_status convert(double *param, ss_error *err)
{
    (void)err;
    double wanted = pow(param[SD] / param[MEAN], 2), low = 0.01, high = 1e5;
    for (int step = 0; step < 60; step++) {
        param[SHAPE] = sqrt(low * high);
        *(squared_variation(param[SHAPE]) > wanted ? &low : &high) = param[SHAPE];
    }
    scale_to_mean(param);
    return SS_OK;
}

static ss_status prepare(ss_dist *dist, ss_error *err)
{
    (void)err;
    dist->mean = dist->param[SCALE] * tgamma(1 + 1 / dist->param[SHAPE]);
    dist->variance = dist->mean * dist->mean * squared_variation(dist->param[SHAPE]);
    return SS_OK;
}

static double at_score(const ss_dist *dist, double z)
{
    return dist->param[SCALE] * pow(ss_exponential_at_score(z), 1 / dist->param[SHAPE]);
}

static double cdf(const ss_dist *dist, double y)
{
    return y > 0 ? gsl_cdf_weibull_P(y, dist->param[SCALE], dist->param[SHAPE]) : 0;
}

const ss_family ss_weibull_family = {
    .about = {.name = "weibull", .summary = "P(Y > y) = exp(-(y / scale)^shape)", .params = params},
    .own_params = 2,
    .convert = convert,
    .scale_to_mean = scale_to_mean,
    .shape = SHAPE,
    .prepare = prepare,
    .at_score = at_score,
    .cdf = cdf,
};
