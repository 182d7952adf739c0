/* Parent k of a level takes the 16 bits number k of that level's random numbers. All arithmetic is
 * in single precision and unfused, so every processor gives the same bytes. */
#include "twin/sender.h"

#include "twin/grid.h"

enum {
    DRAW_BITS = 10,
    DRAWS_PER_BLOCK = 8,
    ROOM = SS_TWIN_CHUNK + 16,
    CELLS = SS_MOST_PEAKS * SS_MOST_TILTS
};

/* Shares are doubled, so that they multiply a mean. */
typedef struct {
    ss_floats peak_cut, tilt_cut; /* infinite past the last */
    struct {
        float slope, share[SS_SHARE_KNOTS];
    } law[CELLS];
} class_table;

typedef struct {
    ss_grid before, after; /* the curve */
    float curve[SS_GRID_POINTS];
    uint8_t class_of[SS_GRID_POINTS];
    class_table size_class[SS_MOST_SIZE_CLASSES];
} split_table;

struct ss_splitter {
    const ss_splitting *splitting;
    ss_epochs epochs;
    split_table *table;
    /* Where each draw falls among the quantiles of a share. */
    uint8_t knot[1 << DRAW_BITS];
    float beyond_knot[1 << DRAW_BITS];
    float buffer[2][ROOM];
    /* Room for the steps that are done for many blocks at once. */
    int32_t cell[ROOM];
    float fraction[ROOM], peak[ROOM / 2 + 8], tilt[ROOM / 2 + 8];
};

static float cut_at(const int *cuts, int i, int parts)
{
    return i + 1 < parts ? (float)(cuts[i] * SS_SHARE_UNIT) : INFINITY;
}

static void tabulate_class(const ss_size_class *c, class_table *t)
{
    for (int i = 0; i < SS_GRID_LANES; i++) {
        t->peak_cut[i] = cut_at(c->peak_cut, i, c->peaks);
        t->tilt_cut[i] = cut_at(c->tilt_cut, i, c->tilts);
    }
    for (int cell = 0; cell < CELLS; cell++) {
        const ss_share_law *law = &c->law[cell / SS_MOST_TILTS][cell % SS_MOST_TILTS];
        t->law[cell].slope = (float)(2 * SS_SHARE_UNIT * law->slope);
        for (int k = 0; k < SS_SHARE_KNOTS; k++)
            t->law[cell].share[k] = (float)(1 + 2 * SS_SHARE_UNIT * law->residual[k]);
    }
}

static void tabulate(const ss_split *s, split_table *t)
{
    const ss_curve *curve = &s->curve;
    uint8_t size_class = 0;
    t->before = ss_grid_over(curve->from[0], curve->from[curve->count - 1]);
    t->after = ss_grid_over(curve->to[0], curve->to[curve->count - 1]);
    for (size_t i = 0; i < SS_GRID_POINTS; i++) {
        t->curve[i] = (float)ss_curve_at(curve, ss_grid_point(t->before, i));
        while (size_class + 1U < s->classes &&
               ss_grid_point(t->after, i) > s->size_class[size_class].limit)
            size_class++;
        t->class_of[i] = size_class;
    }
    for (size_t i = 0; i < s->classes; i++)
        tabulate_class(&s->size_class[i], &t->size_class[i]);
}

void ss_splitter_refresh(ss_splitter *s)
{
    for (size_t level = 0; level < s->splitting->splits; level++)
        tabulate(&s->splitting->split[level], &s->table[level]);
}

static ss_status build(ss_splitter *s, const ss_blueprint *blueprint, ss_error *err)
{
    const double *p = ss_share_probability;
    uint8_t knot = 0;
    s->splitting = &blueprint->splitting;
    SS_ALLOC(s->table, s->splitting->splits, err);
    for (size_t draw = 0; draw < SS_LENGTH(s->knot); draw++) {
        double u = ((double)draw + 0.5) / (1 << DRAW_BITS);
        if (u > p[knot + 1])
            knot++;
        s->knot[draw] = knot;
        s->beyond_knot[draw] = (float)((u - p[knot]) / (p[knot + 1] - p[knot]));
    }
    ss_splitter_refresh(s);
    return ss_epochs_init(&s->epochs, blueprint, err);
}

ss_status ss_splitter_new(ss_splitter **splitter, const ss_blueprint *blueprint, ss_error *err)
{
    ss_splitter *s;
    SS_ALLOC(s, 1, err);
    SS_RETURN_BUILT(build(s, blueprint, err), splitter, s, ss_splitter_free);
}

