/* Polynomials over arrays. A short last vector is padded with zeros. */
#include "core/vector/lanes.h"

INLINE reals load_some(const double *from, size_t available)
{
    if (available >= LANES)
        return load(from);
    double padded[LANES] = {0};
    memcpy(padded, from, available * sizeof *from);
    return load(padded);
}

INLINE void store_some(double *to, size_t room, reals v)
{
    double padded[LANES];
    store(room >= LANES ? to : padded, v);
    if (room < LANES)
        memcpy(to, padded, room * sizeof *to);
}

KERNEL void polynomial(const double *coefficient, int terms, double start, double step, size_t n,
                       double *y)
{
    for (size_t i = 0; i < n; i += LANES) {
        reals t = start + to_reals(lane_numbers() + i) * step, sum = splat(coefficient[terms - 1]);
        for (int p = terms - 2; p >= 0; p--)
            sum = sum * t + coefficient[p];
        store_some(y + i, n - i, sum);
    }
}

KERNEL void moments(const double *x, size_t n, double start, double step, double *sums)
{
    reals partial[SS_MOMENTS] = {{0}};
    for (size_t i = 0; i < n; i += LANES) {
        reals t = start + to_reals(lane_numbers() + i) * step, term = load_some(x + i, n - i);
        UNROLLED (p, SS_MOMENTS) {
            partial[p] += term;
            term *= t;
        }
    }
    UNROLLED (p, SS_MOMENTS)
        sums[p] = sum_lanes(partial[p]);
}

KERNEL bool pieces(const ss_pieces *table, const double *x, size_t n, double *y)
{
    const ss_pieces p = *table;
    reals sum = {0};
    for (size_t i = 0; i < n; i += LANES) {
        reals place = (load_some(x + i, n - i) - p.origin) * p.density, c[SS_PIECE_TERMS];
        place = lesser(greater(place, splat(0)), splat(p.last));
        reals rounded = place + 0x1p52, t = place - (rounded - 0x1p52), t2 = t * t;
        load_rows(p.rows, (words)rounded & UINT32_MAX, c);
        reals low = (c[0] + c[1] * t) + (c[2] + c[3] * t) * t2;
        reals high = (c[4] + c[5] * t) + (c[6] + c[7] * t) * t2;
        reals value = low + high * (t2 * t2);
        store_some(y + i, n - i, value);
        sum += value;
    }
    return isnan(sum_lanes(sum));
}
