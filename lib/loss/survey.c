#include "loss/survey.h"

#include <math.h>

/* A burst that costs this much more than the cheapest adds nothing that can be measured. */
#define NEGLIGIBLE 8.0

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

ss_survey ss_survey_bursts(const ss_cells *cells, ss_question question)
{
    candidate all[SS_MOST_CELLS + 1] = {{0}}, *end = all;
    double steady = INFINITY, drain = question.buffer / (question.rate - cells->traffic->mean);
    ss_survey survey = {.cost = INFINITY, .length = 1};
    for (size_t count = 1; count <= cells->cells;
         count += count < 4 || count + 1 == cells->cells ? 1 : 2) {
        *end = cheapest_of_length(cells, question, count);
        survey.cost = fmin(survey.cost, end++->cost);
    }
    end->cost = INFINITY;
    for (const candidate *c = all; c < end; c++) {
        /* A short burst at any time in the drain would do, so it has that many more chances. */
        survey.jumps |= question.tail && 8 * c->length < drain &&
                        c->cost - log(drain / c->length) < survey.cost + NEGLIGIBLE / 2;
        if (!(c->cost < survey.cost + NEGLIGIBLE))
            continue;
        steady = fmin(steady, c->in_step ? 1 : 2 * c->length / fmax(c->cost, 2));
        if ((c == all || c->cost < c[-1].cost) && c->cost <= c[1].cost)
            survey.length = (size_t)c->length;
    }
    survey.steady = isinf(steady) ? 1 : (size_t)fmax(1, steady);
    return survey;
}
