#include "loss/survey.h"

#include "loss/tilt.h"

#include <math.h>

typedef struct {
    double length, cost;
    bool in_step; /* it leans on the places of the sources in their pattern */
} candidate;

static candidate cheapest_of_length(const ss_cells *cells, ss_question question, size_t count)
{
    candidate best = {.length = (double)cells->edge[count], .cost = INFINITY};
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
static candidate *list_gaussian(const ss_cells *cells, ss_question question, candidate *end)
{
    for (size_t count = 1; count <= cells->cells;
         count += count < 4 || count + 1 == cells->cells ? 1 : 2)
        *end++ = cheapest_of_length(cells, question, count);
    return end;
}

static candidate *list_pooled(const ss_traffic *traffic, ss_question question, candidate *end)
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
        *end++ = (candidate){.length = (double)t.windows->length, .cost = -log(chance)};
    }
    return end;
}

ss_survey ss_survey_bursts(const ss_traffic *traffic, ss_question question)
{
    _Static_assert((int)SS_POOL_LENGTHS <= SS_MOST_CELLS, "either list fits");
    candidate all[SS_MOST_CELLS + 1] = {{0}};
    candidate *end = traffic->pool ? list_pooled(traffic, question, all)
                                   : list_gaussian(traffic->cells, question, all);
    double steady = INFINITY, drain = question.buffer / (question.rate - traffic->mean);
    ss_survey survey = {.cost = INFINITY, .length = 1};
    for (const candidate *c = all; c < end; c++)
        survey.cost = fmin(survey.cost, c->cost);
    end->cost = INFINITY;
    for (const candidate *c = all; c < end; c++) {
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
