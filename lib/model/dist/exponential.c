/* P(Y > y) = exp(-y / mean) */
#include "model/dist.h"

static const ss_option options[] = {
    {"mean", SS_REAL_AT(ss_dist_settings, mean), SS_POSITIVE, "1", "the mean"},
    {"rate", SS_REAL_AT(ss_dist_settings, rate), SS_POSITIVE, NULL, "1 / mean, in place of it"},
    {0},
};

static ss_status convert(ss_dist_settings *param, ss_error *err)
{
    (void)err;
    param->mean = 1 / param->rate;
    return SS_OK;
}

static ss_status prepare(ss_dist *dist, ss_error *err)
{
    (void)err;
    dist->mean = dist->param.mean;
    dist->variance = dist->mean * dist->mean;
    return SS_OK;
}

double ss_exponential_at_score(double z)
{
    return z > 0 ? -log(gsl_cdf_ugaussian_Q(z)) : -log1p(-gsl_cdf_ugaussian_P(z));
}

static double at_score(const ss_dist *dist, double z)
{
    return dist->mean * ss_exponential_at_score(z);
}

static double cdf(const ss_dist *dist, double y)
{
    return gsl_cdf_exponential_P(y, dist->mean);
}

const ss_family ss_exponential_family = {
    .about = {.name = "exponential",
              .summary = "P(Y > y) = exp(-y / mean)",
              SS_OPTIONS(options),
              .keyed = true},
    .own_options = 1,
    .convert = convert,
    .prepare = prepare,
    .at_score = at_score,
    .cdf = cdf,
};
