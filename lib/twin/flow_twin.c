/* An epoch puts the model's top blocks in a random order, and halves each again and again, in a way
 * that is drawn from those of its class. Ways are drawn without replacement, and sizes are dealt
 * out by rank, so each epoch has the trace's bytes and its share of every kind of burst. */
#include "core/sort.h"
#include "twin/flows.h"

#include "gen/generator.h"

/* A gap is that of its class, give or take this share. */
#define JITTER 0.25

/* A pair that returns after more flows than this may do so in another copy of the hosts. */
enum { LONG_ABSENCE = 64 };

typedef struct {
    uint32_t first, count, drawn;
} urn;

typedef struct {
    uint32_t half[2];
} way;

struct ss_flow_twin {
    const ss_flow_model *model;
    ss_rng blocks, pairs;
    urn *urns[SS_MOST_FLOW_LEVELS];
    way *ways[SS_MOST_FLOW_LEVELS];
    size_t flows, uses, n; /* the last is of the epoch in hand */
    uint32_t *class_of, *by_size, *tally, *place;
    ss_ends *unsorted, *sorted;
};

static ss_status build(ss_flow_twin *t, const ss_flow_model *m, ss_seed seed, ss_error *err)
{
    t->model = m;
    t->flows = (size_t)ss_total_of(m->counts);
    t->uses = (size_t)ss_total_of(m->uses);
    ss_rng_init(&t->blocks, ss_address_of(seed, SS_USE_FLOWS, SS_PART_BLOCKS));
    ss_rng_init(&t->pairs, ss_address_of(seed, SS_USE_FLOWS, SS_PART_PAIRS));
    for (size_t l = 0; l < m->levels; l++) {
        const ss_flow_level *level = &m->level[l];
        SS_ALLOC(t->urns[l], level->ways.count, err);
        SS_ALLOC(t->ways[l], level->halves.count / 2, err);
        for (uint32_t c = 0, first = 0; c < level->ways.count; first += t->urns[l][c++].count)
            t->urns[l][c] = (urn){first, (uint32_t)level->ways.value[c], 0};
        for (size_t i = 0; i < level->halves.count; i++)
            t->ways[l][i / 2].half[i % 2] = (uint32_t)level->halves.value[i];
    }
    SS_ALLOC(t->class_of, m->top.count << m->levels, err);
    SS_ALLOC(t->by_size, t->flows, err);
    SS_ALLOC(t->tally, ss_max(m->gaps.count, t->uses) + 1, err);
    SS_ALLOC(t->place, t->uses, err);
    SS_ALLOC(t->unsorted, t->uses, err);
    SS_ALLOC(t->sorted, t->uses, err);
    return SS_OK;
}

ss_status ss_flow_twin_new(ss_flow_twin **twin, const ss_flow_model *model, ss_seed seed,
                           ss_error *err)
{
    ss_flow_twin *t;
    SS_ALLOC(t, 1, err);
    SS_RETURN_BUILT(build(t, model, seed, err), twin, t, ss_flow_twin_free);
}

void ss_flow_twin_free(ss_flow_twin *t)
{
    if (!t)
        return;
    for (size_t l = 0; l < SS_MOST_FLOW_LEVELS; l++) {
        free(t->urns[l]);
        free(t->ways[l]);
    }
    void *arrays[] = {t->class_of, t->by_size, t->tally, t->place, t->unsorted, t->sorted, t};
    for (size_t i = 0; i < SS_LENGTH(arrays); i++)
        free(arrays[i]);
}

/* The blocks take the ranks of a series on a circle, which is made by displacing midpoints. At each
 * halving the displacement is multiplied by the roughness. */
static ss_status order_top_blocks(ss_flow_twin *t, ss_error *err)
{
    SS_AUTO size_t *order = NULL;
    const ss_numbers *top = &t->model->top;
    double z[SS_MOST_FLOW_BLOCKS + 1], at_block[SS_MOST_FLOW_BLOCKS], scale = 1;
    size_t points = ss_power_of_two_from(top->count), turn = ss_next_below(&t->blocks, points);
    ss_rng_normals(&t->blocks, z, points);
    z[0] = z[points] = 0;
    for (size_t step = points / 2; step > 0; step /= 2) {
        for (size_t i = step; i < points; i += 2 * step)
            z[i] = (z[i - step] + z[i + step]) / 2 + scale * z[i];
        scale *= t->model->roughness;
    }
    for (size_t i = 0; i < top->count; i++)
        at_block[i] = z[(i * points / top->count + turn) % points];
    SS_TRY(ss_sort_order(at_block, top->count, &order, err));
    for (size_t rank = 0; rank < top->count; rank++)
        t->class_of[order[rank]] = (uint32_t)top->value[rank];
    return SS_OK;
}

/* It goes from the last block to the first, so that the halves can take their place. */
static void halve_blocks(ss_flow_twin *t, size_t level, size_t blocks)
{
    urn *urns = t->urns[level];
    for (size_t c = 0; c < t->model->level[level].ways.count; c++)
        urns[c].drawn = 0;
    while (blocks-- > 0) {
        urn *u = &urns[t->class_of[blocks]];
        way *left = t->ways[level] + u->first + u->drawn;
        way *chosen = left + ss_next_below(&t->blocks, u->count - u->drawn), drawn = *chosen;
        *chosen = *left;
        *left = drawn;
        u->drawn = u->drawn + 1 < u->count ? u->drawn + 1 : 0;
        memcpy(t->class_of + 2 * blocks, drawn.half, sizeof drawn.half);
    }
}

