/* Whole-number variates, by inverting a tail function through a table. */
#ifndef SS_GEN_DISCRETE_H
#define SS_GEN_DISCRETE_H

#include "core/error.h"
#include "core/random.h"

/* Durations stop growing here, which no run reaches. */
#define SS_FOREVER (UINT64_C(1) << 62)

/* P(X > k) */
typedef double ss_tail_function(const void *context, uint64_t k);

typedef struct {
    uint64_t first; /* the least value */
    size_t count;
    double *tail;    /* P(X > first + i), and then 0 */
    uint32_t *guide; /* where to start looking, for each of `count` equal ranges of u */
    ss_tail_function *beyond;
    const void *context;
} ss_discrete;

/* A law on first, first + 1, ...; `context` must outlive it. */
ss_status ss_discrete_init(ss_discrete *law, uint64_t first, ss_tail_function *tail,
                           const void *context, ss_error *err);
ss_status ss_discrete_poisson(ss_discrete *law, double mean, ss_error *err);
void ss_discrete_release(ss_discrete *law);

uint64_t ss_discrete_search(const ss_discrete *law, double u);

/* The least k with P(X > k) < u. */
static inline uint64_t ss_discrete_draw(const ss_discrete *law, ss_rng *rng)
{
    double u = ss_next_uniform(rng);
    size_t i = law->guide[(size_t)(int64_t)(u * (double)(int64_t)law->count)];
    while (law->tail[i] >= u)
        i++;
    return i < law->count ? law->first + i : ss_discrete_search(law, u);
}

#endif
