/* P(Y > y) = (min / y)^shape for y >= min */
#include "model/dist.h"

enum { SHAPE, MIN, MEAN, SD };

static const ss_param params[] = {
    {"shape", SS_REAL, SS_POSITIVE, NULL, "the tail index; the variance is finite above 2"},
    {"min", SS_REAL, SS_POSITIVE, "1", "the least value"},
    SS_MOMENT_PARAMS,
    {0},
};

static void scale_to_mean(double *param)
{
    param[MIN] = param[MEAN] * (1 - 1 / param[SHAPE]);
}

/* (mean / sd)^2 = shape (shape - 2) */
static ss_status convert(double *param, ss_error *err)
{
    (void)err;
    param[SHAPE] = 1 + hypot(1, param[MEAN] / param[SD]);
    scale_to_mean(param);
    return SS_OK;
}

static ss_status prepare(ss_dist *dist, ss_error *err)
{
    (void)err;
    double shape = dist->param[SHAPE];
    dist->mean = shape > 1 ? dist->param[MIN] * shape / (shape - 1) : INFINITY;
    dist->variance = shape > 2 ? dist->mean * dist->mean / (shape * (shape - 2)) : INFINITY;
    return SS_OK;
}

static double at_score(const ss_dist *dist, double z)
{
    return dist->param[MIN] * exp(ss_exponential_at_score(z) / dist->param[SHAPE]);
}

static double cdf(const ss_dist *dist, double y)
{
    return gsl_cdf_pareto_P(y, dist->param[SHAPE], dist->param[MIN]);
}

const ss_family ss_pareto_family = {
    .about = {.name = "pareto", .summary = "P(Y > y) = (min / y)^shape", .params = params},
    .own_params = 2,
    .convert = convert,
    .scale_to_mean = scale_to_mean,
    .shape = SHAPE,
    .prepare = prepare,
    .at_score = at_score,
    .cdf = cdf,
};
