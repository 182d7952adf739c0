#include "core/kernels.h"

#include "core/host.h"

#include <stdlib.h>
#include <string.h>

static const ss_kernel_set *chosen;

const ss_kernel_set *ss_kernel_path(size_t index)
{
#ifdef __x86_64__
    bool avx2 = __builtin_cpu_supports("avx2") && __builtin_cpu_supports("fma");
    if (index == 1 && avx2)
        return &ss_kernels_avx2;
    if (index == 2 && avx2 && __builtin_cpu_supports("avx512f"))
        return &ss_kernels_avx512;
#elif defined __aarch64__
    if (index == 1)
        return &ss_kernels_neon;
#endif
    return index == 0 ? &ss_kernels_portable : NULL;
}

static void choose(void)
{
    const char *widest = getenv("SELFSIM_CPU");
    for (size_t i = 0; ss_kernel_path(i); i++) {
        chosen = ss_kernel_path(i);
        if (widest && strcmp(widest, chosen->singles->name) == 0)
            break;
    }
}

const ss_kernel_set *ss_kernels(void)
{
    static atomic_bool done;
    ss_once(&done, choose);
    return chosen;
}

const char *ss_cpu_path(void)
{
    return ss_kernels()->name;
}
