/* Philox4x32-10 (Salmon, Moraes, Dror and Shaw, 2011) and Box and Muller's normals. These
 * formulas fix what every seed gives: do not reorder them. */
#include "core/vector/lanes.h"

enum { GROUP = WAYS * LANES };

/* Each 32-bit word rides in a 64-bit lane, whose upper half is ignored until the end. */
INLINE void philox(const ss_address *at, uint64_t first, uint64_t stride, words *low, words *high)
{
    const words zero = {0};
    words c0[WAYS], c1[WAYS], c2[WAYS], c3[WAYS], offsets = lane_numbers() * stride;
    UNROLLED (w, WAYS) {
        c0[w] = offsets + (first + (uint64_t)w * LANES * stride);
        c1[w] = c0[w] >> 32;
        c2[w] = zero + at->stream;
        c3[w] = zero + at->channel;
    }
    uint64_t k0 = at->seed, k1 = at->seed >> 32;
    UNROLLED (round, 10) {
        UNROLLED (w, WAYS) {
            words p0 = multiply_low(c0[w], zero + 0xD2511F53);
            words p1 = multiply_low(c2[w], zero + 0xCD9E8D57);
            c0[w] = (p1 >> 32) ^ c1[w] ^ k0;
            c2[w] = (p0 >> 32) ^ c3[w] ^ k1;
            c1[w] = p1;
            c3[w] = p0;
        }
        k0 += 0x9E3779B9;
        k1 += 0xBB67AE85;
    }
    UNROLLED (w, WAYS) {
        low[w] = c1[w] << 32 | (c0[w] & UINT32_MAX);
        high[w] = c3[w] << 32 | (c2[w] & UINT32_MAX);
    }
}

KERNEL void bits(const ss_address *at, uint64_t first, uint64_t stride, size_t blocks,
                 uint64_t *out)
{
    for (size_t done = 0; done < blocks; done += GROUP) {
        words low[WAYS], high[WAYS];
        uint64_t spare[2 * GROUP], *to = blocks - done >= GROUP ? out + 2 * done : spare;
        philox(at, first + done * stride, stride, low, high);
        UNROLLED (w, WAYS)
            store_pairs(to + (size_t)w * 2 * LANES, (reals)low[w], (reals)high[w]);
        if (to == spare)
            memcpy(out + 2 * done, spare, 2 * (blocks - done) * sizeof *spare);
    }
}

/* Horner's rule on the even and the odd terms apart, which halves the chain of dependence. */
INLINE void horner(const double *coefficient, int terms, const reals *x, reals *y)
{
    reals square[WAYS], part[2][WAYS];
    UNROLLED (w, WAYS)
        square[w] = x[w] * x[w];
    UNROLLED (i, terms) {
        int p = terms - 1 - i;
        UNROLLED (w, WAYS)
            part[p % 2][w] =
                i < 2 ? splat(coefficient[p]) : part[p % 2][w] * square[w] + coefficient[p];
    }
    UNROLLED (w, WAYS)
        y[w] = part[0][w] + part[1][w] * x[w];
}

/* sqrt(-2 ln u) for u = (word + 1/2) / 2^64, which reaches 9.49. With u = m 2^-e and m within a
 * factor sqrt 2 of 1, ln m = 2 atanh(s) for s = (m - 1) / (m + 1). */
INLINE void radii(const words *word, reals *radius)
{
    static const double atanh_series[] = {1,        1.0 / 3,  1.0 / 5,  1.0 / 7,  1.0 / 9,
                                          1.0 / 11, 1.0 / 13, 1.0 / 15, 1.0 / 17, 1.0 / 19};
    reals e[WAYS], s[WAYS], square[WAYS], series[WAYS];
    UNROLLED (w, WAYS) {
        reals u =
            to_reals(word[w] >> 32) * 0x1p-32 + (to_reals(word[w] & UINT32_MAX) + 0.5) * 0x1p-64;
        words halvings = ((words)splat(M_SQRT2) - (words)u) >> 52;
        reals m = (reals)((words)u + (halvings << 52));
        e[w] = to_reals(halvings);
        s[w] = (m - 1) / (m + 1);
        square[w] = s[w] * s[w];
    }
    horner(atanh_series, 10, square, series);
    UNROLLED (w, WAYS)
        radius[w] = square_root(e[w] * (2 * M_LN2) - 4 * s[w] * series[w]);
}

/* The low 52 bits give an angle within pi/4 of zero; the top two give the quadrant. */
INLINE void directions(const words *word, reals *x, reals *y)
{
    static const double sine_series[] = {1,
                                         -1.0 / 6,
                                         1.0 / 120,
                                         -1.0 / 5040,
                                         1.0 / 362880,
                                         -1.0 / 39916800,
                                         1.0 / 6227020800,
                                         -1.0 / 1307674368000};
    static const double cosine_series[] = {1,
                                           -1.0 / 2,
                                           1.0 / 24,
                                           -1.0 / 720,
                                           1.0 / 40320,
                                           -1.0 / 3628800,
                                           1.0 / 479001600,
                                           -1.0 / 87178291200,
                                           1.0 / 20922789888000};
    reals angle[WAYS], square[WAYS], sine[WAYS], cosine[WAYS];
    UNROLLED (w, WAYS) {
        words fraction = word[w] & ((UINT64_C(1) << 52) - 1);
        angle[w] = ((reals)(fraction | (words)splat(1)) - 1.5) * M_PI_2;
        square[w] = angle[w] * angle[w];
    }
    horner(sine_series, 8, square, sine);
    horner(cosine_series, 9, square, cosine);
    UNROLLED (w, WAYS) {
        words negate = word[w] & UINT64_C(1) << 63, swap = -(word[w] >> 62 & 1);
        sine[w] *= angle[w];
        x[w] = (reals)((words)choose(swap, sine[w], cosine[w]) ^ negate);
        y[w] = (reals)((words)choose(swap, cosine[w], sine[w]) ^ negate);
    }
}

/* Each stage is a loop of its own, short enough for the processor to overlap its rounds. */
KERNEL void normals(const ss_address *at, uint64_t first, uint64_t stride, size_t blocks,
                    double *out)
{
    enum { BATCH = 8 };
    for (size_t done = 0; done < blocks;) {
        words low[BATCH][WAYS], high[BATCH][WAYS];
        reals radius[BATCH][WAYS];
        size_t groups = (blocks - done + GROUP - 1) / GROUP;
        groups = groups < BATCH ? groups : BATCH;
        for (size_t g = 0; g < groups; g++)
            philox(at, first + (done + g * GROUP) * stride, stride, low[g], high[g]);
        for (size_t g = 0; g < groups; g++)
            radii(low[g], radius[g]);
        for (size_t g = 0; g < groups; g++, done += GROUP) {
            reals x[WAYS], y[WAYS];
            double spare[2 * GROUP], *to = blocks - done >= GROUP ? out + 2 * done : spare;
            directions(high[g], x, y);
            UNROLLED (w, WAYS)
                store_pairs(to + (size_t)w * 2 * LANES, radius[g][w] * x[w], radius[g][w] * y[w]);
            if (to == spare)
                memcpy(out + 2 * done, spare, 2 * (blocks - done) * sizeof *spare);
        }
    }
}