/* Gives each of n keys, which are below `keys`, the start of its run in a sorted list. */
static void tally_keys(const uint32_t *key, size_t n, size_t keys, uint32_t *start)
{
    memset(start, 0, (keys + 1) * sizeof *start);
    for (size_t i = 0; i < n; i++)
        start[key[i] + 1]++;
    for (size_t k = 0; k < keys; k++)
        start[k + 1] += start[k];
}

/* The flows of one class come in a random order. */
static void rank_by_size(ss_flow_twin *t)
{
    size_t classes = t->model->gaps.count;
    tally_keys(t->class_of, t->n, classes, t->tally);
    for (uint32_t i = 0; i < t->n; i++)
        t->by_size[t->tally[t->class_of[i]]++] = i;
    for (size_t c = 0, first = 0; c < classes; first = t->tally[c++]) {
        for (size_t i = first + 1; i < t->tally[c]; i++) {
            uint32_t *other = t->by_size + first + ss_next_below(&t->blocks, i - first + 1);
            uint32_t flow = t->by_size[i];
            t->by_size[i] = *other;
            *other = flow;
        }
    }
}

static void deal_sizes(const ss_flow_twin *t, double *size)
{
    const ss_flow_model *m = t->model;
    double slice = (double)t->flows / (double)t->n, left = m->counts.value[0];
    for (size_t rank = 0, kind = 0; rank < t->n; rank++) {
        double wanted = slice, bytes = 0;
        while (wanted > left && kind + 1 < m->sizes.count) {
            bytes += left * m->sizes.value[kind];
            wanted -= left;
            left = m->counts.value[++kind];
        }
        left -= wanted;
        size[t->by_size[rank]] = (bytes + wanted * m->sizes.value[kind]) / slice;
    }
}

ss_status ss_flow_twin_draw(ss_flow_twin *t, size_t n, double *gap, double *size, ss_error *err)
{
    const ss_flow_model *m = t->model;
    double total = 0;
    t->n = n;
    SS_TRY(order_top_blocks(t, err));
    for (size_t level = m->levels; level-- > 0;)
        halve_blocks(t, level, ((n - 1) >> (level + 1)) + 1);
    rank_by_size(t);
    deal_sizes(t, size);
    for (size_t i = 0; i < n; i++)
        total += gap[i] =
            m->gaps.value[t->class_of[i]] * (1 + JITTER * (2 * ss_next_uniform(&t->blocks) - 1));
    for (size_t i = 0; i < n; i++)
        gap[i] = total > 0 ? gap[i] * ((double)n / total) : (double)(i == 0 ? n : 0);
    return SS_OK;
}

static ss_ends place_pair(ss_flow_twin *t, ss_numbers pairs, size_t i, uint32_t hosts)
{
    return ss_place_ends(ss_pair_at(pairs, i), (uint32_t)t->model->hosts, hosts, &t->pairs);
}

/* Each pair starts anywhere on a circle with a place for every use, and returns at distances that
 * are drawn from the trace's. Uses in a row share one place, so that no other comes between. */
static void order_pairs(ss_flow_twin *t, uint32_t hosts)
{
    const ss_flow_model *m = t->model;
    for (size_t p = 0, i = 0; p < m->uses.count; p++) {
        size_t end = i + (size_t)m->uses.value[p], place = ss_next_below(&t->pairs, t->uses);
        size_t octave = ss_min((size_t)ilogb(m->uses.value[p]), m->returns.count / SS_RETURNS - 1);
        ss_ends ends = place_pair(t, m->pairs, p, hosts);
        for (size_t moved = 0; i < end; i++) {
            t->place[i] = (uint32_t)place;
            t->unsorted[i] = ends;
            size_t distance =
                (size_t)
                    m->returns.value[octave * SS_RETURNS + ss_next_below(&t->pairs, SS_RETURNS)];
            moved += distance;
            if (distance > 1) {
                place = (place + moved) % t->uses;
                moved = 0;
            }
            if (distance > LONG_ABSENCE)
                ends = place_pair(t, m->pairs, p, hosts);
        }
    }
    tally_keys(t->place, t->uses, t->uses, t->tally);
    for (size_t i = 0; i < t->uses; i++)
        t->sorted[t->tally[t->place[i]]++] = t->unsorted[i];
}

void ss_flow_twin_ends(ss_flow_twin *t, uint32_t hosts, ss_ends *ends)
{
    size_t known = t->model->large.count / 2, large = known * t->n / t->flows;
    order_pairs(t, hosts);
    memset(ends, 0, t->n * sizeof *ends);
    for (size_t i = 0; i < large; i++)
        ends[t->by_size[t->n - large + i]] = place_pair(
            t, t->model->large, (i * known + ss_next_below(&t->pairs, known)) / large, hosts);
    for (size_t i = 0, next = 0; i < t->n; i++) {
        if (ends[i].source != ends[i].destination)
            continue;
        ends[i] = t->sorted[next];
        next = next + 1 < t->uses ? next + 1 : 0;
    }
}
