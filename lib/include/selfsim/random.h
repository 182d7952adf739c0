/* Philox4x32-10, addressed by seed, stream, channel and block. */
#ifndef SELFSIM_RANDOM_H
#define SELFSIM_RANDOM_H

#include <gsl/gsl_rng.h>
#include <selfsim/base.h>

SS_BEGIN_DECLS

typedef struct ss_rng ss_rng;

/* Channels below 2^31 are the caller's, and independent of all that the library draws. */
ss_status ss_rng_new(ss_rng **rng, ss_seed seed, uint32_t channel, ss_error *err);
void ss_rng_free(ss_rng *rng);

/* Moves to a block. A block gives two 64-bit words, two uniforms or two normals. */
void ss_rng_seek(ss_rng *rng, uint64_t block);

uint64_t ss_rng_bits(ss_rng *rng);

/* Uniform on (0, 1), never at either end. */
double ss_rng_uniform(ss_rng *rng);

/* Standard normals, from the next whole block on. */
void ss_rng_normals(ss_rng *rng, double *x, size_t n);

/* The same generator for gsl_ran_*(); it lives as long as `rng`. */
const gsl_rng *ss_rng_as_gsl(ss_rng *rng);

/* For gsl_rng_alloc(); gsl_rng_set() picks the seed, with stream and channel 0. */
extern const gsl_rng_type *const ss_gsl_rng_philox;

SS_END_DECLS
#endif
