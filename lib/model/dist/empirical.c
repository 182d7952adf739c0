/* Each value of a sample with equal probability. */
#include "core/sort.h"
#include "model/dist.h"

#include <gsl/gsl_statistics_double.h>

static const ss_param options[] = {
    {"file", SS_TEXT_AT(ss_dist_settings, file), NULL, NULL, "a series, written empirical:FILE"},
    {0},
};

static ss_status prepare(ss_dist *dist, ss_error *err)
{
    if (dist->count == 0)
        return SS_FAIL(err, SS_INVALID, "needs a sample, as in empirical:FILE");
    dist->mean = gsl_stats_mean(dist->value, 1, dist->count);
    dist->variance = gsl_stats_tss_m(dist->value, 1, dist->count, dist->mean) / (double)dist->count;
    return SS_OK;
}

static double at_score(const ss_dist *dist, double z)
{
    size_t index = (size_t)(gsl_cdf_ugaussian_P(z) * (double)dist->count);
    return dist->value[ss_min(index, dist->count - 1)];
}

static double cdf(const ss_dist *dist, double y)
{
    return (double)ss_count_below(dist->value, dist->count, nextafter(y, INFINITY)) /
           (double)dist->count;
}

const ss_family ss_empirical_family = {
    .about = SS_FAMILY("empirical", "the values of a measured series", options),
    .stepwise = true,
    .prepare = prepare,
    .at_score = at_score,
    .cdf = cdf,
};

static ss_status fill(ss_dist *dist, const double *x, size_t n, ss_error *err)
{
    *dist = (ss_dist){.family = &ss_empirical_family, .count = n, .description = "empirical"};
    SS_ALLOC(dist->value, n, err);
    memcpy(dist->value, x, n * sizeof *x);
    SS_TRY(ss_sort(dist->value, n, err));
    return prepare(dist, err);
}

ss_status ss_dist_empirical(ss_dist **dist, const double *x, size_t n, ss_error *err)
{
    ss_dist *made;
    SS_ALLOC(made, 1, err);
    SS_RETURN_BUILT(fill(made, x, n, err), dist, made, ss_dist_free);
}
