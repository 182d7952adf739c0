#include "loss/pool.h"

enum { MOST_STEPS = 40, WORST_BURSTS = 2 };

/* Even if one window alone is in the top class, this theta leaves the others next to nothing. */
#define STEEPEST 25.0
/* A miss of this many standard deviations of the sources' sum makes no odds to the sampling. */
#define NEAR_ENOUGH 0.1
/* Below this theta, (exp(theta c) - 1) / theta is as good as its limit. */
#define FLAT 1e-6

typedef struct {
    double log_mean, mean, variance; /* the last two are of the class, under the tilt */
} tilted_moments;

static tilted_moments moments_of(const uint32_t *count, int top, double theta)
{
    double weight = 1, step = exp(-theta), all = 0, sum = 0, first = 0, second = 0;
    int bottom = 0;
    while (count[bottom] == 0)
        bottom++;
    for (int depth = 0; depth <= top - bottom; depth++) {
        double term = weight * count[top - depth];
        all += count[top - depth];
        sum += term;
        first += term * depth;
        second += term * depth * depth;
        weight = weight > 1e-100 ? weight * step : 0;
    }
    return (tilted_moments){.log_mean = log(sum / all),
                            .mean = top - first / sum,
                            .variance = fmax(0, second / sum - first * first / (sum * sum))};
}

/* Chernoff's bound: the cost is the greatest N (theta needed - ln E exp(theta class)). */
void ss_shape_tilt(const ss_traffic *traffic, ss_question q, double hopeless, ss_tilt *t)
{
    const ss_windows *w = t->windows;
    const uint32_t *count = w->count[t->phase];
    double sources = (double)traffic->sources;
    double needed = ((q.buffer + q.rate * (double)w->length) / sources - w->least) * w->density;
    for (t->top = SS_POOL_CLASSES - 1; t->top > 0 && count[t->top] == 0;)
        t->top--;
    t->cost = INFINITY;
    if (count[t->top] == 0 || needed >= t->top + 1)
        return;
    needed = fmin(needed - 0.5, t->top); /* a class stands for its middle */
    double low = -1, high = STEEPEST;
    for (int step = 1;; step++) {
        tilted_moments m = moments_of(count, t->top, t->theta);
        double miss = needed - m.mean, next = fmax(0, t->theta + miss / m.variance);
        t->log_mean = m.log_mean;
        t->cost = sources * fmax(0, t->theta * (needed - t->top) - m.log_mean);
        if (t->cost > hopeless || step == MOST_STEPS || (t->theta == 0 && miss < 0) ||
            sources * miss * miss <= NEAR_ENOUGH * NEAR_ENOUGH * m.variance)
            return;
        *(miss > 0 ? &low : &high) = t->theta;
        t->theta = next > low && next < high ? next : (fmax(low, 0) + high) / 2;
    }
}

/* The least class that no more of the pool's windows reach than lie in the trace's worst bursts. */
static int class_beyond_trace(const ss_traffic *traffic, const ss_windows *w)
{
    const ss_pool *pool = traffic->pool;
    double left = WORST_BURSTS * (double)w->length / traffic->model->length *
                  (double)(SS_POOL_STREAMS * pool->span);
    int c = SS_POOL_CLASSES;
    while (c > 0 && left > 0) {
        c--;
        for (size_t p = 0; p < pool->phases; p++)
            left -= w->count[p][c];
    }
    return c + 1;
}

double ss_tilt_beyond_trace(const ss_traffic *traffic, const ss_tilt *t)
{
    const uint32_t *count = t->windows->count[t->phase];
    if (t->theta == 0 || traffic->model->length == 0)
        return 0;
    double mean = moments_of(count, t->top, 0).mean, all = 0, beyond = 0;
    for (int c = 0, edge = class_beyond_trace(traffic, t->windows); c <= t->top; c++) {
        double extra = count[c] * expm1(t->theta * (c - t->top) - t->log_mean) * (c - mean);
        all += extra;
        beyond += c >= edge ? extra : 0;
    }
    return all > 0 ? beyond / all : 0;
}

