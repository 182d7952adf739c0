/* Spatial renewal: each source holds one normal value through a period T with
 * P(T > k) = (rho(k) - rho(k+1)) / (1 - rho(1)). The period under way at the start has
 * P(R > k) = rho(k), and so the autocorrelation is FGN's exactly. */
#include "gen/discrete.h"
#include "gen/generator.h"
#include "model/process.h"

typedef struct {
    ss_series_settings series;
    double sources;
} srp_settings;

enum { NORMALS = 256 };

static const ss_param options[] = {
    SS_GAUSSIAN_OPTIONS("[0.5, 1)"),
    SS_SOURCES_OPTION(srp_settings, "10"),
    {0},
};

typedef struct {
    uint64_t left;
    double value;
} source;

typedef struct {
    double hurst, first_drop;
    ss_discrete period, residual;
    ss_rng rng, normal_rng;
    double normals[NORMALS];
    size_t normals_left, count;
    source *sources;
} srp;

static double period_tail(const void *context, uint64_t k)
{
    const srp *s = context;
    return ss_fgn_acf_drop(s->hurst, k) / s->first_drop;
}

static double residual_tail(const void *context, uint64_t k)
{
    return ss_fgn_acf(((const srp *)context)->hurst, k);
}

static source renew(srp *s, const ss_discrete *law)
{
    if (s->normals_left == 0) {
        ss_rng_normals(&s->normal_rng, s->normals, NORMALS);
        s->normals_left = NORMALS;
    }
    return (source){ss_discrete_draw(law, &s->rng), s->normals[NORMALS - s->normals_left--]};
}

static ss_status start(void *state, const ss_request *request, ss_error *err)
{
    srp *s = state;
    s->hurst = request->hurst;
    s->first_drop = ss_fgn_acf_drop(s->hurst, 0);
    s->count = (size_t)((const srp_settings *)request->settings)->sources;
    ss_rng_init(&s->rng, request->random);
    ss_rng_init(&s->normal_rng, ss_part_of(request->random, 1));
    SS_TRY(ss_discrete_init(&s->period, 1, period_tail, s, err));
    SS_TRY(ss_discrete_init(&s->residual, 1, residual_tail, s, err));
    SS_ALLOC(s->sources, s->count, err);
    for (size_t m = 0; m < s->count; m++)
        s->sources[m] = renew(s, &s->residual);
    return SS_OK;
}

static ss_status fill(void *state, double *x, size_t n, ss_error *err)
{
    srp *s = state;
    double scale = 1 / sqrt((double)s->count);
    (void)err;
    for (size_t t = 0; t < n; t++) {
        double sum = 0;
        for (source *m = s->sources; m < s->sources + s->count; m++) {
            sum += m->value;
            if (--m->left == 0)
                *m = renew(s, &s->period);
        }
        x[t] = scale * sum;
    }
    return SS_OK;
}

static void release(void *state)
{
    srp *s = state;
    ss_discrete_release(&s->period);
    ss_discrete_release(&s->residual);
    free(s->sources);
}

const ss_generator_type ss_srp_generator = {
    .about = {.name = "srp",
              .summary = "superposed spatial renewal processes",
              .params = options,
              .accuracy = "normal marginal and FGN's ACF exactly, but not jointly Gaussian",
              .cost = "O(sources) a sample",
              .advice = "for the thesis's queueing studies"},
    .settings_size = sizeof(srp_settings),
    .gaussian = true,
    .state_size = sizeof(srp),
    .start = start,
    .fill = fill,
    .release = release,
};
