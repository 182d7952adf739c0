/* y = exp(mu + sigma z) */
#include "model/dist.h"

enum { MU, SIGMA, MEAN, SD };

static const ss_param params[] = {
    {"mu", SS_REAL, "[-700, 700]", "0", "the mean of ln Y"},
    {"sigma", SS_REAL, SS_POSITIVE, "1", "the standard deviation of ln Y"},
    SS_MOMENT_PARAMS,
    {0},
};

static void scale_to_mean(double *param)
{
    param[MU] = log(param[MEAN]) - param[SIGMA] * param[SIGMA] / 2;
}

static ss_status convert(double *param, ss_error *err)
{
    (void)err;
    double log_variance = log1p(pow(param[SD] / param[MEAN], 2));
    param[SIGMA] = sqrt(log_variance);
    scale_to_mean(param);
    return SS_OK;
}

static ss_status prepare(ss_dist *dist, ss_error *err)
{
    (void)err;
    double log_variance = dist->param[SIGMA] * dist->param[SIGMA];
    dist->mean = exp(dist->param[MU] + log_variance / 2);
    dist->variance = dist->mean * dist->mean * expm1(log_variance);
    return SS_OK;
}

static double at_score(const ss_dist *dist, double z)
{
    return exp(dist->param[MU] + dist->param[SIGMA] * z);
}

static double cdf(const ss_dist *dist, double y)
{
    return y > 0 ? gsl_cdf_lognormal_P(y, dist->param[MU], dist->param[SIGMA]) : 0;
}

const ss_family ss_lognormal_family = {
    .about = {.name = "lognormal", .summary = "ln Y is normal", .params = params},
    .own_params = 2,
    .convert = convert,
    .scale_to_mean = scale_to_mean,
    .shape = SIGMA,
    .prepare = prepare,
    .at_score = at_score,
    .cdf = cdf,
};
