/* Tilting the work of a burst by exp(gamma work) would be best, but would leave the scores no
 * longer Gaussian. The nearest Gaussian law has push = gamma E h' and widen = gamma nu^2 E h'' in
 * each slot, where h maps a score to its work and nu is the sd of the white part. The two are found
 * by iteration, with gamma such that the mean work just overflows the buffer. Without the widening
 * the weights would grow exponentially for traffic of short memory. */
#include "loss/bursts.h"

enum { HALVINGS = 12 };

#define STEEPEST 60.0

static void tilt(const double *work, ss_extent extent, double steepness, ss_phase_law *law)
{
    double weight[SS_MAX_GOP], total = 0, range = extent.max - extent.min;
    for (size_t p = 0; p < law->period; p++)
        total += weight[p] =
            range > 1e-9 * fabs(extent.max) ? exp(steepness * (work[p] - extent.max) / range) : 1;
    law->cost = 0;
    for (size_t p = 0; p < law->period; p++) {
        law->chance[p] = (float)(weight[p] / total);
        law->cost += weight[p] / total * log(weight[p] / total * (double)law->period);
    }
}

/* The chance of a place is proportional to exp(b w), where w is the mean work that it puts in the
 * last `slots`. This finds the b that has the cost asked for, or the most that any b has. */
static void tilt_phases(const ss_model *model, size_t slots, double cost, ss_phase_law *law)
{
    size_t period = law->period = strlen(model->gop);
    double work[SS_MAX_GOP] = {0}, low = log(1e-3), high = log(STEEPEST);
    for (size_t age = 0; age < slots % period; age++)
        work[0] += ss_dist_mean(model->cycle[(period - age) % period]);
    for (size_t p = 1; p < period; p++)
        work[p] = work[p - 1] + ss_dist_mean(model->cycle[p]) -
                  ss_dist_mean(model->cycle[(p + period - slots % period) % period]);
    ss_extent extent = ss_kernels()->extent(work, period);
    tilt(work, extent, cost > 0 ? STEEPEST : 0, law);
    if (cost <= 0 || law->cost <= cost)
        return;
    for (int i = 0; i < HALVINGS; i++) {
        double middle = (low + high) / 2;
        tilt(work, extent, exp(middle), law);
        *(law->cost < cost ? &low : &high) = middle;
    }
}

/* The share of each frame type among the slots whose ages are from `young` up to `old`.
 * Whole periods hold every frame once, whatever the place. */
static void expected_types(const ss_model *model, const ss_phase_law *law, size_t young, size_t old,
                           double share[SS_FRAME_TYPES])
{
    size_t period = law->period, whole = (old - young) / period, rest = (old - young) % period,
           first = young % period;
    double window = 0; /* the chance that frame i is among the rest */
    memset(share, 0, SS_FRAME_TYPES * sizeof *share);
    for (size_t k = 0; k < rest; k++)
        window += law->chance[(first + k) % period];
    for (size_t i = 0; i < period; i++) {
        share[(unsigned char)model->gop[i]] +=
            ((double)whole + fmax(window, 0)) / (double)(old - young);
        window +=
            (double)law->chance[(i + first + rest) % period] - law->chance[(i + first) % period];
    }
}

size_t ss_pick_phase(const ss_phase_law *law, double u)
{
    size_t p = 0;
    for (; p + 1 < law->period && u >= law->chance[p]; p++)
        u -= law->chance[p];
    return p;
}

enum {
    MAP_DENSITY = 32,
    NODES = 33,
    RESHAPINGS = 6,
    ROUGH_RESHAPINGS = 2,
    MOST_PERIODS = 64,
    NEWTON_STEPS = 30
};

#define LOWEST_SCORE (-15.0)
#define HIGHEST_SHIFT 20.0
#define NODE_STEP 0.3

static void place_edges(ss_cells *c)
{
    for (c->cells = 0; c->edge[c->cells] < SS_LONGEST_HORIZON; c->cells++) {
        size_t edge = c->edge[c->cells], octave = 4;
        while (2 * octave <= edge)
            octave *= 2;
        /* Three cells to an octave, so that each power of two is an edge. */
        size_t width = edge < octave + octave / 2 ? octave / 4 : octave / 2;
        c->edge[c->cells + 1] = edge + (edge < 8 ? 1 : width);
    }
}