void ss_splitter_free(ss_splitter *splitter)
{
    if (!splitter)
        return;
    ss_epochs_release(&splitter->epochs);
    free(splitter->table);
    free(splitter);
}

static void apply_curve(ss_splitter *s, const split_table *t, float *x, size_t n)
{
    ss_grid_place(t->before, x, n, s->cell, s->fraction);
    for (size_t i = 0; i < n; i++) {
        const float *y = t->curve + s->cell[i];
        x[i] = y[0] + (y[1] - y[0]) * s->fraction[i];
    }
}

static void find_surroundings(ss_splitter *s, const float *parent, size_t count)
{
    for (size_t k = 0; k < count; k += SS_GRID_LANES) {
        ss_floats before = ss_load_floats(parent + k - 1), own = ss_load_floats(parent + k),
                  after = ss_load_floats(parent + k + 1);
        ss_floats inverse = 1 / (before + own + after + 1e-30F), peak = own * inverse,
                  tilt = (before - after) * inverse;
        memcpy(s->peak + k, &peak, sizeof peak);
        memcpy(s->tilt + k, &tilt, sizeof tilt);
    }
}

/* Counts the cuts that the peak and the tilt are above; a true comparison is -1. */
static int cell_of(const class_table *c, float peak, float tilt)
{
    ss_integers above = ((ss_floats){0} + tilt > c->tilt_cut) +
                        (((ss_floats){0} + peak > c->peak_cut) * SS_MOST_TILTS);
    return -(above[0] + above[1] + above[2]);
}

/* Halves `count` parents from number `first`, which is at `parent` with a neighbour on each side.
 */
static void halve(ss_splitter *s, ss_seed seed, size_t level, uint64_t first, size_t count,
                  const float *parent, float *restrict child)
{
    const split_table *t = &s->table[level];
    union {
        uint64_t words[ROOM / DRAWS_PER_BLOCK + 4];
        uint16_t draws[ROOM / 2 + 16];
    } random;
    size_t lead = first % DRAWS_PER_BLOCK;
    ss_address at = ss_address_of(seed, SS_USE_TWIN, (uint32_t)level);
    ss_kernels()->bits(&at, first / DRAWS_PER_BLOCK, 1, (lead + count) / DRAWS_PER_BLOCK + 1,
                       random.words);
    ss_grid_place(t->after, parent, count, s->cell, s->fraction);
    find_surroundings(s, parent, count);
    for (size_t k = 0; k < count; k++) {
        const class_table *c = &t->size_class[t->class_of[s->cell[k]]];
        float own = parent[k], tilt = s->tilt[k];
        int cell = cell_of(c, s->peak[k], tilt);
        size_t draw = random.draws[lead + k] & ((1 << DRAW_BITS) - 1);
        const float *quantile = c->law[cell].share + s->knot[draw];
        float left = own * (quantile[0] + (quantile[1] - quantile[0]) * s->beyond_knot[draw] +
                            c->law[cell].slope * tilt);
        float both = own + own;
        left = left < both ? left : both;
        left = left > own - own ? left : own - own;
        child[2 * k] = left;
        child[2 * k + 1] = both - left;
    }
}

ss_status ss_splitter_fill(ss_splitter *s, ss_seed seed, size_t level, uint64_t first, size_t n,
                           float *x, ss_error *err)
{
    size_t top = s->splitting->splits;
    uint64_t start[SS_MOST_SPLITS + 1], end[SS_MOST_SPLITS + 1], words[2];
    ss_twin_block(seed, SS_PART_START, 0, words);
    /* Epoch 0 only supplies the neighbours of the first blocks. */
    start[level] =
        first + (((s->splitting->top_blocks << top) + (words[0] >> (64 - top))) >> level);
    end[level] = start[level] + n;
    for (size_t l = level; l < top; l++) {
        start[l + 1] = start[l] / 2 - 1;
        end[l + 1] = (end[l] + 1) / 2 + 1;
    }
    float *blocks = s->buffer[top % 2];
    SS_TRY(ss_epochs_fill(&s->epochs, seed, start[top], end[top] - start[top], blocks, err));
    for (size_t l = top; l-- > level;) {
        halve(s, seed, l, start[l + 1] + 1, end[l + 1] - start[l + 1] - 2, blocks + 1,
              s->buffer[l % 2]);
        blocks = s->buffer[l % 2] + start[l] % 2;
        if (l > level)
            apply_curve(s, &s->table[l - 1], blocks, end[l] - start[l]);
    }
    memcpy(x, blocks, n * sizeof *x);
    return SS_OK;
}
