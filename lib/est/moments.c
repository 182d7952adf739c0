/* Central moments of a stream, merged a chunk at a time (Chan, Golub and LeVeque; Pebay). */
#include "core/kernels.h"
#include "est/summary.h"

#include <math.h>

enum { CHUNK = 1024 };

static void add_chunk(ss_moments *m, const double *x, size_t count)
{
    const ss_kernel_set *kernels = ss_kernels();
    double d[CHUNK], square[CHUNK], a = m->n, b = (double)count, n = a + b;
    ss_extent e = kernels->extent(x, count);
    m->sum += e.sum;
    m->min = fmin(m->min, e.min);
    m->max = fmax(m->max, e.max);
    kernels->shift(x, count, -m->offset, d);
    double excess = kernels->extent(d, count).sum / b, last = m->last, steps = 0;
    kernels->shift(d, count, -excess, d);
    for (size_t i = 0; i < count; i++) {
        square[i] = d[i] * d[i];
        steps += (x[i] - last) * (x[i] - last);
        last = x[i];
    }
    m->last = last;
    m->steps += steps;

    double m2 = kernels->dot(d, d, count), m3 = kernels->dot(square, d, count);
    double gap = (excess - m->excess) / n;
    m->m4 += kernels->dot(square, square, count) +
             pow(gap, 4) * n * a * b * (a * a - a * b + b * b) +
             6 * gap * gap * (a * a * m2 + b * b * m->m2) + 4 * gap * (a * m3 - b * m->m3);
    m->m3 += m3 + pow(gap, 3) * n * a * b * (a - b) + 3 * gap * (a * m2 - b * m->m2);
    m->m2 += m2 + gap * gap * n * a * b;
    m->excess += gap * b;
    m->n = n;
}

void ss_moments_add(ss_moments *m, const double *x, size_t n)
{
    if (m->n == 0 && n > 0)
        m->offset = m->last = m->min = m->max = x[0];
    for (size_t done = 0; done < n; done += CHUNK)
        add_chunk(m, x + done, ss_min(CHUNK, n - done));
}
