/* P(Y > y) = (min / y)^shape for y >= min */
#include "model/dist.h"

static const ss_param options[] = {
    {"shape", SS_REAL_AT(ss_dist_settings, shape), SS_POSITIVE, NULL,
     "the tail index; the variance is finite above 2"},
    {"min", SS_REAL_AT(ss_dist_settings, min), SS_POSITIVE, "1", "the least value"},
    SS_MOMENT_OPTIONS,
    {0},
};

static void scale_to_mean(ss_dist_settings *param)
{
    param->min = param->mean * (1 - 1 / param->shape);
}

/* (mean / sd)^2 = shape (shape - 2) */
static void convert(ss_dist_settings *param)
{
    param->shape = 1 + hypot(1, param->mean / param->sd);
}

static void moments(ss_dist *dist)
{
    double shape = dist->param.shape;
    dist->mean = shape > 1 ? dist->param.min * shape / (shape - 1) : INFINITY;
    dist->variance = shape > 2 ? dist->mean * dist->mean / (shape * (shape - 2)) : INFINITY;
}

static double at_score(const ss_dist *dist, double z)
{
    return dist->param.min * exp(ss_exponential_at_score(z) / dist->param.shape);
}

static double cdf(const ss_dist *dist, double y)
{
    return gsl_cdf_pareto_P(y, dist->param.shape, dist->param.min);
}

const ss_family ss_pareto_family = {
    .about = SS_FAMILY("pareto", "P(Y > y) = (min / y)^shape", options),
    .own_options = 2,
    .convert = convert,
    .scale_to_mean = scale_to_mean,
    .shape = "shape",
    .moments = moments,
    .at_score = at_score,
    .cdf = cdf,
};
