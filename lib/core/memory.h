/* Checked allocation. All that it returns is released with free(). */
#ifndef SS_CORE_MEMORY_H
#define SS_CORE_MEMORY_H

#include "core/error.h"

#include <stdlib.h>

/* Zeroed memory, or NULL. Refuses what the machine could promise but not deliver. */
void *ss_alloc(size_t count, size_t size, ss_error *err);

/* Makes room for `count` elements, growing by doubling. On failure the array stays valid. */
ss_status ss_reserve(void *array_address, size_t *capacity, size_t count, size_t size,
                     ss_error *err);

/* Fails unless `bytes` more would fit: for refusing a job before any of it is done. */
ss_status ss_require_memory(double bytes, ss_error *err);

/* Fails if n samples are more than the setting `max-samples` allows. */
ss_status ss_check_sample_limit(size_t n, size_t limit, ss_error *err);

#define SS_ALLOC(pointer, count, err)                                                              \
    do {                                                                                           \
        (pointer) = ss_alloc(count, sizeof *(pointer), err);                                       \
        if (!(pointer))                                                                            \
            return SS_NO_MEMORY;                                                                   \
    } while (0)

#define SS_RESERVE(array, capacity, count, err)                                                    \
    SS_TRY(ss_reserve(&(array), &(capacity), count, sizeof *(array), err))

void ss_free_at(void *pointer_address);

/* Marks a local pointer that is freed when it leaves scope. */
#define SS_AUTO __attribute__((cleanup(ss_free_at)))

static inline size_t ss_min(size_t a, size_t b)
{
    return a < b ? a : b;
}

static inline size_t ss_max(size_t a, size_t b)
{
    return a > b ? a : b;
}

/* As fmax(), but never a call. */
static inline double ss_at_least(double x, double least)
{
    return x > least ? x : least;
}

static inline size_t ss_round_up(size_t n, size_t multiple)
{
    return (n + multiple - 1) / multiple * multiple;
}

#endif
