/* y = exp(mu + sigma z) */
#include "model/dist.h"

static const ss_param options[] = {
    {"mu", SS_REAL_AT(ss_dist_settings, mu), "[-700, 700]", "0", "the mean of ln Y"},
    {"sigma", SS_REAL_AT(ss_dist_settings, sigma), SS_POSITIVE, "1",
     "the standard deviation of ln Y"},
    SS_MOMENT_OPTIONS,
    {0},
};

static void scale_to_mean(ss_dist_settings *param)
{
    param->mu = log(param->mean) - param->sigma * param->sigma / 2;
}

static void convert(ss_dist_settings *param)
{
    param->sigma = sqrt(log1p(pow(param->sd / param->mean, 2)));
}

static void moments(ss_dist *dist)
{
    double log_variance = dist->param.sigma * dist->param.sigma;
    dist->mean = exp(dist->param.mu + log_variance / 2);
    dist->variance = dist->mean * dist->mean * expm1(log_variance);
}

static double at_score(const ss_dist *dist, double z)
{
    return exp(dist->param.mu + dist->param.sigma * z);
}

static double cdf(const ss_dist *dist, double y)
{
    return y > 0 ? gsl_cdf_lognormal_P(y, dist->param.mu, dist->param.sigma) : 0;
}

const ss_family ss_lognormal_family = {
    .about = SS_FAMILY("lognormal", "ln Y is normal", options),
    .own_options = 2,
    .convert = convert,
    .scale_to_mean = scale_to_mean,
    .shape = "sigma",
    .moments = moments,
    .at_score = at_score,
    .cdf = cdf,
};
