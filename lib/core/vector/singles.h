/* The kernels in single precision. The including file defines LANES, the floats in a vector, and
 * TARGET, and then supplies the operations declared below. These formulas fix what every seed
 * gives: do not reorder them. */
#include "core/kernels.h"

#include <math.h>
#include <string.h>

#define KERNEL static TARGET
#define INLINE static inline __attribute__((always_inline)) TARGET
#define WAYS 4
// NOLINTNEXTLINE(bugprone-macro-parentheses): a declared name cannot have them
#define UNROLLED(i, count) _Pragma("GCC unroll 16") for (int i = 0; (i) < (count); (i)++)

enum { BLOCKS = SS_NORMAL_GROUP / 4, ROUGH_BELOW = 1 << 11 };

typedef float floats __attribute__((vector_size(4 * LANES)));
typedef uint32_t words __attribute__((vector_size(4 * LANES)));
typedef int32_t integers __attribute__((vector_size(4 * LANES)));

/* a b + c, rounded once. */
INLINE floats fused(floats a, floats b, floats c);
INLINE floats square_root(floats x);
/* The two halves of each 64-bit product. */
INLINE void multiply(words a, uint32_t b, words *low, words *high);
INLINE bool any_below(words a, int32_t limit);
/* Stores a0 b0 a1 b1 ... */
INLINE void store_pairs(float *to, floats a, floats b);

INLINE floats load(const void *from)
{
    floats v;
    memcpy(&v, from, sizeof v);
    return v;
}

INLINE void store(float *to, floats v)
{
    memcpy(to, &v, sizeof v);
}

INLINE floats splat(float x)
{
    return x - (floats){0};
}

INLINE floats to_floats(words w)
{
    return __builtin_convertvector((integers)w, floats);
}

/* Philox4x32-10 for WAYS vectors of blocks; unless `first` is a multiple of 16, only the first
 * holds. */
INLINE void philox(const ss_address *at, uint64_t first, words c[4][WAYS])
{
    static const uint32_t lanes[] = {0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15};
    const words zero = {0};
    UNROLLED (w, WAYS) {
        uint64_t block = first + (uint64_t)w * LANES;
        c[0][w] = (words)load(lanes) + (uint32_t)block;
        c[1][w] = zero + (uint32_t)(block >> 32);
        c[2][w] = zero + at->stream;
        c[3][w] = zero + at->channel;
    }
    uint32_t k0 = (uint32_t)at->seed, k1 = (uint32_t)(at->seed >> 32);
    UNROLLED (round, 10) {
        UNROLLED (w, WAYS) {
            words low0, high0, low1, high1;
            multiply(c[0][w], 0xD2511F53, &low0, &high0);
            multiply(c[2][w], 0xCD9E8D57, &low1, &high1);
            c[0][w] = high1 ^ c[1][w] ^ k0;
            c[2][w] = high0 ^ c[3][w] ^ k1;
            c[1][w] = low1;
            c[3][w] = low0;
        }
        k0 += 0x9E3779B9;
        k1 += 0xBB67AE85;
    }
}

/* A radius that would rest on few bits takes 64 more from the block 2^63 places on, which carries
 * the tail out to 11 standard deviations. */
KERNEL __attribute__((noinline)) float small_uniform(const ss_address *at, uint64_t block, int pair,
                                                     uint32_t leading)
{
    words c[4][WAYS];
    philox(at, block ^ UINT64_C(1) << 63, c);
    uint64_t more = (uint64_t)c[pair ? 3 : 1][0][0] << 32 | c[pair ? 2 : 0][0][0];
    return (float)((leading + ((double)(int64_t)(more >> 1) + 0.5) * 0x1p-63) * 0x1p-31);
}

INLINE floats uniforms(const ss_address *at, uint64_t first, int pair, words word)
{
    words leading = word >> 1;
    floats u = fused(to_floats(leading), splat(0x1p-31F), splat(0x1p-32F));
    if (__builtin_expect(any_below(leading, ROUGH_BELOW), 0))
        for (int i = 0; i < LANES; i++)
            if (leading[i] < ROUGH_BELOW)
                u[i] = small_uniform(at, first + (uint64_t)i, pair, leading[i]);
    return u;
}

INLINE floats horner(const float *coefficient, int terms, floats x)
{
    floats sum = splat(coefficient[terms - 1]);
    UNROLLED (i, terms - 1)
        sum = fused(sum, x, splat(coefficient[terms - 2 - i]));
    return sum;
}

/* sqrt(-2 ln u). With u = (1 + f) 2^-e and 1 + f within a factor sqrt 2 of 1, -2 ln(1 + f) / f is
 * interpolated at Chebyshev's nodes. */
INLINE floats radius(floats u)
{
    static const float series[] = {-2,           0.99999994F,   -0.666683853F,
                                   0.500027061F, -0.399118662F, 0.331559867F,
                                   -0.29954803F, 0.285385162F,  -0.170666263F};
    words halvings = ((words)splat(0x1.6a09e6p0F) - (words)u) >> 23;
    floats f = (floats)((words)u + (halvings << 23)) - 1;
    return square_root(fused(f, horner(series, 9, f), to_floats(halvings) * 0x1.62e43p0F));
}

/* The low 23 bits give an angle within pi/4 of zero, and the top two the quadrant. */
INLINE void direction(words word, floats *x, floats *y)
{
    static const float sine_series[] = {1, -1.0F / 6, 1.0F / 120, -1.0F / 5040, 1.0F / 362880};
    static const float cosine_series[] = {1, -1.0F / 2, 1.0F / 24, -1.0F / 720, 1.0F / 40320};
    floats share = (floats)((word & 0x7fffff) | (words)splat(1)) - 1.5F;
    floats angle = (share + 0x1p-24F) * 0x1.921fb6p0F, square = angle * angle;
    words sine = (words)(horner(sine_series, 5, square) * angle);
    words cosine = (words)horner(cosine_series, 5, square);
    words negate = word & 0x80000000, swap = (sine ^ cosine) & (words)((integers)(word << 1) >> 31);
    *x = (floats)(cosine ^ swap ^ negate);
    *y = (floats)(sine ^ swap ^ negate);
}

