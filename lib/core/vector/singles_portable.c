/* The portable kernels, which give what those with a fused instruction do. */
#include "core/vector/singles_plain.h"

/* The product is exact in double precision, so this differs from fmaf() only where rounding twice
 * matters, once in about 2^29 times. Without the instruction, fmaf() takes four times as long. */
INLINE floats fused(floats a, floats b, floats c)
{
    typedef double doubles __attribute__((vector_size(8 * LANES)));
    doubles product = __builtin_convertvector(a, doubles) * __builtin_convertvector(b, doubles);
    return __builtin_convertvector(product + __builtin_convertvector(c, doubles), floats);
}

const ss_single_set ss_singles_portable = {.name = "portable",
                                           .normals = normals,
                                           .refine = refine,
                                           .widen = widen,
                                           .queues = queues,
                                           .unfused = &ss_singles_unfused};
