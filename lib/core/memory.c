#include "core/base.h"

#include "core/system.h"

#include <sys/resource.h>

#define MIB (1024.0 * 1024.0)

enum { HUGE_PAGES_FROM = 4 << 20, CHECKED_FROM = 64 << 20 };

static double available_bytes(void)
{
    double bytes = ss_free_memory();
    struct rlimit limit;
    if (getrlimit(RLIMIT_AS, &limit) == 0 && limit.rlim_cur != RLIM_INFINITY)
        bytes = fmin(bytes, (double)limit.rlim_cur);
    return fmin(bytes, 0x1p48);
}

ss_status ss_require_memory(double bytes, ss_error *err)
{
    double available = bytes < CHECKED_FROM ? INFINITY : available_bytes();
    if (bytes > available)
        return SS_FAIL(err, SS_NO_MEMORY, "not enough memory: %.0f MiB needed, %.0f MiB available",
                       bytes / MIB, available / MIB);
    return SS_OK;
}

ss_status ss_check_sample_limit(size_t n, size_t limit, ss_error *err)
{
    if (n > limit)
        return SS_FAIL(err, SS_NO_MEMORY, "the series is longer than `max-samples`, %zu", limit);
    return SS_OK;
}

static void *accept_block(void *block, size_t bytes, ss_error *err)
{
    if (!block)
        ss_set_message(err, SS_CAUSE_OTHER, "not enough memory: the system refused %.1f MiB",
                       (double)bytes / MIB);
    else if (bytes >= HUGE_PAGES_FROM)
        ss_prefer_huge_pages(block, bytes);
    return block;
}

void *ss_alloc(size_t count, size_t size, ss_error *err)
{
    if (ss_require_memory((double)count * (double)size, err) != SS_OK)
        return NULL;
    return accept_block(calloc(ss_max(count, 1), size), count * size, err);
}

ss_status ss_reserve(void *array_address, size_t *capacity, size_t count, size_t size,
                     ss_error *err)
{
    if (count <= *capacity)
        return SS_OK;
    size_t larger = ss_max(count, 2 * *capacity);
    SS_TRY(ss_require_memory((double)(larger - *capacity) * (double)size, err));
    void *array;
    memcpy(&array, array_address, sizeof array);
    array = accept_block(realloc(array, larger * size), larger * size, err);
    if (!array)
        return SS_NO_MEMORY;
    memcpy(array_address, &array, sizeof array);
    *capacity = larger;
    return SS_OK;
}

void ss_free_at(void *pointer_address)
{
    void *pointer;
    memcpy(&pointer, pointer_address, sizeof pointer);
    free(pointer);
}
