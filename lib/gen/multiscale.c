/* The cascade for any correlation: each level has filters of its own, and works in single
 * precision. Level l draws its noise from part l of the random numbers, where the noise of parent
 * k is normal number k + NOISE_OFFSET; the top level draws doubles from part SS_TOP. */
#include "gen/generator.h"
#include "gen/multiscale_design.h"

enum { NOISE_OFFSET = 1 << 16 };

typedef struct {
    ss_multiscale_design design;
    ss_address random;
    ss_tree *tree;
} multiscale;

static const ss_option options[] = {SS_GAUSSIAN_OPTIONS("(0, 1)"), {0}};

static void split(const void *context, int level, int64_t first, size_t count, const void *parent,
                  void *child, void *scratch)
{
    const multiscale *m = context;
    const ss_single_refinement *step = &m->design.step[level];
    float *white = scratch;
    uint64_t place = (uint64_t)(first + NOISE_OFFSET),
             group = (place - (uint64_t)step->even_taps) / SS_NORMAL_GROUP;
    size_t lead = place - group * SS_NORMAL_GROUP;
    ss_address address = ss_part_of(m->random, (uint32_t)level);
    ss_singles()->normals(
        &address, group, (lead + count + (size_t)step->even_taps - 1) / SS_NORMAL_GROUP + 1, white);
    ss_singles()->refine(step, parent, white + lead, ss_round_up(count, SS_SPLIT_STEP), child);
}

static ss_status fill(void *state, double *x, size_t n, ss_error *err)
{
    return ss_tree_fill(((multiscale *)state)->tree, x, n, err);
}

static ss_status seek(void *state, uint64_t position, ss_error *err)
{
    return ss_tree_seek(((multiscale *)state)->tree, position, err);
}

/* The top level is short, and is drawn exactly by Durbin and Levinson's recursion. Its sums are
 * written out, as those of the kernels depend on the processor. */
static void restart(void *state, ss_address random)
{
    multiscale *m = state;
    const double *acf = m->design.top_acf;
    double x[SS_TOP_LAGS], weight[SS_TOP_LAGS], variance = 1;
    size_t margin;
    float *top = ss_tree_reset(m->tree, &margin);
    ss_address at = ss_part_of(random, SS_TOP);
    m->random = random;
    ss_normals_at(&at, 0, 2 * margin + 1, x);
    top[0] = (float)x[0];
    for (size_t t = 1; t <= 2 * margin; t++) {
        double partial = acf[t], mean = 0;
        for (size_t j = 1; j < t; j++)
            partial -= weight[j] * acf[t - j];
        partial = fabs(partial) < 1e-100 || !(fabs(partial) < variance) ? 0 : partial / variance;
        for (size_t j = 1; 2 * j <= t; j++) {
            double near = weight[j], far = weight[t - j];
            weight[j] = near - partial * far;
            weight[t - j] = far - partial * near;
        }
        weight[t] = partial;
        variance *= (1 - partial) * (1 + partial);
        for (size_t j = 1; j <= t; j++)
            mean += weight[j] * x[t - j];
        x[t] = mean + sqrt(variance) * x[t];
        top[t] = (float)x[t];
    }
}

static void give(const void *samples, size_t n, double *x)
{
    ss_singles()->widen(samples, n, x);
}

static ss_status start(void *state, const ss_request *request, ss_error *err)
{
    multiscale *m = state;
    ss_tree_rule rule = {.sample_size = sizeof(float),
                         .scratch_size = SS_TREE_BLOCK * sizeof(float),
                         .split = split,
                         .give = give,
                         .context = m};
    SS_TRY(ss_design_multiscale(request->process, &m->design, err));
    for (int level = 0; level < SS_TOP; level++)
        rule.reach[level] = m->design.step[level].odd_taps;
    ss_append(request->notes, SS_DESCRIPTION_SIZE, " taps=%d,%d covariance-error=%.2g path=%s",
              m->design.step->odd_taps, m->design.step->even_taps, m->design.error,
              ss_singles()->name);
    SS_TRY(ss_tree_new(&m->tree, &rule, request->threads, err));
    restart(m, request->random);
    return SS_OK;
}

static void release(void *state)
{
    ss_tree_free(((multiscale *)state)->tree);
}

const ss_generator_type ss_multiscale_generator = {
    .about = {.name = "multiscale",
              .summary = "the cascade for any correlation, in single precision",
              SS_OPTIONS(options),
              .accuracy = "covariance within 2e-4 of the one asked for",
              .cost = "O(1) a sample, the least of all; skips at once, and uses threads",
              .advice = "for speed, or for endless FARIMA and fitted models"},
    .gaussian = true,
    .any_process = true,
    .state_size = sizeof(multiscale),
    .start = start,
    .fill = fill,
    .seek = seek,
    .restart = restart,
    .release = release,
};
