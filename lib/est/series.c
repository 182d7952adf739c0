#include "est/series.h"

#include "core/fft.h"
#include "core/sort.h"

#include <selfsim/stats.h>

enum { BATCHES = 2048 };

/* Fourth powers of the values must stay within range. */
#define LARGEST_SPREAD 1e60

ss_status ss_series_init(ss_series *s, size_t limit, unsigned threads, ss_error *err)
{
    *s = (ss_series){.limit = limit, .threads = threads};
    SS_TRY(ss_batches_init(&s->batches, 1, BATCHES, err));
    ss_series_clear(s);
    return SS_OK;
}

static void forget_spectrum(ss_series *s)
{
    free(s->power);
    ss_acyclic_release(&s->acyclic);
    s->power = NULL;
    s->acyclic = (ss_acyclic){0};
}

void ss_series_release(ss_series *s)
{
    ss_batches_release(&s->batches);
    free(s->x);
    forget_spectrum(s);
}

void ss_series_clear(ss_series *s)
{
    s->n = s->held = 0;
    s->extent = (ss_extent){.min = INFINITY, .max = -INFINITY};
    ss_batches_clear(&s->batches);
}

ss_status ss_series_add(ss_series *s, const double *x, size_t n, double *shifted, ss_error *err)
{
    ss_extent e = ss_kernels()->extent(x, n);
    if (!isfinite(e.sum))
        return SS_FAIL(err, SS_BAD_DATA, "the values are too large; rescale them");
    s->extent.min = fmin(s->extent.min, e.min);
    s->extent.max = fmax(s->extent.max, e.max);
    s->extent.zeros += e.zeros;
    if (s->n == 0)
        s->offset = x[0];
    ss_kernels()->shift(x, n, -s->offset, shifted);
    ss_batches_add_series(&s->batches, shifted, n);
    s->n += n;

    size_t kept = ss_min(n, s->limit - s->held);
    if (kept == 0)
        return SS_OK;
    SS_RESERVE(s->x, s->capacity, s->held + kept, err);
    memcpy(s->x + s->held, shifted, kept * sizeof *x);
    s->held += kept;
    forget_spectrum(s);
    return SS_OK;
}

ss_status ss_series_check(const ss_series *s, ss_error *err)
{
    double n = (double)s->n, spread = s->extent.max - s->extent.min;
    uint64_t others = s->n - s->extent.zeros;
    if (s->n < SS_LEAST_SAMPLES)
        return SS_FAIL(err, SS_BAD_DATA,
                       "the series is too short: %.0f samples, where %d is the least", n,
                       SS_LEAST_SAMPLES);
    if (spread == 0)
        return SS_FAIL(err, SS_BAD_DATA, "the series is constant, so it has no H");
    if (others < SS_LEAST_SAMPLES / 2)
        return SS_FAIL(err, SS_BAD_DATA,
                       "the series is mostly zero: only %.0f of %.0f samples are not, which is too "
                       "few",
                       (double)others, n);
    if (!(spread < LARGEST_SPREAD && spread > 1 / LARGEST_SPREAD))
        return SS_FAIL(err, SS_BAD_DATA, "the values span %g; rescale them to between %g and %g",
                       spread, 1 / LARGEST_SPREAD, LARGEST_SPREAD);
    return SS_OK;
}

double ss_series_mean(const ss_series *s)
{
    return ss_batches_total(&s->batches, 0) / (double)s->n;
}

double ss_series_noise_floor(const ss_series *s)
{
    return pow(1e-12 * (s->extent.max - s->extent.min), 2);
}

ss_status ss_series_power(ss_series *s, const double **power, ss_error *err)
{
    if (!s->power) {
        SS_SCRATCH(double, made, s->held / 2 + 1, err);
        SS_TRY(ss_periodogram(s->x, s->held, ss_series_mean(s), s->threads, made, err));
        s->power = made;
        made = NULL;
    }
    *power = s->power;
    return SS_OK;
}

ss_status ss_series_without_cycles(ss_series *s, const ss_acyclic **acyclic, ss_error *err)
{
    const double *power;
    *acyclic = &s->acyclic;
    if (s->acyclic.n > 0)
        return SS_OK;
    SS_TRY(ss_series_power(s, &power, err));
    ss_status status = ss_remove_cycles(s->x, power, s->held, s->threads, &s->acyclic, err);
    if (status != SS_OK)
        forget_spectrum(s);
    return status;
}

ss_status ss_series_rank(const ss_series *s, ss_series *ranks, ss_error *err)
{
    SS_AUTO size_t *order = NULL;
    SS_TRY(ss_series_init(ranks, s->held, s->threads, err));
    SS_TRY(ss_sort_order(s->x, s->held, &order, err));
    SS_SCRATCH(double, rank, s->held, err);
    for (size_t i = 1; i < s->held; i++)
        rank[order[i]] = s->x[order[i]] == s->x[order[i - 1]] ? rank[order[i - 1]] : (double)i;
    return ss_series_add(ranks, rank, s->held, rank, err);
}

ss_status ss_series_walk(const ss_series *s, double **walk, ss_error *err)
{
    double mean = ss_series_mean(s), total = 0;
    SS_ALLOC(*walk, s->held + 1, err);
    for (size_t t = 0; t < s->held; t++)
        (*walk)[t + 1] = total += s->x[t] - mean;
    return SS_OK;
}

/* Makes a series coarser, by the sums or the means of groups of samples. */

size_t ss_aggregate(ss_grouping *grouping, double *x, size_t n)
{
    ss_grouping g = *grouping;
    size_t made = 0;
    if (g.size == 1)
        return n;
    for (size_t i = 0; i < n; i++) {
        g.sum += x[i];
        if (++g.waiting < g.size)
            continue;
        x[made++] = g.average ? g.sum / (double)g.size : g.sum;
        g.waiting = 0;
        g.sum = 0;
    }
    *grouping = g;
    return made;
}
