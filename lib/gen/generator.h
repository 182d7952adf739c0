/* How a generator is defined. Each is one file here and a line in list.h. */
#pragma once

#include "core/random.h"
#include "core/settings.h"

#include <selfsim/generate.h>

enum { SS_DESCRIPTION_SIZE = 512 };

/* The settings that the generators share. A method's own struct starts with this one. Those after
 * the mean are for Gaussian methods only. */
typedef struct {
    double hurst, mean;
    double sd, peakedness;
    bool cumulative;
} ss_series_settings;

typedef struct {
    double hurst;
    const void *settings;      /* the method's own struct */
    const ss_process *process; /* FGN of that H, unless the caller gave another */
    bool has_process;          /* the caller did */
    size_t length;
    ss_address random; /* part 0 of the method's random numbers */
    unsigned threads;
    void **kept; /* one block that serves every stream; it is released with free() */
    char *notes; /* for derived parameters, as " name=value"; SS_DESCRIPTION_SIZE long */
} ss_request;

typedef struct {
    ss_method about;
    size_t settings_size; /* 0 if ss_series_settings is all that it has */
    bool gaussian;        /* gives mean 0 and variance 1, and starts with SS_GAUSSIAN_OPTIONS */
    bool any_process;     /* can follow any autocorrelation */

    /* Optional: works out the parameters that follow from those given. */
    ss_status (*settle)(void *settings, const ss_setting *given, ss_error *err);

    /* Optional, for a fixed-length method: set-up that is done once for all streams. */
    ss_status (*prepare)(const ss_request *request, ss_error *err);
    /* A fixed-length method allocates and fills a series of at least the length asked for. */
    ss_status (*make)(const ss_request *request, double **series, ss_error *err);

    /* A sequential one gets zeroed state, which is released even if `start` fails. */
    size_t state_size;
    ss_status (*start)(void *state, const ss_request *request, ss_error *err);
    ss_status (*fill)(void *state, double *x, size_t n, ss_error *err);
    ss_status (*seek)(void *state, uint64_t position, ss_error *err); /* optional */
    void (*release)(void *state);                                     /* optional */
    /* Optional: begins each stream, so that `start` need be called only once. */
    void (*restart)(void *state, ss_address random);
} ss_generator_type;

// clang-format off
#define SS_HURST_OPTION(range) \
    {"H", SS_REAL_AT(ss_series_settings, hurst), range, "0.8", "the Hurst parameter"}
#define SS_MEAN_OPTION(range, fallback) \
    {"mean", SS_REAL_AT(ss_series_settings, mean), range, fallback, "the mean"}
#define SS_SOURCES_OPTION(type, fallback) \
    {"sources", SS_WHOLE_AT(type, sources), "[1, 1e6]", fallback, "how many processes are superposed"}
#define SS_GAUSSIAN_OPTIONS(range) \
    SS_HURST_OPTION(range), \
    SS_MEAN_OPTION("[-1e200, 1e200]", "0"), \
    {"sd", SS_REAL_AT(ss_series_settings, sd), "(0, 1e200]", "1", "the standard deviation"}, \
    {"peakedness", SS_REAL_AT(ss_series_settings, peakedness), "(0, 1e100]", NULL, \
     "Norros's variance / mean, in place of `sd`"}, \
    {"cumulative", SS_FLAG_AT(ss_series_settings, cumulative), NULL, NULL, \
     "give running sums: FBM in place of FGN"}
// clang-format on

#define GENERATOR(name, use) extern const ss_generator_type ss_##name##_generator;
#include "data/axis.h"
#include "gen/list.h"
#undef GENERATOR

/* Moves a generator that can seek and restart to any place of any seed's series. */
ss_status ss_generator_jump(ss_generator *generator, ss_seed seed, uint64_t position,
                            ss_error *err);

/* Another independent sequence of the method's random numbers, for a part below 256. */
static inline ss_address ss_part_of(ss_address random, uint32_t part)
{
    random.channel += part;
    return random;
}

static inline size_t ss_power_of_two_from(size_t n)
{
    size_t size = 1;
    while (size < n)
        size *= 2;
    return size;
}
