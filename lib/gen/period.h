/* Heavy-tailed periods in continuous time, with tail index 3 - 2H. */
#ifndef SS_GEN_PERIOD_H
#define SS_GEN_PERIOD_H

#include "core/random.h"

typedef struct {
    bool pareto; /* otherwise exponential up to the scale, and a power law from there */
    double index, scale;
} ss_period;

ss_period ss_pareto_period(double hurst, double mean);

/* Density (d/A) exp(-d t/A) up to the cutoff A, then d e^-d A^d t^-(d+1), for index d. */
ss_period ss_fractal_period(double hurst, double cutoff);

double ss_period_mean(const ss_period *period);

/* The periods of scale 1 that the next words of a generator would give. Several logarithms and
 * powers in a row overlap in the processor. A stock serves one generator, and periods of one kind
 * and index. */
typedef struct {
    size_t batch;   /* how many to work out at once */
    uint64_t block; /* the generator's next, when they were */
    size_t end;
    double length[SS_RNG_WORDS];
} ss_period_stock;

/* A stock for a generator that draws about so many periods between its other uses. */
ss_period_stock ss_period_stock_for(double run);
void ss_period_restock(ss_period_stock *stock, const ss_period *period, const ss_rng *rng);

static inline double ss_period_draw(const ss_period *period, ss_period_stock *stock, ss_rng *rng)
{
    ss_next_word(rng);
    if (stock->block != rng->next_block || stock->end < rng->used)
        ss_period_restock(stock, period, rng);
    return period->scale * stock->length[rng->used - 1];
}

/* What is left of the period under way at a random moment. May be infinite. */
double ss_period_draw_residual(const ss_period *period, ss_rng *rng);

#endif
