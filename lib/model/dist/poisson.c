/* P(Y = k) = exp(-mean) mean^k / k!, tabulated wherever it is a normal double. */
#include "core/sort.h"
#include "model/dist.h"

static const ss_param options[] = {
    {"mean", SS_REAL_AT(ss_dist_settings, mean), "(0, 1e9]", NULL, "the mean, and so the variance"},
    {0},
};

/* The masses come by recurrence from the mode, and each tail is summed from its own end. */
static ss_status prepare(ss_dist *dist, ss_error *err)
{
    double mean = dist->param.mean, reach = 39 * sqrt(mean) + 300;
    double first = floor(fmax(0, mean - reach));
    size_t count = (size_t)(mean + reach - first), mode = (size_t)(mean - first);
    SS_ALLOC(dist->value, count, err);
    SS_ALLOC(dist->lower, count, err);
    SS_ALLOC(dist->upper, count, err);
    dist->count = count;
    dist->mean = dist->variance = mean;

    double *mass = dist->lower;
    for (size_t i = 0; i < count; i++)
        dist->value[i] = first + (double)i;
    mass[mode] = 1;
    for (size_t i = mode + 1; i < count; i++)
        mass[i] = mass[i - 1] * (mean / dist->value[i]);
    for (size_t i = mode; i > 0; i--)
        mass[i - 1] = mass[i] * (dist->value[i] / mean);
    for (size_t i = count - 1; i > 0; i--)
        dist->upper[i - 1] = dist->upper[i] + mass[i];
    double total = dist->upper[0] + mass[0], below = 0;
    for (size_t i = 0; i < count; i++) {
        below += mass[i];
        dist->lower[i] = fmin(1, below / total);
        dist->upper[i] /= total;
    }
    return SS_OK;
}

static double at_score(const ss_dist *dist, double z)
{
    double tail = gsl_cdf_ugaussian_Q(fabs(z));
    if (z <= 0)
        return dist->value[ss_count_below(dist->lower, dist->count, tail)];
    size_t low = 0, high = dist->count - 1;
    while (low < high) {
        size_t middle = (low + high) / 2;
        if (dist->upper[middle] > tail)
            low = middle + 1;
        else
            high = middle;
    }
    return dist->value[low];
}

static double cdf(const ss_dist *dist, double y)
{
    double index = floor(y) - dist->value[0];
    if (index < 0)
        return 0;
    return index < (double)dist->count ? dist->lower[(size_t)index] : 1;
}

const ss_family ss_poisson_family = {
    .about = SS_FAMILY("poisson", "counts of independent events", options),
    .own_options = 1,
    .stepwise = true,
    .prepare = prepare,
    .at_score = at_score,
    .cdf = cdf,
};
