#include "core/locks.h"
#include "core/singles.h"

#include <stdlib.h>
#include <string.h>

static const ss_kernel_set *chosen;
static const ss_single_set *chosen_singles;

const ss_kernel_set *ss_kernel_path(size_t index)
{
#ifdef __x86_64__
    if (index == 1 && __builtin_cpu_supports("avx2"))
        return &ss_kernels_avx2;
#elif defined __aarch64__
    if (index == 1)
        return &ss_kernels_neon;
#endif
    return index == 0 ? &ss_kernels_portable : NULL;
}

const ss_single_set *ss_single_path(size_t index)
{
#ifdef __x86_64__
    bool fused = __builtin_cpu_supports("avx2") && __builtin_cpu_supports("fma");
    if (index == 1 && fused)
        return &ss_singles_avx2;
    if (index == 2 && fused && __builtin_cpu_supports("avx512f"))
        return &ss_singles_avx512;
#elif defined __aarch64__
    if (index == 1)
        return &ss_singles_neon;
#endif
    return index == 0 ? &ss_singles_portable : NULL;
}

static void choose(void)
{
    const char *widest = getenv("SELFSIM_CPU");
    for (size_t i = 0; ss_kernel_path(i); i++) {
        chosen = ss_kernel_path(i);
        if (widest && strcmp(widest, chosen->name) == 0)
            break;
    }
    for (size_t i = 0; ss_single_path(i); i++) {
        chosen_singles = ss_single_path(i);
        if (widest && strcmp(widest, chosen_singles->name) == 0)
            break;
    }
}

const ss_kernel_set *ss_kernels(void)
{
    static atomic_bool done;
    ss_once(&done, choose);
    return chosen;
}

const ss_single_set *ss_singles(void)
{
    ss_kernels();
    return chosen_singles;
}

const char *ss_cpu_path(void)
{
    return ss_kernels()->name;
}
