#include "core/random.h"

#include "core/base.h"

static void normals_from_block(const ss_address *at, uint64_t block, size_t n, double *x)
{
    double pair[2];
    ss_kernels()->normals(at, block, 1, n / 2, x);
    if (n % 2 == 1) {
        ss_kernels()->normals(at, block + n / 2, 1, 1, pair);
        x[n - 1] = pair[0];
    }
}

void ss_normals_at(const ss_address *at, uint64_t first, size_t n, double *x)
{
    if (n > 0 && first % 2 == 1) {
        double pair[2];
        normals_from_block(at, first++ / 2, 2, pair);
        *x++ = pair[1];
        n--;
    }
    normals_from_block(at, first / 2, n, x);
}

void ss_rng_init(ss_rng *rng, ss_address at)
{
    rng->at = at;
    ss_rng_seek(rng, 0);
}

void ss_rng_refill(ss_rng *rng)
{
    ss_kernels()->bits(&rng->at, rng->next_block, 1, SS_RNG_WORDS / 2, rng->words);
    rng->next_block += SS_RNG_WORDS / 2;
    rng->used = 0;
}

ss_status ss_rng_new(ss_rng **rng, ss_seed seed, uint32_t channel, ss_error *err)
{
    SS_ALLOC(*rng, 1, err);
    ss_rng_init(*rng, (ss_address){seed.seed, seed.stream, channel});
    return SS_OK;
}

void ss_rng_free(ss_rng *rng)
{
    free(rng);
}

void ss_rng_seek(ss_rng *rng, uint64_t block)
{
    rng->next_block = block;
    rng->used = SS_RNG_WORDS;
}

uint64_t ss_rng_bits(ss_rng *rng)
{
    return ss_next_word(rng);
}

double ss_rng_uniform(ss_rng *rng)
{
    return ss_next_uniform(rng);
}

void ss_rng_normals(ss_rng *rng, double *x, size_t n)
{
    uint64_t block = rng->next_block - (SS_RNG_WORDS - rng->used) / 2;
    normals_from_block(&rng->at, block, n, x);
    ss_rng_seek(rng, block + (n + 1) / 2);
}

static void set_for_gsl(void *state, unsigned long seed)
{
    ss_rng_init(state, (ss_address){.seed = seed});
}

static unsigned long get_for_gsl(void *state)
{
    return ss_next_word(state) >> 32;
}

static double get_double_for_gsl(void *state)
{
    return ss_next_uniform(state);
}

static const gsl_rng_type philox = {.name = "philox4x32-10",
                                    .max = UINT32_MAX,
                                    .min = 0,
                                    .size = sizeof(ss_rng),
                                    .set = set_for_gsl,
                                    .get = get_for_gsl,
                                    .get_double = get_double_for_gsl};

const gsl_rng_type *const ss_gsl_rng_philox = &philox;

const gsl_rng *ss_rng_as_gsl(ss_rng *rng)
{
    rng->gsl = (gsl_rng){&philox, rng};
    return &rng->gsl;
}
