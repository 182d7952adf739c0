/* Density proportional to y^(shape - 1) exp(-y / scale). */
#include "core/host.h"
#include "model/dist.h"

#include <gsl/gsl_poly.h>
#include <gsl/gsl_sf_gamma.h>

static const ss_param options[] = {
    {"shape", SS_REAL_AT(ss_dist_settings, shape), SS_GAMMA_SHAPES, NULL, "the shape"},
    {"scale", SS_REAL_AT(ss_dist_settings, scale), SS_POSITIVE, "1",
     "the scale; the mean is shape times scale"},
    SS_MOMENT_OPTIONS,
    {0},
};

static void scale_to_mean(ss_dist_settings *param)
{
    param->scale = param->mean / param->shape;
}

static void convert(ss_dist_settings *param)
{
    param->shape = pow(param->mean / param->sd, 2);
}

static void moments(ss_dist *dist)
{
    dist->mean = dist->param.shape * dist->param.scale;
    dist->variance = dist->mean * dist->param.scale;
}

/* Cornish and Fisher's expansion in 1 / sqrt(shape), where GSL's incomplete gamma loses digits. */
static double at_large_shape(double shape, double z)
{
    double s = z * z, root = sqrt(shape);
    double terms[] = {z,
                      (s - 1) / 3,
                      z * (s - 7) / 36,
                      -((3 * s + 7) * s - 16) / 810,
                      z * ((9 * s + 256) * s - 433) / 38880,
                      (((12 * s - 243) * s - 923) * s + 1472) / 204120};
    return shape + root * gsl_poly_eval(terms, SS_LENGTH(terms), 1 / root);
}

/* GSL's inverse fails in the far tails and at small shapes. This is Newton's method on the log
 * of the nearer tail against t = ln y, which is concave, from Wilson and Hilferty's guess. */
double ss_gamma_at_score(double shape, double z)
{
    SS_QUIET_GSL;
    if (shape >= 1e4)
        return at_large_shape(shape, z);
    double sign = z > 0 ? -1 : 1, log_tail = log(gsl_cdf_ugaussian_Q(fabs(z)));
    double log_gamma = gsl_sf_lngamma(shape);

    /* P(Y < y) is at most y^shape / Gamma(shape + 1), and equal to it for tiny y. */
    double low = (-ss_exponential_at_score(-z) + log_gamma + log(shape)) / shape;
    if (low < -40)
        return exp(low);
    double high = log(shape + 40 * sqrt(shape) + 1500);
    double cube_root = 1 - 1 / (9 * shape) + z / (3 * sqrt(shape));
    double t = cube_root > 0 ? fmin(high, fmax(low, log(shape) + 3 * log(cube_root))) : low;
    for (int step = 0; step < 200; step++) {
        double y = exp(t), tail = log(ss_gamma_tail(shape, y, z > 0));
        double miss = sign * (tail - log_tail);
        double next = t - miss / exp(shape * t - y - log_gamma - tail);
        if (fabs(next - t) < 1e-9)
            return exp(next);
        *(miss > 0 ? &high : &low) = t;
        t = next > low && next < high ? next : (low + high) / 2;
    }
    return exp(t);
}

double ss_gamma_tail(double shape, double y, bool upper)
{
    SS_QUIET_GSL;
    return upper ? gsl_sf_gamma_inc_Q(shape, y) : gsl_sf_gamma_inc_P(shape, y);
}

static double at_score(const ss_dist *dist, double z)
{
    return dist->param.scale * ss_gamma_at_score(dist->param.shape, z);
}

static double cdf(const ss_dist *dist, double y)
{
    return y > 0 ? ss_gamma_tail(dist->param.shape, y / dist->param.scale, false) : 0;
}

const ss_family ss_gamma_family = {
    .about = SS_FAMILY("gamma", "density proportional to y^(shape-1) exp(-y / scale)", options),
    .own_options = 2,
    .convert = convert,
    .scale_to_mean = scale_to_mean,
    .shape = "shape",
    .moments = moments,
    .at_score = at_score,
    .cdf = cdf,
};
