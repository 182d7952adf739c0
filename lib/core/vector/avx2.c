/* The kernels for four doubles at a time, on x86-64. */
#include "core/kernels.h"

#ifdef __x86_64__
#define LANES 4
#define TARGET __attribute__((target("avx2")))
#include "core/vector/all.h"

#include <immintrin.h>

INLINE words multiply_low(words a, words b)
{
    return (words)_mm256_mul_epu32((__m256i)a, (__m256i)b);
}

INLINE reals square_root(reals x)
{
    return _mm256_sqrt_pd(x);
}

INLINE reals lesser(reals a, reals b)
{
    return _mm256_min_pd(a, b);
}

INLINE reals greater(reals a, reals b)
{
    return _mm256_max_pd(a, b);
}

INLINE void store_pairs(void *to, reals a, reals b)
{
    reals even = _mm256_unpacklo_pd(a, b), odd = _mm256_unpackhi_pd(a, b);
    store(to, _mm256_permute2f128_pd(even, odd, 0x20));
    store((double *)to + LANES, _mm256_permute2f128_pd(even, odd, 0x31));
}

/* Four pairs from four places, as a vector of firsts and a vector of seconds. */
INLINE void gather_pairs(const double *p0, const double *p1, const double *p2, const double *p3,
                         reals *a, reals *b)
{
    reals even = _mm256_loadu2_m128d(p2, p0), odd = _mm256_loadu2_m128d(p3, p1);
    *a = _mm256_unpacklo_pd(even, odd);
    *b = _mm256_unpackhi_pd(even, odd);
}

INLINE void load_pairs(const double *from, reals *a, reals *b)
{
    gather_pairs(from, from + 2, from + 4, from + 6, a, b);
}

INLINE void load_rows(const double (*rows)[SS_PIECE_TERMS], words index, reals *column)
{
    UNROLLED (pair, SS_PIECE_TERMS / 2) {
        int p = 2 * pair;
        gather_pairs(rows[index[0]] + p, rows[index[1]] + p, rows[index[2]] + p, rows[index[3]] + p,
                     &column[p], &column[p + 1]);
    }
}

const ss_kernel_set ss_kernels_avx2 = KERNEL_SET("avx2", &ss_singles_avx2);
const ss_kernel_set ss_kernels_avx512 = KERNEL_SET("avx2", &ss_singles_avx512);
#endif
