/* The kernels for sixteen floats at a time, on x86-64. */
#include "core/kernels.h"

#ifdef __x86_64__
#define LANES 16
#define HAS_WINDOWS
#define TARGET __attribute__((target("avx512f")))
#include "core/vector/singles.h"

#include <immintrin.h>

INLINE floats fused(floats a, floats b, floats c)
{
    return _mm512_fmadd_ps(a, b, c);
}

INLINE floats square_root(floats x)
{
    return _mm512_sqrt_ps(x);
}

INLINE void multiply(words a, uint32_t b, words *low, words *high)
{
    __m512i factor = _mm512_set1_epi32((int)b), even = _mm512_mul_epu32((__m512i)a, factor);
    __m512i odd = _mm512_mul_epu32(_mm512_srli_epi64((__m512i)a, 32), factor);
    *low = (words)_mm512_mask_shuffle_epi32(even, 0xaaaa, odd, _MM_PERM_CCAA);
    *high = (words)_mm512_mask_shuffle_epi32(odd, 0x5555, even, _MM_PERM_DDBB);
}

INLINE floats window(floats a, floats b, int offset)
{
    const integers lanes = {0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15};
    return _mm512_permutex2var_ps(a, (__m512i)(lanes + offset), b);
}

INLINE bool any_below(words a, int32_t limit)
{
    return _mm512_cmplt_epi32_mask((__m512i)a, _mm512_set1_epi32(limit)) != 0;
}

INLINE void store_pairs(float *to, floats a, floats b)
{
    const integers order = {0, 16, 1, 17, 2, 18, 3, 19, 4, 20, 5, 21, 6, 22, 7, 23};
    store(to, _mm512_permutex2var_ps(a, (__m512i)order, b));
    store(to + LANES, _mm512_permutex2var_ps(a, (__m512i)(order + 8), b));
}

const ss_single_set ss_singles_avx512 = {
    .name = "avx512", .normals = normals, .refine = refine, .widen = widen, .queues = queues};
#endif
