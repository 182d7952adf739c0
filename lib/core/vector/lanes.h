/* Vector types and helpers for one instruction set. The including file defines LANES and TARGET,
 * then supplies the operations declared at the end. */
#pragma once

#include "core/kernels.h"

#include <math.h>
#include <string.h>

#define KERNEL static TARGET
#define INLINE static inline __attribute__((always_inline)) TARGET

/* Independent vectors in flight, to hide the latency of long dependency chains. */
#define WAYS 4
// NOLINTNEXTLINE(bugprone-macro-parentheses): a declared name cannot have them
#define UNROLLED(i, count) _Pragma("GCC unroll 16") for (int i = 0; (i) < (count); (i)++)

typedef double reals __attribute__((vector_size(8 * LANES)));
typedef uint64_t words __attribute__((vector_size(8 * LANES)));

INLINE reals load(const void *from)
{
    reals v;
    memcpy(&v, from, sizeof v);
    return v;
}

INLINE void store(void *to, reals v)
{
    memcpy(to, &v, sizeof v);
}

INLINE reals splat(double x)
{
    return x - (reals){0};
}

INLINE words lane_numbers(void)
{
    static const uint64_t numbers[] = {0, 1, 2, 3};
    return (words)load(numbers);
}

/* Exact for integers below 2^52. */
INLINE reals to_reals(words w)
{
    return (reals)(w | (words)splat(0x1p52)) - 0x1p52;
}

INLINE reals choose(words mask, reals yes, reals no)
{
    return (reals)(((words)yes & mask) | ((words)no & ~mask));
}

INLINE double sum_lanes(reals v)
{
    double sum = 0;
    UNROLLED (i, LANES)
        sum += v[i];
    return sum;
}

/* The 64-bit products of the low halves. */
INLINE words multiply_low(words a, words b);
INLINE reals square_root(reals x);
/* Both give b where a is NaN. */
INLINE reals lesser(reals a, reals b);
INLINE reals greater(reals a, reals b);
/* Stores a0 b0 a1 b1 ..., and the reverse. */
INLINE void store_pairs(void *to, reals a, reals b);
INLINE void load_pairs(const double *from, reals *a, reals *b);
/* column[p][lane] = rows[index[lane]][p] */
INLINE void load_rows(const double (*rows)[SS_PIECE_TERMS], words index, reals *column);
