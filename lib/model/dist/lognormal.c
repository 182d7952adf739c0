/* y = exp(mu + sigma z) */
#include "model/dist.h"

static const ss_option options[] = {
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

static ss_status convert(ss_dist_settings *param, ss_error *err)
{
    (void)err;
    double log_variance = log1p(pow(param->sd / param->mean, 2));
    param->sigma = sqrt(log_variance);
    scale_to_mean(param);
    return SS_OK;
}

static ss_status prepare(ss_dist *dist, ss_error *err)
{
    (void)err;
    double log_variance = dist->param.sigma * dist->param.sigma;
    dist->mean = exp(dist->param.mu + log_variance / 2);
    dist->variance = dist->mean * dist->mean * expm1(log_variance);
    return SS_OK;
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
    .about = {.name = "lognormal", .summary = "ln Y is normal", SS_OPTIONS(options), .keyed = true},
    .own_options = 2,
    .convert = convert,
    .scale_to_mean = scale_to_mean,
    .shape = "sigma",
    .prepare = prepare,
    .at_score = at_score,
    .cdf = cdf,
};
