#include "gen/period.h"

#include <math.h>

ss_period ss_pareto_period(double hurst, double mean)
{
    double index = 3 - 2 * hurst;
    return (ss_period){.pareto = true, .index = index, .scale = mean * (index - 1) / index};
}

ss_period ss_fractal_period(double hurst, double cutoff)
{
    return (ss_period){.index = 3 - 2 * hurst, .scale = cutoff};
}

double ss_period_mean(const ss_period *period)
{
    double d = period->index;
    return period->scale * (period->pareto ? d / (d - 1) : (1 + exp(-d) / (d - 1)) / d);
}

double ss_period_draw(const ss_period *period, ss_rng *rng)
{
    double e = -log(ss_next_uniform(rng)) / period->index;
    return period->scale * (period->pareto ? exp(e) : e <= 1 ? e : exp(e - 1));
}

/* Inverts P(R > t) = (integral of P(T > s) from t on) / E T. */
double ss_period_draw_residual(const ss_period *period, ss_rng *rng)
{
    double d = period->index, u = ss_next_uniform(rng);
    double v = period->pareto ? u * d : u * (1 + (d - 1) * exp(d)) / d;
    if (v < 1)
        return period->scale * pow(v, 1 / (1 - d));
    double c = exp(-d) / (d - 1);
    return period->pareto ? ss_period_mean(period) * (1 - u)
                          : -period->scale / d * log(u * (1 + c) - c);
}
