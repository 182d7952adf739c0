#include "fit/needs.h"

#include "core/kernels.h"
#include "core/memory.h"

#include <math.h>

enum { CHUNK_SCALES = 11, CHUNK = 1 << CHUNK_SCALES };

const ss_demand ss_demands[SS_DEMANDS] = {{1, 1e-2},   {10, 1e-2},  {100, 1e-2}, {1, 1e-3},
                                          {10, 1e-3},  {100, 1e-3}, {3, 1e-2},   {30, 1e-2},
                                          {300, 1e-2}, {3, 1e-3},   {30, 1e-3},  {300, 1e-3}};

size_t ss_scales_of(size_t n)
{
    size_t scales = 1;
    while (n >> scales >= 64 && scales < SS_MOST_SCALES)
        scales++;
    return scales;
}

typedef struct {
    double count, sum, squares, waiting;
} moments;

/* Counts block means of one scale, and of all the scales above. */
static void add_blocks(moments *m, size_t scales, double *x, size_t n)
{
    for (; n > 0 && scales > 0; m++, scales--) {
        bool completes = n == 1 && fmod(m->count, 2) == 1;
        m->count += (double)n;
        m->sum += ss_kernels()->extent(x, n).sum;
        m->squares += ss_kernels()->dot(x, x, n);
        for (size_t i = 0; i < n / 2; i++)
            x[i] = (x[2 * i] + x[2 * i + 1]) / 2;
        if (completes)
            *x = (*x + m->waiting) / 2;
        m->waiting = *x;
        n = completes ? 1 : n / 2;
    }
}

void ss_measure_needs(ss_work work, size_t scales, double tolerance, ss_needs *needs)
{
    moments m[SS_MOST_SCALES] = {{0}};
    for (size_t first = 0; first < work.n; first += CHUNK) {
        double x[CHUNK];
        size_t count = ss_min(CHUNK, work.n - first);
        ss_kernels()->singles->widen(work.x + first, count, x);
        ss_kernels()->shift(x, count, -1, x);
        add_blocks(m, scales, x, count);
    }
    needs->mean = 1 + m->sum / m->count;
    for (size_t s = 0; s < scales; s++)
        needs->sd[s] =
            sqrt(fmax(0, m[s].squares - m[s].sum * m[s].sum / m[s].count) / (m[s].count - 1));
    ss_find_capacities(work, ss_demands, tolerance, needs->capacity);
}
