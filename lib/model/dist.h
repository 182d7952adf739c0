/* How a family of distributions is defined. Each is a file in dist/ and a line in family.c. */
#pragma once

#include "core/settings.h"

#include <gsl/gsl_cdf.h>
#include <selfsim/dist.h>

/* The families share their parameters' names, and so one struct. Each uses a few members. */
typedef struct {
    double shape, scale, min, max, mu, sigma, value;
    double tail, splice, tail_mass; /* of gamma-pareto; the mass is derived */
    double mean, sd, rate;
    ss_text file;
} ss_dist_settings;

typedef struct {
    ss_method about;
    int own_options; /* the rows after them, mean and sd or a rate, are another way to give them */
    bool stepwise;   /* the quantile has jumps or corners all along */
    /* Sets the family's own parameters from the other ones, except any that the next one sets. */
    void (*convert)(ss_dist_settings *param);
    /* Optional: sets the scale from the mean and the parameter named `shape`. */
    void (*scale_to_mean)(ss_dist_settings *param);
    const char *shape;

    /* Sets the mean and the variance. A family that can fail has `prepare` in its place, which also
     * checks the parameters together and makes any tables. */
    void (*moments)(ss_dist *dist);
    ss_status (*prepare)(ss_dist *dist, ss_error *err);
    double (*at_score)(const ss_dist *dist, double z);
    double (*cdf)(const ss_dist *dist, double y);
} ss_family;

struct ss_dist {
    const ss_family *family;
    ss_dist_settings param;
    double mean, variance;
    /* Tables, for the families that have them. */
    size_t count;
    double *value, *lower, *upper; /* value, P(Y <= value), P(Y > value) */
    char description[256];
};

#define SS_POSITIVE "(0, inf)"
// clang-format off
#define SS_FAMILY(word, line, table) {.name = (word), .summary = (line), .params = (table), .is_keyed = true}
#define SS_MOMENT_OPTIONS \
    {"mean", SS_REAL_AT(ss_dist_settings, mean), SS_POSITIVE, NULL, \
     "with sd or the shape, in place of the rest"}, \
    {"sd", SS_REAL_AT(ss_dist_settings, sd), SS_POSITIVE, NULL, "standard deviation"}
// clang-format on

/* The families that can be named, in turn; NULL past the end. */
const ss_method *ss_family_about(size_t index);

extern const ss_family ss_normal_family, ss_exponential_family, ss_gamma_family, ss_pareto_family,
    ss_uniform_family, ss_weibull_family, ss_lognormal_family, ss_poisson_family,
    ss_constant_family, ss_gamma_pareto_family, ss_empirical_family, ss_quantiles_family,
    ss_cdf_family, ss_starwars_jpeg_family, ss_starwars_mpeg1_family, ss_titanic_family;

/* The quantile function through these points, straight between them. */
ss_status ss_dist_quantiles(ss_dist **dist, const double *probability, const double *value,
                            size_t count, ss_error *err);

/* -ln(1 - Phi(z)): the unit exponential at score z. */
double ss_exponential_at_score(double z);

#define SS_GAMMA_SHAPES "[1e-4, 1e6]"

/* The gamma distribution of unit scale: its value at score z, and P(Y > y) or P(Y < y). */
double ss_gamma_at_score(double shape, double z);
double ss_gamma_tail(double shape, double y, bool upper);