static size_t distance(size_t a, size_t b)
{
    return a > b ? a - b : b - a;
}

static ss_status tabulate_maps(ss_cells *c, const ss_model *model, ss_error *err)
{
    for (size_t type = 0; type < SS_FRAME_TYPES; type++)
        if (model->marginal[type])
            c->type[c->types++] = (unsigned char)type;
    SS_ALLOC(c->map, c->types, err);
    for (size_t k = 0; k < c->types; k++)
        for (size_t i = 0; i < SS_MAP_POINTS; i++)
            c->map[k][i] = fmin(1e150, ss_dist_at_score(model->marginal[c->type[k]],
                                                        LOWEST_SCORE + (double)i / MAP_DENSITY));
    return SS_OK;
}

ss_status ss_cells_init(ss_cells *c, const ss_traffic *traffic, ss_error *err)
{
    SS_AUTO double *variance = NULL; /* of a sum of each length */
    c->traffic = traffic;
    place_edges(c);
    SS_TRY(tabulate_maps(c, traffic->model, err));
    SS_ALLOC(c->running_acf, SS_LONGEST_HORIZON + 1, err);
    SS_ALLOC(variance, SS_LONGEST_HORIZON + 1, err);
    SS_TRY(ss_process_acf(traffic->model->process, c->running_acf + 1, SS_LONGEST_HORIZON, err));
    for (size_t k = 1; k <= SS_LONGEST_HORIZON; k++) {
        c->running_acf[k] += c->running_acf[k - 1];
        variance[k] = variance[k - 1] + 2 * c->running_acf[k] - 1;
    }
    const size_t *e = c->edge;
    for (size_t i = 0; i < c->cells; i++)
        for (size_t j = 0; j < c->cells; j++)
            c->covariance[i][j] =
                (variance[distance(e[i + 1], e[j])] + variance[distance(e[i], e[j + 1])] -
                 variance[distance(e[i], e[j])] - variance[distance(e[i + 1], e[j + 1])]) /
                2;
    return SS_OK;
}

void ss_cells_release(ss_cells *cells)
{
    free(cells->running_acf);
    free(cells->map);
}

/* E h, E h' and E h'' for a normal score, the last two by Stein's identity. */
typedef struct {
    double work, slope, bend;
} expectation;

typedef struct {
    const ss_cells *cells;
    size_t count;
    double node[NODES], weight[NODES];
    double length[SS_MOST_CELLS], shape[SS_MOST_CELLS], sd[SS_MOST_CELLS];
    double shift[SS_MOST_CELLS]; /* of the mean score, for a push equal to the shape */
    expectation expected[SS_MOST_CELLS];
    double type_share[SS_MOST_CELLS][SS_FRAME_TYPES];
} solver;

static expectation expect(const solver *s, size_t cell, double mean)
{
    expectation e = {0};
    double sd = s->sd[cell];
    for (int k = 0; k < NODES; k++) {
        double z = s->node[k], place = (mean + sd * z - LOWEST_SCORE) * MAP_DENSITY;
        place = place < 0 ? 0 : place;
        place = place > SS_MAP_POINTS - 2 ? SS_MAP_POINTS - 2 : place;
        double term = 0;
        for (size_t i = 0; i < s->cells->types; i++) {
            const double *h = s->cells->map[i] + (int)place;
            term += s->weight[k] * s->type_share[cell][s->cells->type[i]] *
                    (h[0] + (h[1] - h[0]) * (place - (int)place));
        }
        e.work += term;
        e.slope += term * z / sd;
        e.bend += term * (z * z - 1) / (sd * sd);
    }
    return e;
}

