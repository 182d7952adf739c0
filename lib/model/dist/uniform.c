/* y = min + (max - min) Phi(z) */
#include "model/dist.h"

enum { MIN, MAX, MEAN, SD };

static const ss_param params[] = {
    {"min", SS_REAL, NULL, "0", "the least value"},
    {"max", SS_REAL, NULL, "1", "the greatest value"},
    {"mean", SS_REAL, NULL, NULL, "with sd, in place of the above"},
    {"sd", SS_REAL, SS_POSITIVE, NULL, "standard deviation"},
    {0},
};

static ss_status convert(double *param, ss_error *err)
{
    (void)err;
    param[MIN] = param[MEAN] - sqrt(3) * param[SD];
    param[MAX] = param[MEAN] + sqrt(3) * param[SD];
    return SS_OK;
}

static ss_status prepare(ss_dist *dist, ss_error *err)
{
    double width = dist->param[MAX] - dist->param[MIN];
    if (!(width > 0 && isfinite(width)))
        return SS_FAIL(err, SS_INVALID, "max must exceed min, by a finite amount");
    dist->mean = dist->param[MIN] + width / 2;
    dist->variance = width * width / 12;
    return SS_OK;
}

/* Measured from the nearest of the ends and the middle, any of which may be zero. */
static double at_score(const ss_dist *dist, double z)
{
    double width = dist->param[MAX] - dist->param[MIN];
    if (fabs(z) < 1)
        return dist->mean + width / 2 * erf(z * M_SQRT1_2);
    return dist->param[z > 0 ? MAX : MIN] - copysign(width * gsl_cdf_ugaussian_Q(fabs(z)), z);
}

static double cdf(const ss_dist *dist, double y)
{
    return gsl_cdf_flat_P(y, dist->param[MIN], dist->param[MAX]);
}

const ss_family ss_uniform_family = {
    .about = {.name = "uniform", .summary = "flat between min and max", .params = params},
    .own_params = 2,
    .convert = convert,
    .prepare = prepare,
    .at_score = at_score,
    .cdf = cdf,
};
