/* Tilting the work of a burst by exp(gamma work) would be best, but would leave the scores no
 * longer Gaussian. The nearest Gaussian law has push = gamma E h' and widen = gamma nu^2 E h'' in
 * each slot, where h maps a score to its work and nu is the sd of the white part. The two are found
 * by iteration, with gamma such that the mean work just overflows the buffer. Without the widening
 * the weights would grow exponentially for traffic of short memory. */
#include "loss/bursts.h"

#include "core/memory.h"

#include <math.h>
#include <string.h>

enum { MAP_DENSITY = 32, NODES = 33, RESHAPINGS = 6, NEWTON_STEPS = 30 };

#define LOWEST_SCORE (-15.0)
#define HIGHEST_SHIFT 20.0
#define NODE_STEP 0.3
/* A burst that costs this much more than the cheapest adds nothing that can be measured. */
#define NEGLIGIBLE 8.0

static void place_edges(ss_cells *c)
{
    for (c->cells = 0; c->edge[c->cells] < SS_LONGEST_HORIZON; c->cells++) {
        size_t edge = c->edge[c->cells], octave = 4;
        while (2 * octave <= edge)
            octave *= 2;
        /* Three cells to an octave, so that each power of two is an edge. */
        c->edge[c->cells + 1] = edge + (edge < 8                     ? 1
                                        : edge < octave + octave / 2 ? octave / 4
                                                                     : octave / 2);
    }
}

static size_t distance(size_t a, size_t b)
{
    return a > b ? a - b : b - a;
}

static void tabulate_map(ss_cells *c, const ss_model *model)
{
    double weight[SS_FRAME_TYPES] = {0};
    size_t period = strlen(model->gop);
    for (size_t i = 0; i < period; i++)
        weight[(unsigned char)model->gop[i]] += 1 / (double)period;
    for (size_t type = 0; type < SS_FRAME_TYPES; type++)
        for (size_t i = 0; weight[type] > 0 && i < SS_MAP_POINTS; i++)
            c->map[i] += weight[type] *
                         fmin(1e150, ss_dist_at_score(model->marginal[type],
                                                      LOWEST_SCORE + (double)i / MAP_DENSITY));
}

ss_status ss_cells_init(ss_cells *c, const ss_traffic *traffic, ss_error *err)
{
    SS_AUTO double *variance = NULL; /* of a sum of each length */
    c->traffic = traffic;
    place_edges(c);
    tabulate_map(c, traffic->model);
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
} solver;

static expectation expect(const solver *s, double mean, double sd)
{
    expectation e = {0};
    for (int k = 0; k < NODES; k++) {
        double z = s->node[k], place = (mean + sd * z - LOWEST_SCORE) * MAP_DENSITY;
        place = place < 0 ? 0 : place > SS_MAP_POINTS - 2 ? SS_MAP_POINTS - 2 : place;
        const double *h = s->cells->map + (int)place;
        double term = s->weight[k] * (h[0] + (h[1] - h[0]) * (place - (int)place));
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
            s->expected[i] = expect(s, strength * s->shift[i], s->sd[i]);
            miss += s->length[i] * s->expected[i].work;
            slope += s->length[i] * s->expected[i].slope * s->shift[i];
        }
        *(miss < 0 ? &low : &high) = strength;
        double next = strength - miss / slope;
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

static void shape_burst(const ss_cells *c, ss_question q, double white_sd, int reshapings,
                        ss_burst *b)
{
    solver s = {.cells = c, .count = b->cells};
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
    }
    double strength = find_strength(&s, work, 0);
    for (int i = 0; i < reshapings && isfinite(strength); i++) {
        reshape(&s, strength, white_sd * white_sd, b->widen);
        strength = find_strength(&s, work, strength);
    }
    /* The divergence of each source's law, less the ways of choosing those sources. */
    b->cost = log(b->share);
    for (size_t i = 0; i < s.count; i++) {
        double variance = 1 / (1 - b->widen[i]);
        b->push[i] = strength * s.shape[i];
        b->cost +=
            s.length[i] * (b->push[i] * strength * s.shift[i] + variance - 1 - log(variance)) / 2;
    }
    b->cost = isfinite(strength) ? active * fmax(0, b->cost) : INFINITY;
}

void ss_shape_burst(const ss_cells *cells, ss_question question, double white_sd, ss_burst *burst)
{
    shape_burst(cells, question, white_sd, RESHAPINGS, burst);
}

ss_survey ss_survey_bursts(const ss_cells *cells, ss_question question)
{
    double cost[SS_MOST_CELLS + 2] = {0}, length[SS_MOST_CELLS + 2], steady = INFINITY;
    ss_survey survey = {.cost = INFINITY, .length = 1};
    size_t tried = 0;
    for (size_t count = 1; count <= cells->cells;
         count += count < 4 || count + 1 == cells->cells ? 1 : 2) {
        ss_burst b = {.cells = count, .share = 1};
        shape_burst(cells, question, 0, 2, &b);
        length[tried] = (double)cells->edge[count];
        survey.cost = fmin(survey.cost, cost[tried++] = b.cost);
    }
    cost[tried] = INFINITY;
    for (size_t i = 0; i < tried; i++) {
        if (!(cost[i] < survey.cost + NEGLIGIBLE))
            continue;
        steady = fmin(steady, 2 * length[i] / fmax(cost[i], 2));
        if ((i == 0 || cost[i] < cost[i - 1]) && cost[i] <= cost[i + 1])
            survey.length = (size_t)length[i];
    }
    survey.steady = isinf(steady) ? 1 : (size_t)fmax(1, steady);
    return survey;
}