/* Box and Muller's: words 0 and 1 of a block give the first pair, and words 2 and 3 the second. */
KERNEL void normals(const ss_address *at, uint64_t first_group, size_t groups, float *out)
{
    for (size_t done = 0; done < groups * BLOCKS; done += (size_t)WAYS * LANES) {
        words c[4][WAYS];
        uint64_t first = first_group * BLOCKS;
        philox(at, first + done, c);
        UNROLLED (w, WAYS) {
            size_t block = done + (size_t)w * LANES;
            float *to = out + block / BLOCKS * SS_NORMAL_GROUP + block % BLOCKS;
            for (size_t pair = 0; pair < 2 && block < groups * BLOCKS; pair++) {
                floats r = radius(uniforms(at, first + block, (int)pair, c[2 * pair][w])), x, y;
                direction(c[2 * pair + 1][w], &x, &y);
                store(to + 2 * pair * BLOCKS, r * x);
                store(to + (2 * pair + 1) * BLOCKS, r * y);
            }
        }
    }
}

#ifdef HAS_WINDOWS
/* Lanes `offset` onward of a followed by b. */
INLINE floats window(floats a, floats b, int offset);

/* A load that straddles two cache lines is slow, so the taps come from a few vectors in registers.
 */
INLINE void add_odd_taps(const ss_single_refinement *r, const float *p, floats *d)
{
    for (int base = (r->odd_taps - 1) / LANES * LANES, j = r->odd_taps; base >= 0; base -= LANES) {
        floats before[WAYS + 1], after[WAYS + 1];
        UNROLLED (w, WAYS + 1) {
            before[w] = load(p + (ptrdiff_t)(w - 1) * LANES - base);
            after[w] = load(p + (ptrdiff_t)w * LANES + base);
        }
        for (; j > base; j--)
            UNROLLED (w, WAYS)
                d[w] = fused(splat(r->odd[j]),
                             window(before[w], before[w + 1], LANES + base - j) -
                                 window(after[w], after[w + 1], j - base),
                             d[w]);
    }
}
#else
INLINE void add_odd_taps(const ss_single_refinement *r, const float *p, floats *d)
{
    for (int j = r->odd_taps; j > 0; j--)
        UNROLLED (w, WAYS) {
            const float *at = p + (size_t)w * LANES;
            d[w] = fused(splat(r->odd[j]), load(at - j) - load(at + j), d[w]);
        }
}
#endif

KERNEL void refine(const ss_single_refinement *r, const float *parent, const float *white,
                   size_t parents, float *child)
{
    for (size_t k = 0; k < parents; k += (size_t)WAYS * LANES) {
        const float *p = parent + k, *z = white + k;
        floats d[WAYS] = {{0}}, e[WAYS] = {{0}};
        for (int j = r->even_taps; j > 0; j--)
            UNROLLED (w, WAYS) {
                const float *at = z + (size_t)w * LANES;
                e[w] = fused(splat(r->even[j]), load(at - j) + load(at + j), e[w]);
            }
        add_odd_taps(r, p, d);
        UNROLLED (w, WAYS) {
            size_t i = (size_t)w * LANES;
            floats half = fused(splat(r->even[0]), load(z + i), d[w] + e[w]), gain = splat(r->gain);
            store_pairs(child + 2 * (k + i), fused(gain, load(p + i), half),
                        fused(gain, load(p + i), -half));
        }
    }
}

KERNEL void widen(const float *restrict x, size_t n, double *restrict y)
{
    size_t i = 0;
    for (; i + LANES <= n; i += LANES)
        UNROLLED (lane, LANES)
            y[i + (size_t)lane] = x[i + (size_t)lane];
    for (; i < n; i++)
        y[i] = x[i];
}

/* Floats compare with one that is not negative as their bits do, which is quicker. */
KERNEL void queues(ss_queue_lanes *q, const float *work, size_t n)
{
    enum { VECTORS = (SS_QUEUES + LANES - 1) / LANES };
    floats rate[VECTORS], buffer[VECTORS], queue[VECTORS], climb[VECTORS];
    floats lost[VECTORS] = {{0}}, climbs[VECTORS] = {{0}};
    UNROLLED (v, VECTORS) {
        rate[v] = load(q->rate + (size_t)v * LANES);
        buffer[v] = load(q->buffer + (size_t)v * LANES);
        queue[v] = load(q->queue + (size_t)v * LANES);
        climb[v] = load(q->climb + (size_t)v * LANES);
    }
    for (size_t i = 0; i < n; i++)
        UNROLLED (v, VECTORS) {
            floats left = queue[v] + (work[i] - rate[v]), age = climb[v] + 1;
            integers over = (integers)left > (integers)buffer[v],
                     within = ((integers)left > 0) & ~over;
            lost[v] += (floats)(over & (integers)(left - buffer[v]));
            climbs[v] += (floats)(over & (integers)age);
            climb[v] = (floats)(within & (integers)age);
            queue[v] = (floats)((within & (integers)left) | (over & (integers)buffer[v]));
        }
    UNROLLED (v, VECTORS) {
        store(q->queue + (size_t)v * LANES, queue[v]);
        store(q->climb + (size_t)v * LANES, climb[v]);
        store(q->lost + (size_t)v * LANES, lost[v]);
        store(q->climbs + (size_t)v * LANES, climbs[v]);
    }
}
