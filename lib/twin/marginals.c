/* A marginal that is straight between quantiles has too many corners for a score map. Its scores go
 * to probabilities through one, and a guide table then all but finds their piece. */
#include "twin/marginals.h"

#include "model/dist.h"
#include "model/score_map.h"

#include <string.h>

enum { CHUNK = 2048, GUIDE = 2048 };

typedef struct {
    ss_score_map map;
    const ss_dist *quantiles; /* or NULL */
    double *slope;            /* of the piece that ends at each quantile */
    uint32_t guide[GUIDE + 1];
} type_map;

struct ss_marginals {
    const char *gop;
    size_t period;
    ss_dist *uniform;
    type_map *of_type[SS_FRAME_TYPES];
};

static ss_status prepare(type_map *t, const ss_dist *dist, const ss_dist *uniform, ss_error *err)
{
    t->quantiles = dist->family == &ss_quantiles_family ? dist : NULL;
    ss_score_map_init(&t->map, t->quantiles ? uniform : dist);
    if (!t->quantiles)
        return SS_OK;
    SS_ALLOC(t->slope, dist->count, err);
    for (size_t i = 1; i < dist->count; i++)
        if (dist->lower[i] - dist->lower[i - 1] > 1e-100)
            t->slope[i] =
                (dist->value[i] - dist->value[i - 1]) / (dist->lower[i] - dist->lower[i - 1]);
    for (uint32_t cell = 0, i = 1; cell <= GUIDE; t->guide[cell++] = i)
        while (dist->lower[i] < (double)cell / GUIDE)
            i++;
    return SS_OK;
}

static ss_status build(ss_marginals *m, const ss_model *model, ss_error *err)
{
    m->gop = model->gop;
    m->period = strlen(model->gop);
    SS_TRY(ss_dist_parse(&m->uniform, "uniform:min=0,max=1", err));
    for (size_t type = 0; type < SS_FRAME_TYPES; type++) {
        if (!model->marginal[type])
            continue;
        SS_ALLOC(m->of_type[type], 1, err);
        SS_TRY(prepare(m->of_type[type], model->marginal[type], m->uniform, err));
    }
    return SS_OK;
}

ss_status ss_marginals_new(ss_marginals **marginals, const ss_model *model, ss_error *err)
{
    ss_marginals *m;
    SS_ALLOC(m, 1, err);
    SS_RETURN_BUILT(build(m, model, err), marginals, m, ss_marginals_free);
}

void ss_marginals_free(ss_marginals *marginals)
{
    if (!marginals)
        return;
    for (size_t type = 0; type < SS_FRAME_TYPES; type++) {
        if (marginals->of_type[type])
            free(marginals->of_type[type]->slope);
        free(marginals->of_type[type]);
    }
    ss_dist_free(marginals->uniform);
    free(marginals);
}

static void shape(type_map *t, const double *z, size_t n, double *y)
{
    ss_score_map_apply(&t->map, z, n, y);
    if (!t->quantiles)
        return;
    const double *probability = t->quantiles->lower, *value = t->quantiles->value;
    for (size_t k = 0; k < n; k++) {
        double p = y[k] < 1 ? y[k] : 1;
        size_t i = t->guide[(int)(p * GUIDE)];
        while (probability[i] < p)
            i++;
        y[k] = value[i - 1] + t->slope[i] * (p - probability[i - 1]);
    }
}

/* Sorts the scores by frame type, so that each map has a long run. */
static void shape_frames(ss_marginals *m, size_t phase, const double *z, size_t n, double *y)
{
    double scores[CHUNK], values[CHUNK];
    uint16_t where[CHUNK], next[SS_FRAME_TYPES] = {0}, first = 0;
    const unsigned char *gop = (const unsigned char *)m->gop;
    for (size_t i = 0; i < ss_min(n, m->period); i++)
        next[gop[(phase + i) % m->period]] += (uint16_t)((n - i - 1) / m->period + 1);
    for (size_t type = 0; type < SS_FRAME_TYPES; type++) {
        uint16_t count = next[type];
        next[type] = first;
        first += count;
    }
    for (size_t i = 0; i < ss_min(n, m->period); i++) {
        uint16_t *to = &next[gop[(phase + i) % m->period]], place = *to;
        for (size_t k = i; k < n; k += m->period)
            scores[where[k] = place++] = z[k];
        *to = place;
    }
    first = 0;
    for (size_t type = 0; type < SS_FRAME_TYPES; first = next[type++])
        if (next[type] > first)
            shape(m->of_type[type], scores + first, (size_t)(next[type] - first), values + first);
    for (size_t k = 0; k < n; k++)
        y[k] = values[where[k]]; // NOLINT(clang-analyzer-core.uninitialized.ArraySubscript): the
                                 // strides cover every k
}

void ss_marginals_apply(ss_marginals *m, uint64_t place, const double *z, size_t n, double *y)
{
    if (m->period == 1)
        shape(m->of_type[(unsigned char)*m->gop], z, n, y);
    for (size_t done = 0; m->period > 1 && done < n; done += CHUNK)
        shape_frames(m, (place + done) % m->period, z + done, ss_min(CHUNK, n - done), y + done);
}
