/* Blocks are taken at every offset, thinned to 32 a block, and the series is joined end to start so
 * that a burst at either end counts like any other. */
#include "fit/twins.h"

#include "core/sort.h"

#include <gsl/gsl_cdf.h>
#include <gsl/gsl_statistics_double.h>

enum { OFFSETS = 32, LEAST_IN_CELL = 6, USUAL_IN_CELL = 12, MOST_CELLS = 2200 };

typedef struct {
    double mean, peak, tilt, share;
} example;

/* The examples of one level, in rising order of their means, and room to work in. */
typedef struct {
    example *item;
    size_t count, per_block; /* so many of them overlap */
    double *first, *second;
} examples;

double ss_knot_score(size_t i, size_t count, size_t values)
{
    return gsl_cdf_ugaussian_Qinv(0.5 / (double)values) * (2 * (double)i / (double)(count - 1) - 1);
}

static size_t stride_at(size_t level)
{
    return ss_max(1, ((size_t)1 << level) / OFFSETS);
}

size_t ss_blocks_examined(size_t n, size_t level)
{
    return n / stride_at(level);
}

static double quantile(const double *sorted, size_t n, double p)
{
    double place = fmin(fmax(p * (double)n - 0.5, 0), (double)n - 1);
    size_t i = (size_t)place;
    return sorted[i] + (place - (double)i) * (sorted[ss_min(i + 1, n - 1)] - sorted[i]);
}

static int in_units(double share)
{
    return (int)lrint(share / SS_SHARE_UNIT);
}

/* `half` has the mean of the half block that starts at each sample. */
static example example_at(const double *half, size_t n, size_t length, size_t t)
{
    double mean[6];
    for (size_t i = 0; i < 6; i++)
        mean[i] = half[(t + 2 * n + i * length / 2 - length) % n];
    double left = mean[0] + mean[1], own = mean[2] + mean[3], right = mean[4] + mean[5];
    if (own == 0)
        return (example){0};
    return (example){.mean = own / 2,
                     .peak = own / (left + own + right),
                     .tilt = (left - right) / (left + own + right),
                     .share = mean[2] / own - 0.5};
}

static ss_status gather(const double *half, size_t n, size_t level, examples *all, ss_error *err)
{
    SS_AUTO size_t *order = NULL;
    size_t length = (size_t)1 << level, stride = stride_at(level);
    all->count = ss_blocks_examined(n, level);
    all->per_block = length / stride;
    for (size_t i = 0; i < all->count; i++)
        all->first[i] = half[i * stride] + half[(i * stride + length / 2) % n];
    SS_TRY(ss_sort_order(all->first, all->count, &order, err));
    for (size_t i = 0; i < all->count; i++)
        all->item[i] = example_at(half, n, length, order[i] * stride);
    return SS_OK;
}

static int part_of(double value, const int *cuts, int parts)
{
    int part = 0;
    while (part + 1 < parts && value > cuts[part] * SS_SHARE_UNIT)
        part++;
    return part;
}

/* A cell with too few examples takes those of its whole class. */
static ss_status learn_law(const examples *all, const example *e, size_t n, ss_size_class *c,
                           int peak, int tilt, ss_error *err)
{
    double *tilts = all->first, *shares = all->second;
    size_t count = 0;
    for (int whole = 0; whole < 2 && count < LEAST_IN_CELL; whole++) {
        count = 0;
        for (size_t i = 0; i < n; i++) {
            tilts[count] = e[i].tilt;
            shares[count] = e[i].share;
            count += whole || (part_of(e[i].peak, c->peak_cut, c->peaks) == peak &&
                               part_of(e[i].tilt, c->tilt_cut, c->tilts) == tilt);
        }
    }
    ss_share_law *law = &c->law[peak][tilt];
    double spread = count > 2 ? gsl_stats_variance(tilts, 1, count) : 0;
    double slope = spread > 0 ? gsl_stats_covariance(tilts, 1, shares, 1, count) / spread : 0;
    law->slope = in_units(fmin(fmax(slope, 0), 0.5));
    for (size_t i = 0; i < count; i++)
        shares[i] -= law->slope * SS_SHARE_UNIT * tilts[i];
    SS_TRY(ss_sort(shares, count, err));
    for (size_t k = 0; k < SS_SHARE_KNOTS; k++)
        law->residual[k] = in_units(quantile(shares, count, ss_share_probability[k]));
    return SS_OK;
}

