/* Random numbers from Philox4x32-10. A seed, a stream and a channel together choose a sequence,
 * which is made of numbered blocks. */
#ifndef SELFSIM_RANDOM_H
#define SELFSIM_RANDOM_H

#include <gsl/gsl_rng.h>
#include <selfsim/base.h>

SS_BEGIN_DECLS

/* A generator of random numbers. */
typedef struct ss_rng ss_rng;

/* Makes a generator at the start of a sequence. The channels below 2^31 are yours, and are
 * independent of all that the library draws from the same seed. Release it with ss_rng_free(). */
ss_status ss_rng_new(ss_rng **rng, ss_seed seed, uint32_t channel, ss_error *err);

/* Releases a generator, which may be NULL. */
void ss_rng_free(ss_rng *rng);

/* Moves straight to a block. Each block gives two 64-bit words, two uniform numbers or two normal
 * ones. */
void ss_rng_seek(ss_rng *rng, uint64_t block);

/* Returns the next 64 random bits. */
uint64_t ss_rng_bits(ss_rng *rng);

/* Returns a number that is uniform between 0 and 1, and is never either of them. */
double ss_rng_uniform(ss_rng *rng);

/* Fills x with n standard normal numbers, starting from the next whole block. */
void ss_rng_normals(ss_rng *rng, double *x, size_t n);

/* Returns the same generator in the form that GSL's gsl_ran functions take. It lasts as long as
 * `rng`, and must not be given to gsl_rng_free(). */
const gsl_rng *ss_rng_as_gsl(ss_rng *rng);

/* The type to give to gsl_rng_alloc() for a generator that GSL owns. gsl_rng_set() then chooses the
 * seed, and the stream and the channel are 0. */
extern const gsl_rng_type *const ss_gsl_rng_philox;

SS_END_DECLS
#endif
