/* Generators of self-similar series. */
#ifndef SELFSIM_GENERATE_H
#define SELFSIM_GENERATE_H

#include <selfsim/process.h>

SS_BEGIN_DECLS

/* Fills x with n samples of exact fractional Gaussian noise, of mean 0 and variance 1. */
ss_status ss_fill_fgn(double *x, size_t n, double hurst, ss_seed seed, ss_error *err);

typedef struct ss_generator ss_generator;

/* Returns the description of fixed-length method number `index`, or NULL past the last. Number 0 is
 * the default. */
const ss_method *ss_fixed_length_method(size_t index);

/* Returns the description of sequential method number `index`, or NULL past the last. Number 0 is
 * the default. */
const ss_method *ss_sequential_method(size_t index);

/* Leave at zero what is not wanted. */
typedef struct {
    const char *method;
    const ss_setting *settings;
    const ss_process *process; /* for exact, hosking and multiscale, in place of H */
    uint64_t length;           /* 0 is endless, which only sequential methods can be */
    uint64_t skip;             /* samples left out before those, for sequential methods */
    ss_seed seed;
    unsigned threads; /* 0 is one on each processor */
} ss_generator_spec;

/* A fixed-length method does all its work here. The spec is not needed afterwards. */
ss_status ss_generator_new(ss_generator **generator, const ss_generator_spec *spec, ss_error *err);

/* Releases a generator, which may be NULL. */
void ss_generator_free(ss_generator *generator);

/* Starts again on another stream of the seed, with the samples that a new generator would give,
 * but without repeating its set-up. */
ss_status ss_generator_restart(ss_generator *generator, uint32_t stream, ss_error *err);

/* The next samples: `capacity` of them until the series ends. They do not depend on how the
 * series is divided into reads. */
ss_status ss_generator_read(ss_generator *generator, double *x, size_t capacity, size_t *count,
                            ss_error *err);

/* Returns whether the samples are standard normal. */
bool ss_generator_is_normal(const ss_generator *generator);

/* The method and every parameter in force, on one line. */
const char *ss_generator_describe(const ss_generator *generator);

SS_END_DECLS
#endif
