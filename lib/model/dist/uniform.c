/* y = min + (max - min) Phi(z) */
#include "model/dist.h"

static const ss_param options[] = {
    {"min", SS_REAL_AT(ss_dist_settings, min), NULL, "0", "the least value"},
    {"max", SS_REAL_AT(ss_dist_settings, max), NULL, "1", "the greatest value"},
    {"mean", SS_REAL_AT(ss_dist_settings, mean), NULL, NULL, "with sd, in place of the above"},
    {"sd", SS_REAL_AT(ss_dist_settings, sd), SS_POSITIVE, NULL, "standard deviation"},
    {0},
};

static void convert(ss_dist_settings *param)
{
    param->min = param->mean - sqrt(3) * param->sd;
    param->max = param->mean + sqrt(3) * param->sd;
}

static ss_status prepare(ss_dist *dist, ss_error *err)
{
    double width = dist->param.max - dist->param.min;
    if (!(width > 0 && isfinite(width)))
        return SS_FAIL(err, SS_INVALID, "max must exceed min, by a finite amount");
    dist->mean = dist->param.min + width / 2;
    dist->variance = width * width / 12;
    return SS_OK;
}

/* Measured from the nearest of the ends and the middle, any of which may be zero. */
static double at_score(const ss_dist *dist, double z)
{
    double width = dist->param.max - dist->param.min;
    if (fabs(z) < 1)
        return dist->mean + width / 2 * erf(z * M_SQRT1_2);
    return (z > 0 ? dist->param.max : dist->param.min) -
           copysign(width * gsl_cdf_ugaussian_Q(fabs(z)), z);
}

static double cdf(const ss_dist *dist, double y)
{
    return gsl_cdf_flat_P(y, dist->param.min, dist->param.max);
}

const ss_family ss_uniform_family = {
    .about = SS_FAMILY("uniform", "flat between min and max", options),
    .own_options = 2,
    .convert = convert,
    .prepare = prepare,
    .at_score = at_score,
    .cdf = cdf,
};
