/* A quantile function that is straight between given points: the short form of an empirical
 * marginal that model files hold, or a table of values and their cumulative shares. */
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

static const ss_param options[] = {
    {"file", SS_TEXT_AT(ss_dist_settings, file), NULL, NULL,
     "values and cumulative shares, as cdf:FILE or cdf:FILE,join=steps"},
    {0},
};

static ss_status ask_for_table(ss_dist *dist, ss_error *err)
{
    (void)dist;
    return SS_FAIL(err, SS_INVALID, "needs a table, as in cdf:FILE");
}

const ss_family ss_cdf_family = {
    .about = SS_FAMILY("cdf", "straight between the points of a table", options),
    .prepare = ask_for_table,
};

/* The first value has all of its share. Each point is reached from a corner at the share before. */
ss_status ss_dist_cumulative(ss_dist **dist, const double *value, const double *share, size_t n,
                             bool in_steps, ss_error *err)
{
    const double rounding = 1e-4;
    if (n == 0 || !(fabs(share[n - 1] - 1) <= rounding || fabs(share[n - 1] / 100 - 1) <= rounding))
        return SS_FAIL(err, SS_BAD_DATA,
                       "cumulative shares must end at 1, or at 100 for percentages");
    SS_SCRATCH(double, p, 4 * n, err);
    double *y = p + 2 * n;
    for (size_t i = 0; i < n; i++) {
        p[2 * i] = i > 0 ? p[2 * i - 1] : 0;
        y[2 * i] = value[i > 0 && !in_steps ? i - 1 : i];
        p[2 * i + 1] = share[i] / share[n - 1];
        y[2 * i + 1] = value[i];
        if (!(p[2 * i + 1] >= p[2 * i] && value[i] >= value[i > 0 ? i - 1 : 0]))
            return SS_FAIL(err, SS_BAD_DATA,
                           "the values and the shares must not fall, but do in row %zu", i + 1);
    }
    return ss_dist_quantiles(dist, p, y, 2 * n, err);
}
