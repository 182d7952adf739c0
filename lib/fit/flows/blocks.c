/* Sorts blocks of flows into classes, by a grid over the fourth roots of their time, their bytes
 * and their slowdown. That scale parts short gaps, and yet gives a rare burst a class of its own.
 */
#include "core/decimal.h"
#include "core/sort.h"
#include "fit/flows.h"
#include "fit/input.h"

#include <gsl/gsl_statistics_double.h>

/* The ways of all levels, and the sizes that are kept exactly, must fit a file of 2 MB. */
enum { TOP_BLOCKS = SS_MOST_FLOW_BLOCKS >> (SS_TOP_LEVELS - 1), MOST_WAYS = 64000 };
enum { FLOWS_FOR_A_COPY = 1 << 14, CELLS = 1 << 17 };

static const struct {
    double to_an_sd;
    size_t cells;
} grid[SS_BLOCK_FACTS] = {{4, 128}, {4, 128}, {1, 8}};

typedef struct {
    double *fact[SS_BLOCK_FACTS], *scratch;
    size_t count, classes;
    uint32_t *class_of, *class_of_half;
    uint32_t class_in[CELLS];
    double members[CELLS], time[CELLS], bytes[CELLS]; /* the last two are means */
} blocks;

static ss_status learn_sizes(double *size, size_t n, ss_flow_model *m, ss_error *err)
{
    SS_SCRATCH(double, vague, n, err);
    SS_TRY(ss_sort(size, n, err));
    for (size_t i = 0; i < n; i++)
        vague[i] = i > 0 && size[i] == size[i - 1]
                       ? vague[i - 1]
                       : ss_vague_value(size, n, size[i], fmax(1, (double)n / FLOWS_FOR_A_COPY),
                                        SS_VAGUE_DIGITS);
    SS_TRY(ss_sort(vague, n, err));
    SS_ALLOC(m->sizes.value, n, err);
    SS_ALLOC(m->counts.value, n, err);
    for (size_t i = 0; i < n; i++) {
        if (i == 0 || vague[i] != vague[i - 1])
            m->sizes.value[m->sizes.count++] = vague[i];
        m->counts.value[m->sizes.count - 1]++;
    }
    m->counts.count = m->sizes.count;
    return SS_OK;
}

static void find_cells(blocks *b)
{
    double *root = b->scratch, least, most;
    memset(b->class_of, 0, b->count * sizeof *b->class_of);
    for (size_t f = 0; f < SS_BLOCK_FACTS; f++) {
        for (size_t i = 0; i < b->count; i++)
            root[i] = sqrt(sqrt(b->fact[f][i]));
        gsl_stats_minmax(&least, &most, root, 1, b->count);
        double step = fmax(gsl_stats_sd(root, 1, b->count) / grid[f].to_an_sd,
                           (most - least) / (double)(grid[f].cells - 1));
        for (size_t i = 0; i < b->count; i++)
            b->class_of[i] = b->class_of[i] * (uint32_t)grid[f].cells +
                             (step > 0 ? (uint32_t)((root[i] - least) / step) : 0);
    }
}

static void average_classes(blocks *b, size_t classes)
{
    for (size_t c = 0; c < classes; c++)
        b->members[c] = b->time[c] = b->bytes[c] = 0;
    for (size_t i = 0; i < b->count; i++) {
        size_t c = b->class_of[i];
        b->members[c]++;
        b->time[c] += (b->fact[SS_BLOCK_TIME][i] - b->time[c]) / b->members[c];
        b->bytes[c] += (b->fact[SS_BLOCK_BYTES][i] - b->bytes[c]) / b->members[c];
    }
}

/* The cells that have blocks become the classes, in order of their bytes. */
static ss_status find_classes(blocks *b, ss_error *err)
{
    SS_AUTO size_t *order = NULL;
    find_cells(b);
    average_classes(b, CELLS);
    SS_TRY(ss_sort_order(b->bytes, CELLS, &order, err));
    b->classes = 0;
    for (size_t rank = 0; rank < CELLS; rank++)
        if (b->members[order[rank]] > 0)
            b->class_in[order[rank]] = (uint32_t)b->classes++;
    for (size_t i = 0; i < b->count; i++)
        b->class_of[i] = b->class_in[b->class_of[i]];
    average_classes(b, b->classes);
    return SS_OK;
}

