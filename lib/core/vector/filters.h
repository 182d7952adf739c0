/* Filters and reductions over arrays. */
#include "core/vector/lanes.h"

KERNEL void refine(const ss_refinement *r, const double *parent, const double *white,
                   size_t parents, double *child)
{
    for (size_t k = 0; k < parents; k += (size_t)WAYS * LANES) {
        const double *p = parent + k, *z = white + k;
        reals d[WAYS];
        UNROLLED (w, WAYS)
            d[w] = r->even[0] * load(z + (size_t)w * LANES);
        for (int j = 1; j <= r->even_taps; j++)
            UNROLLED (w, WAYS) {
                const double *at = z + (size_t)w * LANES;
                d[w] += r->even[j] * (load(at - j) + load(at + j));
            }
        for (int j = 1; j <= r->odd_taps; j++)
            UNROLLED (w, WAYS) {
                const double *at = p + (size_t)w * LANES;
                d[w] += r->odd[j] * (load(at - j) - load(at + j));
            }
        UNROLLED (w, WAYS) {
            reals mean = r->gain * load(p + (size_t)w * LANES);
            store_pairs(child + 2 * (k + (size_t)w * LANES), mean + d[w], mean - d[w]);
        }
    }
}

KERNEL double analyse(const double *x, size_t outputs, const double *low, const double *high,
                      int taps, double *smooth)
{
    reals energies = {0};
    size_t k = 0;
    for (; k + LANES <= outputs; k += LANES) {
        reals a = {0}, d = {0}, even, odd;
        for (int j = 0; j < taps; j += 2) {
            load_pairs(x + 2 * k + j, &even, &odd);
            a += low[j] * even + low[j + 1] * odd;
            d += high[j] * even + high[j + 1] * odd;
        }
        store(smooth + k, a);
        energies += d * d;
    }
    double energy = sum_lanes(energies);
    for (; k < outputs; k++) {
        const double *at = x + 2 * k;
        double a = 0, d = 0;
        for (int j = 0; j < taps; j += 2) {
            a += low[j] * at[j] + low[j + 1] * at[j + 1];
            d += high[j] * at[j] + high[j + 1] * at[j + 1];
        }
        smooth[k] = a;
        energy += d * d;
    }
    return energy;
}

KERNEL void synthesise(const double *smooth, const double *detail, size_t n, const double *low,
                       const double *high, int taps, double *out)
{
    for (size_t k = 0; k < n; k += (size_t)WAYS * LANES) {
        reals even[WAYS] = {{0}}, odd[WAYS] = {{0}};
        for (int j = 0; j < taps; j += 2)
            UNROLLED (w, WAYS) {
                size_t i = k + (size_t)w * LANES;
                reals s = load(smooth + i - j / 2), d = load(detail + i - j / 2);
                even[w] += low[j] * s + high[j] * d;
                odd[w] += low[j + 1] * s + high[j + 1] * d;
            }
        UNROLLED (w, WAYS)
            store_pairs(out + 2 * (k + (size_t)w * LANES), even[w], odd[w]);
    }
}

KERNEL void shift(const double *x, size_t n, double c, double *y)
{
    size_t i = 0;
    for (; i + LANES <= n; i += LANES)
        store(y + i, load(x + i) + c);
    for (; i < n; i++)
        y[i] = x[i] + c;
}

KERNEL double dot(const double *x, const double *y, size_t n)
{
    reals sums[WAYS] = {{0}};
    size_t i = 0;
    for (; i + (size_t)WAYS * LANES <= n; i += (size_t)WAYS * LANES)
        UNROLLED (w, WAYS)
            sums[w] += load(x + i + (size_t)w * LANES) * load(y + i + (size_t)w * LANES);
    double sum = sum_lanes((sums[0] + sums[1]) + (sums[2] + sums[3]));
    for (; i < n; i++)
        sum += x[i] * y[i];
    return sum;
}

KERNEL void reflect(double *x, double *y, size_t n, double c)
{
    size_t i = 0;
    for (; i + LANES <= n; i += LANES) {
        reals a = load(x + i), b = load(y + i);
        store(x + i, a - c * b);
        store(y + i, b - c * a);
    }
    for (; i < n; i++) {
        double a = x[i], b = y[i];
        x[i] = a - c * b;
        y[i] = b - c * a;
    }
}

KERNEL ss_extent extent(const double *x, size_t n)
{
    reals sum = {0}, min = splat(INFINITY), max = splat(-INFINITY);
    words zeros = {0};
    size_t i = 0;
    for (; i + LANES <= n; i += LANES) {
        reals v = load(x + i);
        sum += v;
        min = lesser(v, min);
        max = greater(v, max);
        zeros -= (words)(v == 0);
    }
    ss_extent e = {sum_lanes(sum), INFINITY, -INFINITY, 0};
    UNROLLED (lane, LANES) {
        e.min = min[lane] < e.min ? min[lane] : e.min;
        e.max = max[lane] > e.max ? max[lane] : e.max;
        e.zeros += zeros[lane];
    }
    for (; i < n; i++) {
        e.sum += x[i];
        e.min = x[i] < e.min ? x[i] : e.min;
        e.max = x[i] > e.max ? x[i] : e.max;
        e.zeros += x[i] == 0;
    }
    return e;
}
