/* Two lanes in the compiler's own vector types, for any processor. */
#define LANES 2
#define TARGET
#include "core/vector/all.h"

INLINE words multiply_low(words a, words b)
{
    return (words){(a[0] & UINT32_MAX) * (uint32_t)b[0], (a[1] & UINT32_MAX) * (uint32_t)b[1]};
}

INLINE reals square_root(reals x)
{
    return (reals){sqrt(x[0]), sqrt(x[1])};
}

INLINE reals lesser(reals a, reals b)
{
    return choose((words)(a < b), a, b);
}

INLINE reals greater(reals a, reals b)
{
    return choose((words)(a > b), a, b);
}

INLINE void store_pairs(void *to, reals a, reals b)
{
    words left = (words)a, right = (words)b;
    uint64_t pairs[] = {left[0], right[0], left[1], right[1]};
    memcpy(to, pairs, sizeof pairs);
}

INLINE void load_pairs(const double *from, reals *a, reals *b)
{
    *a = (reals){from[0], from[2]};
    *b = (reals){from[1], from[3]};
}

INLINE void load_rows(const double (*rows)[SS_PIECE_TERMS], words index, reals *column)
{
    UNROLLED (p, SS_PIECE_TERMS)
        column[p] = (reals){rows[index[0]][p], rows[index[1]][p]};
}

const ss_kernel_set ss_kernels_portable = KERNEL_SET("portable", &ss_singles_portable);
