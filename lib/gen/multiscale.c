/* The cascade for any correlation: each level has filters of its own, and works in single
 * precision. Level l draws its noise from part l of the random numbers, where the noise of parent
 * k is normal number k + NOISE_OFFSET; the top level draws doubles from part SS_TOP. */
#include "gen/generator.h"
#include "gen/tree.h"

enum { NOISE_OFFSET = 1 << 16 };

typedef struct {
    ss_level_tree tree;
    ss_multiscale_design design;
    const ss_single_set *singles;
} multiscale;

static const ss_param options[] = {SS_GAUSSIAN_OPTIONS("(0, 1)"), {0}};

static void split(const void *state, int level, int64_t first, size_t count, const void *parent,
                  void *child, void *scratch)
{
    const multiscale *m = state;
    const ss_single_refinement *step = &m->design.step[level];
    float *white = scratch;
    uint64_t place = (uint64_t)(first + NOISE_OFFSET),
             group = (place - (uint64_t)step->even_taps) / SS_NORMAL_GROUP;
    size_t lead = place - group * SS_NORMAL_GROUP;
    ss_address address = ss_part_of(m->tree.random, (uint32_t)level);
    m->singles->normals(&address, group,
                        (lead + count + (size_t)step->even_taps - 1) / SS_NORMAL_GROUP + 1, white);
    m->singles->refine(step, parent, white + lead, ss_round_up(count, SS_SPLIT_STEP), child);
}

/* The top level is short, and is drawn exactly by Durbin and Levinson's recursion. Its sums are
 * written out, as those of the kernels depend on the processor. */
static void restart(void *state, ss_address random)
{
    multiscale *m = state;
    const double *acf = m->design.top_acf;
    double x[SS_TOP_LAGS], weight[SS_TOP_LAGS], variance = 1;
    float *top = m->tree.top;
    ss_tree_restart(&m->tree, random, x);
    top[0] = (float)x[0];
    for (size_t t = 1; t < m->tree.top_count; t++) {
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

static ss_status start(void *state, const ss_request *request, ss_error *err)
{
    multiscale *m = state;
    m->tree.split = split;
    m->tree.single = true;
    /* In a twin, a last bit may decide the order of two blocks. */
    m->singles = ss_kernels()->singles;
    if (m->singles->unfused && !request->has_process)
        m->singles = m->singles->unfused;

    SS_TRY(ss_design_multiscale(request->process, &m->design, err));
    for (int level = 0; level < SS_TOP; level++)
        m->tree.reach[level] = m->design.step[level].odd_taps;
    ss_append(request->notes, SS_DESCRIPTION_SIZE, " taps=%d,%d covariance-error=%.2g path=%s",
              m->design.step->odd_taps, m->design.step->even_taps, m->design.error,
              m->singles->name);
    return ss_tree_open(&m->tree, request->threads, err);
}

const ss_generator_type ss_multiscale_generator = {
    .about = {.name = "multiscale",
              .summary = "the cascade for any correlation, in single precision",
              .params = options,
              .accuracy = "covariance within 2e-4 of the one asked for",
              .cost = "O(1) a sample, the least of all; skips at once, and uses threads",
              .advice = "the default, for Gaussian traffic of any length and correlation"},
    .gaussian = true,
    .any_process = true,
    .state_size = sizeof(multiscale),
    .start = start,
    .fill = ss_tree_fill,
    .seek = ss_tree_seek,
    .restart = restart,
    .release = ss_tree_release,
};
