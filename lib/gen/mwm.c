/* Riedi, Crouse, Ribeiro and Baraniuk's multifractal wavelet model. The halves of a block of mean x
 * have the means x (1 + a) and x (1 - a), where a is symmetric beta on (-1, 1). With s(l) the
 * second moment of the mean of 2^l samples, mean^2 + sd^2 2^(l (2H - 2)), a has the variance s(l) /
 * s(l + 1) - 1 = 1 / (2p + 1). Level l takes block k of part l for its parent k. */
#include "gen/generator.h"
#include "gen/tree.h"

typedef struct {
    ss_level_tree tree;
    double exponent[SS_TOP];   /* 1 / p */
    double mean, top_variance; /* the latter as a share of the squared mean */
} wavelet_model;

static const ss_param options[] = {
    SS_HURST_OPTION("[0.5, 1)"),
    SS_MEAN_OPTION("(0, 1e200]", "1"),
    {"sd", SS_REAL_AT(ss_series_settings, sd), "(0, 1e200]", "1", "the standard deviation"},
    {0},
};

/* Bailey's polar form of Student's t with 2p degrees of freedom, which gives a = t / sqrt(2p +
 * t^2). */
static double symmetric_beta(double exponent, double z1, double z2)
{
    double radius = z1 * z1 + z2 * z2, odds = expm1(fmin(exponent * radius / 2, 600)) * z1 * z1;
    return copysign(sqrt(odds / (odds + radius)), z1);
}

static void split(const void *state, int level, int64_t first, size_t count, const void *parent,
                  void *child, void *scratch)
{
    const wavelet_model *m = state;
    const double *x = parent, *z = scratch;
    double *halves = child;
    ss_address at = ss_part_of(m->tree.random, (uint32_t)level);
    ss_kernels()->normals(&at, (uint64_t)first, 1, count, scratch);
    for (size_t k = 0; k < count; k++) {
        double a = symmetric_beta(m->exponent[level], z[2 * k], z[2 * k + 1]);
        halves[2 * k] = x[k] * (1 + a);
        halves[2 * k + 1] = x[k] * (1 - a);
    }
}

/* The one block at the top is lognormal. */
static void restart(void *state, ss_address random)
{
    wavelet_model *m = state;
    double z, variance = log1p(m->top_variance);
    ss_tree_restart(&m->tree, random, &z);
    *(double *)m->tree.top = m->mean * exp(sqrt(variance) * z - variance / 2);
}

static ss_status start(void *state, const ss_request *request, ss_error *err)
{
    wavelet_model *m = state;
    const ss_series_settings *s = request->settings;
    m->tree.split = split;
    if (s->sd > 1e3 * s->mean)
        return SS_FAIL(err, SS_INVALID, "mwm: `sd` can be at most 1000 times `mean`");
    double variance = pow(s->sd / s->mean, 2), decay = exp2(2 * s->hurst - 2);
    for (int level = 0; level < SS_TOP; level++) {
        double of_a = variance * (1 - decay) / (1 + variance * decay);
        m->exponent[level] = 2 * of_a / (1 - of_a);
        variance *= decay;
    }
    m->mean = s->mean;
    m->top_variance = variance;
    return ss_tree_open(&m->tree, request->threads, err);
}

const ss_generator_type ss_mwm_generator = {
    .about = {.name = "mwm",
              .summary = "the multifractal wavelet model: positive, and bursty at every scale",
              .params = options,
              .accuracy = "the variance of FGN for sums over aligned powers of two",
              .cost = "O(1) a sample; skips at once, and uses threads",
              .advice = "for skewed, multifractal traffic from three numbers"},
    .state_size = sizeof(wavelet_model),
    .start = start,
    .fill = ss_tree_fill,
    .seek = ss_tree_seek,
    .restart = restart,
    .release = ss_tree_release,
};
