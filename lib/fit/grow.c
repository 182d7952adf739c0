/* Facts and values are first put in classes. The leaf that gains most likelihood by a split is then
 * split, over and over, for as long as the gain is more than chance would give. */
#include "fit/grow.h"

#include "core/decimal.h"
#include "core/memory.h"
#include "fit/classes.h"

#include <float.h>
#include <math.h>
#include <string.h>

/* A leaf has at least so many different packets, so that a twin replays no stretch of its trace. */
#define LEAST_PACKETS 6
/* A split must gain this much log-likelihood for each weight that it adds, and this much more for
 * having been the best of some hundreds. Akaike's rule would ask for 1 a weight, but with that the
 * twins' bursts come out too mild. */
#define GAIN_PER_WEIGHT 0.4
#define GAIN_OF_SEARCH 4.0

/* The classes of a fact come from at most so many examples. */
enum { MOST_SORTED = 1 << 16 };

typedef struct {
    uint8_t fact[SS_FACTS], value;
} row;

/* The rows of a node, and its best split. */
typedef struct {
    size_t first, end;
    double gain;
    size_t fact, last_low;
} branch;

typedef struct {
    ss_tree *tree;
    double copies;
    ss_classes classes[SS_FACTS];
    row *row;
    double *n_log_n;
    branch branch[SS_MOST_NODES];
    uint32_t count[SS_FACTS][SS_MOST_CLASSES][SS_MOST_CLASSES];
} grower;

/* Cuts are rounded as the model file has them. */
static ss_status classify_fact(grower *g, const ss_examples *all, size_t fact, double *room,
                               ss_error *err)
{
    ss_classes *classes = &g->classes[fact];
    size_t n = ss_min(all->count, MOST_SORTED);
    for (size_t i = 0; i < n; i++)
        room[i] = all->example[(uint64_t)i * all->count / n].fact[fact];
    SS_TRY(ss_find_classes(room, n, classes, NULL, err));
    for (size_t c = 0; c + 1 < classes->count; c++)
        classes->cut[c] = (float)ss_to_digits(classes->cut[c], FLT_DIG);
    for (size_t i = 0; classes->count > 1 && i < all->count; i++)
        g->row[i].fact[fact] = (uint8_t)ss_class_of(classes, all->example[i].fact[fact]);
    return SS_OK;
}

static ss_status classify(grower *g, const ss_examples *all, ss_error *err)
{
    SS_AUTO double *room = NULL;
    ss_classes classes;
    SS_ALLOC(room, all->count, err);
    for (size_t i = 0; i < all->count; i++)
        room[i] = all->example[i].value;
    SS_TRY(ss_find_classes(room, all->count, &classes, g->tree->value, err));
    g->tree->classes = classes.count;
    for (size_t i = 0; i < all->count; i++)
        g->row[i].value = (uint8_t)ss_class_of(&classes, all->example[i].value);
    for (size_t fact = 0; fact < SS_FACTS; fact++)
        SS_TRY(classify_fact(g, all, fact, room, err));
    return SS_OK;
}

static void try_splits(const grower *g, const uint32_t *total, size_t fact, branch *b)
{
    const double *n_log_n = g->n_log_n;
    uint32_t low[SS_MOST_CLASSES] = {0};
    size_t n = b->end - b->first, lows = 0;
    for (size_t c = 0; c + 1 < g->classes[fact].count; c++) {
        double gain = 0, added = -1;
        size_t before = lows;
        for (size_t v = 0; v < g->tree->classes; v++) {
            low[v] += g->count[fact][c][v];
            lows += g->count[fact][c][v];
        }
        if (lows == before || (double)ss_min(lows, n - lows) < LEAST_PACKETS * g->copies)
            continue;
        for (size_t v = 0; v < g->tree->classes; v++) {
            gain += n_log_n[low[v]] + n_log_n[total[v] - low[v]] - n_log_n[total[v]];
            added += low[v] > 0 && low[v] < total[v];
        }
        gain = (gain + n_log_n[n] - n_log_n[lows] - n_log_n[n - lows]) / g->copies -
               GAIN_PER_WEIGHT * fmax(0, added) - GAIN_OF_SEARCH;
        if (gain > b->gain)
            *b = (branch){b->first, b->end, gain, fact, c};
    }
}

/* No class that was seen is rounded away. */
static void set_weights(const uint32_t *total, size_t classes, uint32_t *below)
{
    uint32_t most = SS_MOST_WEIGHT;
    for (size_t v = 0; v < classes; v++)
        most = total[v] > most ? total[v] : most;
    for (size_t v = 0; v < classes; v++)
        below[v + 1] = below[v] + (uint32_t)fmax(total[v] > 0,
                                                 round((double)total[v] * SS_MOST_WEIGHT / most));
}

static void add_leaf(grower *g, size_t first, size_t end)
{
    ss_tree *tree = g->tree;
    branch *b = &g->branch[tree->nodes];
    uint32_t total[SS_MOST_CLASSES] = {0};
    size_t facts = SS_FACTS;
    while (facts > 0 && g->classes[facts - 1].count == 1)
        facts--;
    memset(g->count, 0, facts * sizeof *g->count);
    for (const row *r = g->row + first; r < g->row + end; r++) {
        total[r->value]++;
        for (size_t fact = 0; fact < facts; fact++)
            g->count[fact][r->fact[fact]][r->value]++;
    }
    *b = (branch){.first = first, .end = end};
    for (size_t fact = 0; fact < facts; fact++)
        try_splits(g, total, fact, b);
    set_weights(total, tree->classes, tree->below[tree->nodes++]);
}

static void split(grower *g, size_t index)
{
    branch *b = &g->branch[index];
    size_t middle = b->first;
    for (size_t i = b->first; i < b->end; i++) {
        row r = g->row[i];
        if (r.fact[b->fact] <= b->last_low) {
            g->row[i] = g->row[middle];
            g->row[middle++] = r;
        }
    }
    g->tree->node[index] = (ss_node){.cut = (float)g->classes[b->fact].cut[b->last_low],
                                     .fact = (uint16_t)b->fact,
                                     .child = (uint16_t)g->tree->nodes};
    b->gain = 0;
    add_leaf(g, b->first, middle);
    add_leaf(g, middle, b->end);
}

ss_status ss_grow_tree(const ss_examples *examples, size_t most_leaves, ss_tree *tree,
                       ss_error *err)
{
    SS_AUTO grower *g = NULL;
    SS_AUTO row *rows = NULL;
    SS_AUTO double *n_log_n = NULL;
    size_t n = examples->count;
    if (n == 0) {
        tree->classes = tree->nodes = tree->below[0][1] = 1;
        return SS_OK;
    }
    SS_ALLOC(g, 1, err);
    SS_ALLOC(rows, n, err);
    SS_ALLOC(n_log_n, n + 1, err);
    for (size_t i = 1; i <= n; i++)
        n_log_n[i] = (double)i * log((double)i);
    g->tree = tree;
    g->copies = examples->copies;
    g->row = rows;
    g->n_log_n = n_log_n;
    SS_TRY(classify(g, examples, err));
    add_leaf(g, 0, n);
    for (size_t leaves = 1; leaves < most_leaves; leaves++) {
        size_t best = 0;
        for (size_t i = 0; i < tree->nodes; i++)
            best = g->branch[i].gain > g->branch[best].gain ? i : best;
        if (g->branch[best].gain == 0)
            break;
        split(g, best);
    }
    return SS_OK;
}
