/* The kernels for four floats at a time, on aarch64. */
#include "core/kernels.h"

#ifdef __aarch64__
#define LANES 4
#define TARGET
#include "core/vector/singles.h"

#include <arm_neon.h>

INLINE floats fused(floats a, floats b, floats c)
{
    return vfmaq_f32(c, a, b);
}

INLINE floats square_root(floats x)
{
    return vsqrtq_f32(x);
}

INLINE void multiply(words a, uint32_t b, words *low, words *high)
{
    uint32x4_t first = (uint32x4_t)vmull_n_u32(vget_low_u32(a), b);
    uint32x4_t second = (uint32x4_t)vmull_high_n_u32(a, b);
    *low = vuzp1q_u32(first, second);
    *high = vuzp2q_u32(first, second);
}

INLINE bool any_below(words a, int32_t limit)
{
    return vminvq_s32((int32x4_t)a) < limit;
}

INLINE void store_pairs(float *to, floats a, floats b)
{
    store(to, vzip1q_f32(a, b));
    store(to + LANES, vzip2q_f32(a, b));
}

const ss_single_set ss_singles_neon = {
    .name = "neon", .normals = normals, .refine = refine, .widen = widen, .queues = queues};
#endif