static ss_status find_cuts(double *values, size_t n, int parts, int *cuts, ss_error *err)
{
    SS_TRY(ss_sort(values, n, err));
    for (int i = 1; i < parts; i++)
        cuts[i - 1] = in_units(quantile(values, n, (double)i / parts));
    return SS_OK;
}

static ss_status learn_class(const examples *all, const example *e, size_t n, size_t most_cells,
                             ss_size_class *c, ss_error *err)
{
    static const int shapes[][2] = {{3, 4}, {3, 3}, {2, 3}, {1, 3}, {1, 2}, {1, 1}};
    size_t cells = ss_min(most_cells, n / USUAL_IN_CELL), shape = 0;
    while (shape + 1 < SS_LENGTH(shapes) &&
           (size_t)shapes[shape][0] * (size_t)shapes[shape][1] > cells)
        shape++;
    *c = (ss_size_class){.limit = ss_to_digits(e[n - 1].mean, 5),
                         .peaks = shapes[shape][0],
                         .tilts = shapes[shape][1]};
    for (size_t i = 0; i < n; i++) {
        all->first[i] = e[i].peak;
        all->second[i] = e[i].tilt;
    }
    SS_TRY(find_cuts(all->first, n, c->peaks, c->peak_cut, err));
    SS_TRY(find_cuts(all->second, n, c->tilts, c->tilt_cut, err));
    for (int cell = 0; cell < c->peaks * c->tilts; cell++)
        SS_TRY(learn_law(all, e, n, c, cell / c->tilts, cell % c->tilts, err));
    return SS_OK;
}

/* Loss comes from the largest blocks, so the upper half is halved again and again. Empty blocks
 * have nothing to divide. Returns the number of classes, with the end of each. */
static size_t place_classes(const examples *all, size_t first, size_t ends[SS_MOST_SIZE_CLASSES])
{
    static const double lower[] = {0.03, 0.1, 0.25};
    size_t classes = 0, n = all->count - first, least = ss_max(2, all->per_block / 2);
    for (size_t i = 0, start = first; classes + 1 < SS_MOST_SIZE_CLASSES && i < 60; i++) {
        size_t end =
            first + (i < SS_LENGTH(lower) ? (size_t)(lower[i] * (double)n) : n - (n >> (i - 2)));
        while (end > first && end < all->count && all->item[end].mean == all->item[end - 1].mean)
            end++;
        if (end >= start + least && end + least <= all->count)
            start = ends[classes++] = end;
    }
    ends[classes] = all->count;
    return classes + 1;
}

static ss_status learn_split(const examples *all, size_t most_cells, ss_split *split, ss_error *err)
{
    size_t first = 0, ends[SS_MOST_SIZE_CLASSES];
    for (size_t i = 0; i < all->count; i++)
        all->first[i] = all->item[i].mean;
    split->curve.count = SS_CURVE_KNOTS;
    for (size_t i = 0; i < SS_CURVE_KNOTS; i++)
        split->curve.to[i] =
            quantile(all->first, all->count,
                     gsl_cdf_ugaussian_P(ss_knot_score(i, SS_CURVE_KNOTS, all->count)));
    while (first + 1 < all->count && all->item[first].mean == 0)
        first++;
    split->classes = place_classes(all, first, ends);
    for (size_t i = 0; i < split->classes; first = ends[i++]) {
        ss_size_class *c = &split->size_class[i];
        SS_TRY(learn_class(all, all->item + first, ends[i] - first, most_cells / split->classes, c,
                           err));
        if (ends[i] < all->count)
            c->limit = ss_to_digits((all->item[ends[i] - 1].mean + all->item[ends[i]].mean) / 2, 5);
    }
    return SS_OK;
}

ss_status ss_learn_shares(const double *x, size_t n, ss_splitting *splitting, ss_error *err)
{
    SS_SCRATCH(example, item, n, err);
    SS_SCRATCH(double, half, 3 * n, err);
    examples all = {.item = item, .first = half + n, .second = half + 2 * n};
    memcpy(half, x, n * sizeof *half);
    for (size_t level = 0; level < splitting->splits; level++) {
        SS_TRY(gather(half, n, level + 1, &all, err));
        SS_TRY(learn_split(&all, MOST_CELLS / splitting->splits, &splitting->split[level], err));
        for (size_t t = 0; t < n; t++)
            all.first[t] = (half[t] + half[(t + ((size_t)1 << level)) % n]) / 2;
        memcpy(half, all.first, n * sizeof *half);
    }
    return SS_OK;
}
