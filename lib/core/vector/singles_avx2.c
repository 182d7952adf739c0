/* The kernels for eight floats at a time, on x86-64. */
#include "core/kernels.h"

#ifdef __x86_64__
#define LANES 8
#define TARGET __attribute__((target("avx2,fma")))
#include "core/vector/singles.h"

#include <immintrin.h>

INLINE floats fused(floats a, floats b, floats c)
{
    return _mm256_fmadd_ps(a, b, c);
}

INLINE floats square_root(floats x)
{
    return _mm256_sqrt_ps(x);
}

INLINE void multiply(words a, uint32_t b, words *low, words *high)
{
    __m256i factor = _mm256_set1_epi32((int)b), even = _mm256_mul_epu32((__m256i)a, factor);
    __m256i odd = _mm256_mul_epu32(_mm256_srli_epi64((__m256i)a, 32), factor);
    *low = (words)_mm256_blend_epi32(even, _mm256_slli_epi64(odd, 32), 0xaa);
    *high = (words)_mm256_blend_epi32(_mm256_srli_epi64(even, 32), odd, 0xaa);
}

INLINE bool any_below(words a, int32_t limit)
{
    return _mm256_movemask_ps((__m256)((integers)a < limit)) != 0;
}

INLINE void store_pairs(float *to, floats a, floats b)
{
    floats low = _mm256_unpacklo_ps(a, b), high = _mm256_unpackhi_ps(a, b);
    store(to, _mm256_permute2f128_ps(low, high, 0x20));
    store(to + LANES, _mm256_permute2f128_ps(low, high, 0x31));
}

const ss_single_set ss_singles_avx2 = {
    .name = "avx2", .normals = normals, .refine = refine, .widen = widen, .queues = queues};
#endif
