/* A quantile function that is straight between given points: the short form of an empirical
 * marginal that model files hold. */
#include "core/sort.h"
#include "model/dist.h"

static ss_status prepare(ss_dist *dist, ss_error *err)
{
    const double *p = dist->lower, *y = dist->value;
    if (dist->count < 2 || p[0] != 0 || p[dist->count - 1] != 1)
        return SS_FAIL(err, SS_BAD_DATA, "the quantiles must run from probability 0 to 1");
    for (size_t i = 1; i < dist->count; i++) {
        if (p[i] < p[i - 1] || y[i] < y[i - 1] || !isfinite(y[i] - y[i - 1]))
            return SS_FAIL(err, SS_BAD_DATA, "quantile %zu does not follow the one before", i + 1);
        dist->mean += (p[i] - p[i - 1]) * (y[i] / 2 + y[i - 1] / 2);
    }
    for (size_t i = 1; i < dist->count; i++) {
        double a = y[i - 1] - dist->mean, b = y[i] - dist->mean;
        dist->variance += (p[i] - p[i - 1]) * (a * a + a * b + b * b) / 3;
    }
    return SS_OK;
}

/* `to` where `from` is x, given that from[i - 1] <= x <= from[i] and the two differ. */
static double between(const double *from, const double *to, size_t i, double x)
{
    return fmin(to[i],
                to[i - 1] + (to[i] - to[i - 1]) * ((x - from[i - 1]) / (from[i] - from[i - 1])));
}

static double at_score(const ss_dist *dist, double z)
{
    double p = gsl_cdf_ugaussian_P(z);
    size_t i = ss_count_below(dist->lower, dist->count, p);
    return i == 0 ? dist->value[0] : between(dist->lower, dist->value, i, p);
}

static double cdf(const ss_dist *dist, double y)
{
    size_t i = ss_count_below(dist->value, dist->count, nextafter(y, INFINITY));
    if (i == 0)
        return 0;
    return i == dist->count ? 1 : between(dist->value, dist->lower, i, y);
}

const ss_family ss_quantiles_family = {
    .about = {.name = "quantiles", .summary = "straight between given quantiles"},
    .stepwise = true,
    .prepare = prepare,
    .at_score = at_score,
    .cdf = cdf,
};

static ss_status fill(ss_dist *dist, const double *probability, const double *value, size_t count,
                      ss_error *err)
{
    *dist = (ss_dist){.family = &ss_quantiles_family, .count = count, .description = "quantiles"};
    SS_ALLOC(dist->lower, count, err);
    SS_ALLOC(dist->value, count, err);
    memcpy(dist->lower, probability, count * sizeof *probability);
    memcpy(dist->value, value, count * sizeof *value);
    return prepare(dist, err);
}

ss_status ss_dist_quantiles(ss_dist **dist, const double *probability, const double *value,
                            size_t count, ss_error *err)
{
    ss_dist *made;
    SS_ALLOC(made, 1, err);
    SS_RETURN_BUILT(fill(made, probability, value, count, err), dist, made, ss_dist_free);
}