/* That rate is the effective bandwidth, ln E exp(theta work) / (theta length). */
void ss_add_influence(const ss_pool *pool, const ss_tilt *t, double weight,
                      double influence[SS_POOL_STREAMS])
{
    const ss_windows *w = t->windows;
    const size_t *time = pool->time + pool->first_block[t->phase] * SS_POOL_BLOCK;
    size_t count = (size_t)round(pool->share[t->phase] * (double)pool->span);
    double theta = fmax(t->theta, FLAT), ratio[SS_POOL_CLASSES];
    double log_mean = moments_of(w->count[t->phase], t->top, theta).log_mean;
    for (int c = 0; c <= t->top; c++)
        ratio[c] = expm1(theta * (c - t->top) - log_mean);
    for (size_t stream = 0; stream < SS_POOL_STREAMS; stream++) {
        double sum = 0;
        for (size_t i = 0; i < count; i++)
            sum += ratio[ss_class_at(w, ss_pool_place(pool, stream, time[i]))];
        influence[stream] +=
            weight * sum / (double)count / (theta * w->density * (double)w->length);
    }
}

typedef struct {
    double length, cost;
    bool in_step; /* it leans on the places of the sources in their pattern */
} tilt_candidate;

static tilt_candidate cheapest_of_length(const ss_cells *cells, ss_question question, size_t count)
{
    tilt_candidate best = {.length = (double)cells->edge[count], .cost = INFINITY};
    ss_burst b = {.cells = count, .share = 1};
    for (int step = 0; step < SS_PHASE_STEPS && step * step < 2 * best.cost + 2 * step &&
                       ss_shape_burst(cells, question, NAN, step, &b);
         step++) {
        best.in_step |= step > 0 && b.cost < best.cost;
        best.cost = fmin(best.cost, b.cost);
    }
    return best;
}

/* These two return the end of their list. */
static tilt_candidate *list_gaussian(const ss_cells *cells, ss_question question,
                                     tilt_candidate *end)
{
    for (size_t count = 1; count <= cells->cells;
         count += count < 4 || count + 1 == cells->cells ? 1 : 2)
        *end++ = cheapest_of_length(cells, question, count);
    return end;
}

static tilt_candidate *list_pooled(const ss_traffic *traffic, ss_question question,
                                   tilt_candidate *end)
{
    const ss_pool *pool = traffic->pool;
    double least = INFINITY;
    for (ss_tilt t = {.windows = pool->windows}; t.windows < pool->windows + pool->lengths;
         t.windows++) {
        double chance = 0;
        for (t.phase = 0; t.phase < pool->phases; t.phase++) {
            ss_shape_tilt(traffic, question, least + SS_NEGLIGIBLE_COST, &t);
            chance += pool->share[t.phase] * exp(-t.cost);
            least = fmin(least, t.cost);
        }
        *end++ = (tilt_candidate){.length = (double)t.windows->length, .cost = -log(chance)};
    }
    return end;
}

ss_survey ss_survey_bursts(const ss_traffic *traffic, ss_question question)
{
    _Static_assert((int)SS_POOL_LENGTHS <= SS_MOST_CELLS, "either list fits");
    tilt_candidate all[SS_MOST_CELLS + 1] = {{0}};
    tilt_candidate *end = traffic->pool ? list_pooled(traffic, question, all)
                                        : list_gaussian(traffic->cells, question, all);
    double steady = INFINITY, drain = question.buffer / (question.rate - traffic->mean);
    ss_survey survey = {.cost = INFINITY, .length = 1};
    for (const tilt_candidate *c = all; c < end; c++)
        survey.cost = fmin(survey.cost, c->cost);
    end->cost = INFINITY;
    for (const tilt_candidate *c = all; c < end; c++) {
        /* A short burst at any time in the drain would do, so it has that many more chances. */
        survey.jumps |= question.tail && 8 * c->length < drain &&
                        c->cost - log(drain / c->length) < survey.cost + SS_NEGLIGIBLE_COST / 2;
        if (!(c->cost < survey.cost + SS_NEGLIGIBLE_COST))
            continue;
        steady = fmin(steady, c->in_step ? 1 : 2 * c->length / fmax(c->cost, 2));
        if ((c == all || c->cost < c[-1].cost) && c->cost <= c[1].cost)
            survey.length = (size_t)c->length;
    }
    survey.steady = isinf(steady) ? 1 : (size_t)fmax(1, steady);
    return survey;
}
