#include "gen/period.h"

#include "core/memory.h"

#include <math.h>

/* Half of the last batch of a run is wasted. A batch has a bit each in one word. */
enum { BATCHES_IN_RUN = 6, LARGEST_BATCH = 64 };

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

ss_period_stock ss_period_stock_for(double run)
{
    return (ss_period_stock){.batch = (size_t)fmin(ceil(run / BATCHES_IN_RUN), LARGEST_BATCH)};
}

/* With e = -ln(u) / d, a Pareto period is exp(e), and the other is e up to 1 and then exp(e - 1).
 */
void ss_period_restock(ss_period_stock *stock, const ss_period *period, const ss_rng *rng)
{
    size_t first = rng->used - 1, end = ss_min(first + stock->batch, SS_RNG_WORDS);
    double *e = stock->length, index = period->index, start = period->pareto ? 0 : 1;
    uint64_t in_tail = 0;
    for (size_t i = first; i < end; i++)
        e[i] = log(ss_uniform_of(rng->words[i]));
    for (size_t i = first; i < end; i++) {
        e[i] = -e[i] / index;
        in_tail |= (uint64_t)(e[i] > start) << (i - first);
    }
    for (; in_tail; in_tail &= in_tail - 1) {
        double *next = e + first + __builtin_ctzll(in_tail);
        *next = exp(*next - start);
    }
    stock->block = rng->next_block;
    stock->end = end;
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
