/* Portable kernels that are three times as fast, and whose last bits differ. */
#include "core/vector/singles_plain.h"

INLINE floats fused(floats a, floats b, floats c)
{
    return a * b + c;
}

const ss_single_set ss_singles_unfused = {
    .name = "portable", .normals = normals, .refine = refine, .widen = widen, .queues = queues};