static double ways_kept(const blocks *b, double most_each, double *ways)
{
    for (size_t c = 0; c < b->classes; c++)
        ways[c] = fmin(b->members[c], most_each);
    return ss_total_of((ss_numbers){b->classes, ways});
}

/* A large class keeps an even sample of its ways. They are sorted, so they show no order in time.
 */
static ss_status learn_ways(const blocks *b, double most, ss_flow_level *level, ss_error *err)
{
    double *way = b->scratch, each = most;
    for (size_t i = 0; i < b->count; i++)
        way[i] = ((double)b->class_of[i] * CELLS + b->class_of_half[2 * i]) * CELLS +
                 b->class_of_half[2 * i + 1];
    SS_TRY(ss_sort(way, b->count, err));
    level->ways.count = b->classes;
    SS_ALLOC(level->ways.value, b->classes, err);
    while (ways_kept(b, each, level->ways.value) > most && each > 1)
        each = floor(0.9 * each);
    SS_ALLOC(level->halves.value, 2 * b->count, err);
    for (size_t c = 0; c < b->classes; way += (size_t)b->members[c++]) {
        for (size_t k = 0, kept = (size_t)level->ways.value[c]; k < kept; k++) {
            uint64_t both = (uint64_t)way[(2 * k + 1) * (size_t)b->members[c] / (2 * kept)];
            level->halves.value[level->halves.count++] = (uint32_t)(both / CELLS % CELLS);
            level->halves.value[level->halves.count++] = (uint32_t)(both % CELLS);
        }
    }
    return SS_OK;
}

static ss_status list_by_load(const blocks *b, ss_numbers *top, ss_error *err)
{
    SS_AUTO size_t *order = NULL;
    for (size_t i = 0; i < b->count; i++)
        b->scratch[i] = -b->fact[SS_BLOCK_TIME][i] / b->fact[SS_BLOCK_BYTES][i];
    SS_TRY(ss_sort_order(b->scratch, b->count, &order, err));
    SS_ALLOC(top->value, b->count, err);
    for (; top->count < b->count; top->count++)
        top->value[top->count] = b->class_of[order[top->count]];
    return SS_OK;
}

/* The last block is filled up from the start of the trace. */
ss_status ss_learn_blocks(double *const fact[SS_BLOCK_FACTS], size_t n, ss_flow_model *m,
                          ss_numbers top[SS_TOP_LEVELS], ss_error *err)
{
    while ((n - 1) >> m->levels >= TOP_BLOCKS)
        m->levels++;
    size_t filled = ss_round_up(n, (size_t)1 << m->levels);
    SS_SCRATCH(blocks, b, 1, err);
    SS_SCRATCH(double, numbers, (SS_BLOCK_FACTS + 1) * filled, err);
    SS_SCRATCH(uint32_t, classes, 2 * filled, err);
    b->count = filled;
    b->scratch = memcpy(numbers, fact[SS_BLOCK_BYTES], n * sizeof *numbers);
    SS_TRY(learn_sizes(b->scratch, n, m, err));
    for (size_t f = 0; f < SS_BLOCK_FACTS; f++) {
        b->fact[f] = numbers + (f + 1) * filled;
        for (size_t i = 0; i < filled; i++)
            b->fact[f][i] = fact[f][i < n ? i : i - n];
    }
    for (size_t level = 0; level <= m->levels; level++, b->count /= 2) {
        b->class_of_half = b->class_of;
        b->class_of = classes + level % 2 * filled;
        SS_TRY(find_classes(b, err));
        if (level > 0)
            SS_TRY(learn_ways(b, (double)MOST_WAYS / (double)m->levels, &m->level[level - 1], err));
        else
            SS_ALLOC(m->gaps.value, b->classes, err);
        for (; level == 0 && m->gaps.count < b->classes; m->gaps.count++)
            m->gaps.value[m->gaps.count] = ss_to_digits(b->time[m->gaps.count], SS_VAGUE_DIGITS);
        if (m->levels - level < SS_TOP_LEVELS)
            SS_TRY(list_by_load(b, &top[m->levels - level], err));
        for (size_t f = 0; f < SS_BLOCK_FACTS; f++)
            for (size_t i = 0; i < b->count / 2; i++)
                b->fact[f][i] = b->fact[f][2 * i] + b->fact[f][2 * i + 1];
    }
    return SS_OK;
}
