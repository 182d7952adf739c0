/* Sources that switch after heavy-tailed periods. */
#pragma once

#include "gen/generator.h"

/* Heavy-tailed periods in continuous time, with tail index 3 - 2H. */

typedef struct {
    bool pareto; /* otherwise exponential up to the scale, and a power law from there */
    double index, scale;
} ss_period;

ss_period ss_pareto_period(double hurst, double mean);

/* Density (d/A) exp(-d t/A) up to the cutoff A, then d e^-d A^d t^-(d+1), for index d. */
ss_period ss_fractal_period(double hurst, double cutoff);

double ss_period_mean(const ss_period *period);

/* The periods of scale 1 that the next words of a generator would give. Several logarithms and
 * powers in a row overlap in the processor. A batch serves one generator, and periods of one kind
 * and index. */
typedef struct {
    size_t batch;   /* how many to work out at once */
    uint64_t block; /* the generator's next, when they were */
    size_t end;
    double length[SS_RNG_WORDS];
} ss_period_batch;

/* A batch for a generator that draws about so many periods between its other uses. */
ss_period_batch ss_period_batch_for(double run);
void ss_period_refill(ss_period_batch *batch, const ss_period *period, const ss_rng *rng);

static inline double ss_period_draw(const ss_period *period, ss_period_batch *batch, ss_rng *rng)
{
    ss_next_word(rng);
    if (batch->block != rng->next_block || batch->end < rng->used)
        ss_period_refill(batch, period, rng);
    return period->scale * batch->length[rng->used - 1];
}

/* What is left of the period under way at a random moment. May be infinite. */
double ss_period_draw_residual(const ss_period *period, ss_rng *rng);

/* Sources that alternate between OFF and ON, and the count processes that they drive. */

typedef struct {
    double left; /* from the start of the next slot to the next switch */
    bool on;
} ss_switch;

/* A sample is base + gain * (ON time of all sources in the slot), or Poisson with that mean. */
typedef struct {
    ss_period period[2]; /* OFF and ON, which differ only in scale */
    size_t count;
    double slot, base, gain;
    bool poisson;
    ss_switch *sources;
    ss_rng rng;
    ss_period_batch batch;
} ss_switching;

/* Starts the sources, whose other fields are set, in their stationary state. */
ss_status ss_switching_start(ss_switching *s, ss_address at, ss_error *err);
ss_status ss_switching_fill(void *state, double *x, size_t n, ss_error *err);
void ss_switching_release(void *state);

/* Ties the mean to a rate, for mean = rate * per_rate: whichever is not given follows. */
ss_status ss_settle_mean(double *mean, double *rate, double per_rate, const ss_setting *given,
                         ss_error *err);