/* The multiple of the shape that gives this much work, or infinity. */
static double find_strength(solver *s, double work, double guess)
{
    double low = 0, high = INFINITY;
    for (size_t i = 0; i < s->count; i++) {
        s->shift[i] = 0;
        for (size_t j = 0; j < s->count; j++)
            s->shift[i] += s->cells->covariance[i][j] * s->shape[j] / s->length[i];
        high = fmin(high, HIGHEST_SHIFT / fabs(s->shift[i]));
    }
    double limit = high, strength = guess > 0 && guess < high ? guess : high / HIGHEST_SHIFT;
    for (int step = 0; step < NEWTON_STEPS; step++) {
        double miss = -work, slope = 0;
        for (size_t i = 0; i < s->count; i++) {
            s->expected[i] = expect(s, i, strength * s->shift[i]);
            miss += s->length[i] * s->expected[i].work;
            slope += s->length[i] * s->expected[i].slope * s->shift[i];
        }
        *(miss < 0 ? &low : &high) = strength;
        double next = strength - miss / slope;
        if (next < 1e-3 * limit / HIGHEST_SHIFT && strength < 1e-2 * limit / HIGHEST_SHIFT)
            return 0;
        if (!(next > low && next < high))
            next = (low + high) / 2;
        if (fabs(next - strength) < 2e-3 * strength)
            return next > 0.99 * limit ? INFINITY : next;
        strength = next;
    }
    return strength;
}

/* Goes half way, as the two feed each other. */
static void reshape(solver *s, double strength, double white_variance, double *widen)
{
    double steepest = 0;
    for (size_t i = 0; i < s->count; i++)
        steepest = fmax(steepest, s->expected[i].slope);
    for (size_t i = 0; steepest > 0 && i < s->count; i++) {
        const expectation *e = &s->expected[i];
        double wanted =
            e->slope > 0 ? white_variance * strength * s->shape[i] * e->bend / e->slope : 0;
        widen[i] = (widen[i] + fmin(fmax(wanted, 0), SS_MOST_WIDENING)) / 2;
        s->sd[i] = sqrt(1 + white_variance * widen[i] / (1 - widen[i]));
        s->shape[i] = (s->shape[i] + fmax(e->slope / steepest, 0)) / 2;
    }
}

/* Step z costs z^2 / 2 for all sources together, as a shift of z standard deviations would. */
static bool bias_phases(const ss_cells *c, int step, ss_burst *b)
{
    const ss_traffic *t = c->traffic;
    size_t slots = c->edge[b->cells], period = strlen(t->model->gop);
    if (step > 0 && (slots > MOST_PERIODS * period || slots % period == 0))
        return false;
    tilt_phases(t->model, slots, step * step / 2.0 / (double)t->sources, &b->phases);
    return step == 0 ||
           b->phases.cost * (double)t->sources > 1.02 * (step - 1) * (step - 1) / 2 + 1e-3;
}

bool ss_shape_burst(const ss_cells *c, ss_question q, double white_sd, int phase_step, ss_burst *b)
{
    if (!bias_phases(c, phase_step, b))
        return false;
    solver s = {.cells = c, .count = b->cells};
    int reshapings = isnan(white_sd) ? ROUGH_RESHAPINGS : RESHAPINGS;
    double slots = (double)c->edge[b->cells], active = b->share * (double)c->traffic->sources;
    double work = (q.buffer + (q.rate - (1 - b->share) * c->traffic->mean) * slots) / active;
    for (int k = 0; k < NODES; k++) {
        s.node[k] = NODE_STEP * (k - (NODES - 1) / 2.0);
        s.weight[k] = NODE_STEP * exp(-s.node[k] * s.node[k] / 2) / sqrt(2 * M_PI);
    }
    for (size_t i = 0; i < s.count; i++) {
        s.length[i] = (double)(c->edge[i + 1] - c->edge[i]);
        s.shape[i] = s.sd[i] = 1;
        b->widen[i] = 0;
        expected_types(c->traffic->model, &b->phases, c->edge[i], c->edge[i + 1], s.type_share[i]);
    }
    double strength = find_strength(&s, work, 0);
    for (int i = 0; i < reshapings && isfinite(strength) && strength > 0; i++) {
        reshape(&s, strength, isnan(white_sd) ? 0 : white_sd * white_sd, b->widen);
        strength = find_strength(&s, work, strength);
    }
    /* The divergence of each source's law, less the ways of choosing those sources. */
    b->cost = log(b->share) + b->phases.cost;
    for (size_t i = 0; i < s.count; i++) {
        double variance = 1 / (1 - b->widen[i]);
        b->push[i] = strength * s.shape[i];
        b->cost +=
            s.length[i] * (b->push[i] * strength * s.shift[i] + variance - 1 - log(variance)) / 2;
    }
    b->cost = isfinite(strength) ? active * fmax(0, b->cost) : INFINITY;
    return true;
}
