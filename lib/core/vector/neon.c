/* The kernels for two doubles at a time, on aarch64. */
#include "core/kernels.h"

#ifdef __aarch64__
#define LANES 2
#define TARGET
#include "core/vector/all.h"

#include <arm_neon.h>

INLINE words multiply_low(words a, words b)
{
    return (words)vmull_u32(vmovn_u64((uint64x2_t)a), vmovn_u64((uint64x2_t)b));
}

INLINE reals square_root(reals x)
{
    return vsqrtq_f64(x);
}

/* NEON's own minimum and maximum treat NaN and -0 differently from the other paths. */
INLINE reals lesser(reals a, reals b)
{
    return vbslq_f64(vcltq_f64(a, b), a, b);
}

INLINE reals greater(reals a, reals b)
{
    return vbslq_f64(vcgtq_f64(a, b), a, b);
}

INLINE void store_pairs(void *to, reals a, reals b)
{
    store(to, vzip1q_f64(a, b));
    store((double *)to + LANES, vzip2q_f64(a, b));
}

/* Two pairs from two places, as a vector of firsts and a vector of seconds. */
INLINE void gather_pairs(const double *p0, const double *p1, reals *a, reals *b)
{
    *a = vzip1q_f64(load(p0), load(p1));
    *b = vzip2q_f64(load(p0), load(p1));
}

INLINE void load_pairs(const double *from, reals *a, reals *b)
{
    gather_pairs(from, from + 2, a, b);
}

INLINE void load_rows(const double (*rows)[SS_PIECE_TERMS], words index, reals *column)
{
    UNROLLED (pair, SS_PIECE_TERMS / 2) {
        int p = 2 * pair;
        gather_pairs(rows[index[0]] + p, rows[index[1]] + p, &column[p], &column[p + 1]);
    }
}

const ss_kernel_set ss_kernels_neon = KERNEL_SET("neon", &ss_singles_neon);
#endif
