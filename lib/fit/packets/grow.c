/* Facts and values are first put in classes. The leaf that gains most likelihood by a split is then
 * split, over and over, for as long as the gain is more than chance would give. */
#include "fit/packets.h"

#include "core/sort.h"

#include <float.h>
#include <gsl/gsl_statistics_double.h>

/* A class ends after a certain distance, which counts the share of the values, how far their
 * logarithm has risen, and how far the share above them has fallen. So classes are narrow where
 * values are common, where they are far apart, and in the upper tail. Equal values stay together,
 * and a common one has a class of its own. */

/* What each counts for: all the values, and a factor of e in the value or in the share above. */
#define BY_SHARE 32.0
#define BY_VALUE 2.0
#define BY_TAIL 1.0
/* If there are too many classes, the distance grows by this factor. */
#define COARSER 1.1

static double distance(const double *x, size_t n, size_t first, size_t end)
{
    double low = x[first], high = x[end - 1];
    double log_range = 0;
    if (low != high && low >= 0)
        log_range = low > 0 ? log(high / low) : INFINITY;
    return BY_SHARE * (double)(end - first) / (double)n + BY_VALUE * log_range +
           BY_TAIL * log((double)(n - first) / (double)(n - end + 1));
}

/* The longest class from `first` that is within the step, found by bisection. */
static size_t end_of_class(const double *x, size_t n, size_t first, double step)
{
    size_t low = ss_count_below(x, n, nextafter(x[first], INFINITY)), least = low, high = n + 1;
    while (high - low > 1) {
        size_t middle = (low + high) / 2;
        *(distance(x, n, first, middle) < step ? &low : &high) = middle;
    }
    return low == n ? n : ss_max(least, ss_count_below(x, n, x[low]));
}

static bool find_ends(const double *x, size_t n, double step, size_t *end, size_t *count)
{
    *count = 0;
    for (size_t first = 0; first < n; first = end[(*count)++]) {
        if (*count == SS_MOST_CLASSES)
            return false;
        end[*count] = end_of_class(x, n, first, step);
    }
    return true;
}

/* Of each share, the value that is nearest to its mean, so that only real values are given. */
static void choose_values(const double *x, size_t n, double *value)
{
    for (size_t i = 0; i < SS_CLASS_VALUES; i++) {
        size_t first = i * n / SS_CLASS_VALUES,
               count = ss_max(1, (i + 1) * n / SS_CLASS_VALUES - first);
        double mean = gsl_stats_mean(x + first, 1, count);
        const double *above = x + first + ss_min(count - 1, ss_count_below(x + first, count, mean));
        value[i] = above > x + first && mean - above[-1] < *above - mean ? above[-1] : *above;
    }
}

/* With a step of 0 each value has its own class, which is kept if there are so few. */
ss_status ss_find_classes(double *x, size_t n, ss_classes *classes, double *value, ss_error *err)
{
    size_t end[SS_MOST_CLASSES];
    SS_TRY(ss_sort(x, n, err));
    double step = 0;
    while (!find_ends(x, n, step, end, &classes->count))
        step = fmax(1, COARSER * step);
    for (size_t c = 0, first = 0; c < classes->count; first = end[c++]) {
        classes->cut[c] = end[c] < n ? (x[end[c] - 1] + x[end[c]]) / 2 : INFINITY;
        if (value)
            choose_values(x + first, end[c] - first, value + c * SS_CLASS_VALUES);
    }
    return SS_OK;
}

size_t ss_class_of(const ss_classes *classes, double x)
{
    return ss_count_below(classes->cut, classes->count, x);
}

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
} class_row;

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
    class_row *row;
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
    ss_classes classes;
    SS_SCRATCH(double, room, all->count, err);
    for (size_t i = 0; i < all->count; i++)
        room[i] = all->example[i].value;
    SS_TRY(ss_find_classes(room, all->count, &classes, g->tree->value, err));
    g->tree->classes = classes.count;
    size_t values = classes.count * SS_CLASS_VALUES;
    for (double *v = g->tree->value; v < g->tree->value + values; v++)
        *v = ss_vague_value(room, all->count, *v, all->copies, SS_VAGUE_DIGITS);
    SS_TRY(ss_sort(g->tree->value, values, err));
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
    for (const class_row *r = g->row + first; r < g->row + end; r++) {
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
        class_row r = g->row[i];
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
    size_t n = examples->count;
    if (n == 0) {
        tree->classes = tree->nodes = tree->below[0][1] = 1;
        return SS_OK;
    }
    SS_SCRATCH(grower, g, 1, err);
    SS_SCRATCH(class_row, rows, n, err);
    SS_SCRATCH(double, n_log_n, n + 1, err);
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
