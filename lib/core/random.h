/* The random-number layout, and a generator that can live inside another object. */
#pragma once

#include "core/kernels.h"

#include <selfsim/random.h>

/* The channel is 2^31 + 256 use + part. These numbers fix what seeds give: only add to them. The
 * other uses below 128 are the generators', in gen/list.h. Those from 128 are in twin/sender.h and
 * loss/question.h. */
enum {
    SS_USE_TIES = 17,
    SS_USE_SERVICE = 18,
    SS_USE_PACKETS = 19,
};

static inline ss_address ss_address_of(ss_seed seed, uint32_t use, uint32_t part)
{
    return (ss_address){seed.seed, seed.stream, UINT32_C(1) << 31 | use << 8 | part};
}

/* Normals number first, first + 1, ... of an address: number i is half of block i / 2. */
void ss_normals_at(const ss_address *at, uint64_t first, size_t n, double *x);

enum { SS_RNG_WORDS = 128 };

struct ss_rng {
    ss_address at;
    uint64_t next_block;
    size_t used;
    uint64_t words[SS_RNG_WORDS];
    gsl_rng gsl;
};

void ss_rng_init(ss_rng *rng, ss_address at);
void ss_rng_refill(ss_rng *rng);

static inline uint64_t ss_next_word(ss_rng *rng)
{
    if (rng->used == SS_RNG_WORDS)
        ss_rng_refill(rng);
    return rng->words[rng->used++];
}

/* An odd multiple of 2^-53. */
static inline double ss_uniform_of(uint64_t word)
{
    return (double)(int64_t)(word >> 11 | 1) * 0x1p-53;
}

static inline double ss_next_uniform(ss_rng *rng)
{
    return ss_uniform_of(ss_next_word(rng));
}

/* A whole number below n, which is at most 2^32. */
static inline uint32_t ss_next_below(ss_rng *rng, size_t n)
{
    return (uint32_t)((ss_next_word(rng) >> 32) * n >> 32);
}
