#include "model/hermite.h"

#include <gsl/gsl_randist.h>
#include <math.h>

/* The trapezoid rule over +-REACH: fine enough for step functions, wide enough for heavy tails. */
enum { REACH = 24, STEPS_PER_UNIT = 256 };

double ss_hermite_coefficients(const ss_dist *dist, double *a)
{
    double root[SS_HERMITE_TERMS + 1], mean = ss_dist_mean(dist), variance = 0;
    for (int k = 0; k <= SS_HERMITE_TERMS; k++)
        root[k] = sqrt(k);
    for (int k = 0; k < SS_HERMITE_TERMS; k++)
        a[k] = 0;
    for (int i = -REACH * STEPS_PER_UNIT; i < REACH * STEPS_PER_UNIT; i++) {
        double x = (i + 0.5) / STEPS_PER_UNIT, y = ss_dist_at_score(dist, x) - mean;
        double weighted = y * gsl_ran_ugaussian_pdf(x) / STEPS_PER_UNIT, previous = 0, basis = 1;
        variance += weighted * y;
        for (int k = 0; k < SS_HERMITE_TERMS; k++) {
            a[k] += weighted * basis;
            double next = (x * basis - root[k] * previous) / root[k + 1];
            previous = basis;
            basis = next;
        }
    }
    a[0] += mean;
    return variance;
}

ss_status ss_attenuation_init(ss_attenuation *map, const ss_dist *dist, ss_error *err)
{
    double variance = ss_dist_variance(dist), a[SS_HERMITE_TERMS];
    if (!(variance > 0 && isfinite(variance)))
        return SS_FAIL(err, SS_INVALID, "%s has %s variance, so it has no correlation to correct",
                       ss_dist_describe(dist), variance > 0 ? "infinite" : "no");
    ss_hermite_coefficients(dist, a);
    /* The last term stands for all higher ones, so that 1 maps to 1. */
    double rest = 1;
    map->share[0] = 0;
    for (int k = 1; k < SS_HERMITE_TERMS - 1; k++) {
        map->share[k] = a[k] * a[k] / variance;
        rest -= map->share[k];
    }
    map->share[SS_HERMITE_TERMS - 1] = rest;
    return SS_OK;
}

static double attenuate(const ss_attenuation *map, double rho, double *slope)
{
    double value = 0, power = 1;
    *slope = 0;
    for (int k = 1; k < SS_HERMITE_TERMS && fabs(power) > 1e-17; k++) {
        *slope += k * map->share[k] * power;
        power *= rho;
        value += map->share[k] * power;
    }
    return value;
}

/* Newton's method from the last lag's answer, kept inside a bracket. */
static double invert(const ss_attenuation *map, double wanted, double rho)
{
    double low = -1, high = 1;
    for (int step = 0; step < 100; step++) {
        double slope, miss = attenuate(map, rho, &slope) - wanted, next = rho - miss / slope;
        if (fabs(next - rho) <= 1e-9 * fabs(rho))
            return next;
        *(miss > 0 ? &high : &low) = rho;
        rho = next > low && next < high ? next : (low + high) / 2;
    }
    return rho;
}

ss_status ss_attenuation_invert(const ss_attenuation *map, double *acf, size_t n, ss_error *err)
{
    double slope, least = attenuate(map, -1, &slope);
    for (size_t k = 1; k < n; k++) {
        if (acf[k] < least)
            return SS_FAIL(err, SS_INVALID,
                           "this marginal allows no correlation below %.4g, but lag %zu has %.4g",
                           least, k, acf[k]);
        if (acf[k] != 0)
            acf[k] = invert(map, acf[k], acf[k - 1]);
    }
    return SS_OK;
}
