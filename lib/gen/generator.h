/* How a generator is defined. Each is one file here and a line in generator.c. */
#ifndef SS_GEN_GENERATOR_H
#define SS_GEN_GENERATOR_H

#include "core/memory.h"
#include "core/random.h"
#include "core/settings.h"

#include <math.h>
#include <selfsim/generate.h>

enum { SS_DESCRIPTION_SIZE = 512 };

typedef struct {
    double hurst;
    const double *value;       /* the parameters, in the method's order */
    const ss_process *process; /* FGN of that H, unless the caller gave another */
    size_t length;
    ss_seed seed;
    unsigned threads;
    char *notes; /* for derived parameters, as " name=value"; SS_DESCRIPTION_SIZE long */
} ss_request;

typedef struct {
    ss_method about;
    bool gaussian;    /* gives mean 0 and variance 1, and starts with SS_GAUSSIAN_PARAMS */
    bool any_process; /* can follow any autocorrelation */

    /* Optional: works out the parameters that follow from those given. */
    ss_status (*settle)(ss_values *values, ss_error *err);

    /* A fixed-length method allocates and fills a series of at least the length asked for. */
    ss_status (*make)(const ss_request *request, double **series, ss_error *err);

    /* A sequential one gets zeroed state, which is released even if `start` fails. */
    size_t state_size;
    ss_status (*start)(void *state, const ss_request *request, ss_error *err);
    ss_status (*fill)(void *state, double *x, size_t n, ss_error *err);
    ss_status (*seek)(void *state, uint64_t position, ss_error *err); /* optional */
    void (*release)(void *state);                                     /* optional */
} ss_generator_type;

/* Every list of parameters starts with H. */
#define SS_HURST_PARAM(range)                                                                      \
    {                                                                                              \
        "H", SS_REAL, range, "0.8", "the Hurst parameter"                                          \
    }

#define SS_SOURCES_PARAM(fallback)                                                                 \
    {                                                                                              \
        "sources", SS_WHOLE, "[1, 1e6]", fallback, "how many processes are superposed"             \
    }
#define SS_SLOT_PARAM(fallback)                                                                    \
    {                                                                                              \
        "slot", SS_REAL, "[1e-9, 1e9]", fallback, "the time from one sample to the next"           \
    }

enum { SS_HURST, SS_MEAN, SS_SD, SS_PEAKEDNESS, SS_CUMULATIVE, SS_AFTER_GAUSSIAN };

// clang-format off
#define SS_GAUSSIAN_PARAMS(range)                                                                  \
    SS_HURST_PARAM(range),                                                                         \
    {"mean", SS_REAL, "[-1e200, 1e200]", "0", "the mean"},                                         \
    {"sd", SS_REAL, "(0, 1e200]", "1", "the standard deviation"},                                  \
    {"peakedness", SS_REAL, "(0, 1e100]", NULL, "Norros's variance / mean, in place of --sd"},     \
    {"cumulative", SS_FLAG, NULL, NULL, "give running sums: FBM in place of FGN"}
// clang-format on

/* For Gaussian methods with no parameters of their own. */
extern const ss_param ss_gaussian_params[];

extern const ss_generator_type ss_exact_generator, ss_hosking_generator, ss_paxson_generator,
    ss_ledesma_generator, ss_dw_generator, ss_rmd_generator, ss_sra_generator, ss_cascade_generator,
    ss_srp_generator, ss_sap_generator, ss_mginf_generator, ss_mgip_generator, ss_pmpp_generator,
    ss_fbndp_generator, ss_sfrp_generator, ss_onoff_generator;

static inline size_t ss_power_of_two_from(size_t n)
{
    size_t size = 1;
    while (size < n)
        size *= 2;
    return size;
}

#endif
