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
double ss_period_draw(const ss_period *period, ss_rng *rng);

/* What is left of the period under way at a random moment. May be infinite. */
double ss_period_draw_residual(const ss_period *period, ss_rng *rng);

#endif
