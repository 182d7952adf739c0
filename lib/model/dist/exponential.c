/* P(Y > y) = exp(-y / mean) */
#include "model/dist.h"

static const ss_param options[] = {
    {"mean", SS_REAL_AT(ss_dist_settings, mean), SS_POSITIVE, "1", "the mean"},
    {"rate", SS_REAL_AT(ss_dist_settings, rate), SS_POSITIVE, NULL, "1 / mean, in place of it"},
    {0},
};

static void convert(ss_dist_settings *param)
{
    param->mean = 1 / param->rate;
}

static void moments(ss_dist *dist)
{
    dist->mean = dist->param.mean;
    dist->variance = dist->mean * dist->mean;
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
    .about = SS_FAMILY("exponential", "P(Y > y) = exp(-y / mean)", options),
    .own_options = 1,
    .convert = convert,
    .moments = moments,
    .at_score = at_score,
    .cdf = cdf,
};
