/* Four lanes in the compiler's own vector types, for any processor. The including file supplies
 * fused(). */
#define LANES 4
#define TARGET
#include "core/vector/singles.h"

INLINE floats square_root(floats x)
{
    UNROLLED (i, LANES)
        x[i] = sqrtf(x[i]);
    return x;
}

INLINE void multiply(words a, uint32_t b, words *low, words *high)
{
    *low = a * b;
    UNROLLED (i, LANES)
        (*high)[i] = (uint32_t)((uint64_t)a[i] * b >> 32);
}

INLINE bool any_below(words a, int32_t limit)
{
    integers below = (integers)a < limit;
    return below[0] | below[1] | below[2] | below[3];
}

INLINE void store_pairs(float *to, floats a, floats b)
{
    store(to, (floats){a[0], b[0], a[1], b[1]});
    store(to + LANES, (floats){a[2], b[2], a[3], b[3]});
}
