/* Sources that switch after heavy-tailed periods. */
#include "gen/switching.h"

#include <gsl/gsl_randist.h>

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

ss_period_batch ss_period_batch_for(double run)
{
    return (ss_period_batch){.batch = (size_t)fmin(ceil(run / BATCHES_IN_RUN), LARGEST_BATCH)};
}

/* With e = -ln(u) / d, a Pareto period is exp(e), and the other is e up to 1 and then exp(e - 1).
 */
void ss_period_refill(ss_period_batch *batch, const ss_period *period, const ss_rng *rng)
{
    size_t first = rng->used - 1, end = ss_min(first + batch->batch, SS_RNG_WORDS);
    double *e = batch->length, index = period->index, start = period->pareto ? 0 : 1;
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
    batch->block = rng->next_block;
    batch->end = end;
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

/* GSL's Poisson variate is an unsigned int. */
#define LARGEST_POISSON_MEAN 2e9
#define MOST_SWITCHES 1e9

ss_status ss_switching_start(ss_switching *s, ss_address at, ss_error *err)
{
    double on = ss_period_mean(&s->period[1]), cycle = ss_period_mean(&s->period[0]) + on;
    double peak = s->base + fmax(0, s->gain) * s->slot * (double)s->count;
    if (s->poisson && peak > LARGEST_POISSON_MEAN)
        return SS_FAIL(err, SS_INVALID, "a slot could hold %.3g events, and the limit is %g", peak,
                       LARGEST_POISSON_MEAN);
    if (s->slot > MOST_SWITCHES * cycle)
        return SS_FAIL(err, SS_INVALID, "a slot would hold over %g periods; use a shorter `slot`",
                       MOST_SWITCHES);
    SS_ALLOC(s->sources, s->count, err);
    ss_rng_init(&s->rng, at);
    s->batch = ss_period_batch_for(s->poisson ? 2 * s->slot * (double)s->count / cycle : INFINITY);
    for (ss_switch *m = s->sources; m < s->sources + s->count; m++) {
        m->on = ss_next_uniform(&s->rng) < on / cycle;
        m->left = ss_period_draw_residual(&s->period[m->on], &s->rng);
    }
    return SS_OK;
}

static double time_on(ss_switching *s, ss_switch *source)
{
    double total = 0, remaining = s->slot, left = source->left;
    bool on = source->on;
    while (left < remaining) {
        total += left * on;
        remaining -= left;
        on = !on;
        left = ss_period_draw(&s->period[on], &s->batch, &s->rng);
    }
    *source = (ss_switch){left - remaining, on};
    return total + remaining * on;
}

ss_status ss_switching_fill(void *state, double *x, size_t n, ss_error *err)
{
    ss_switching *s = state;
    (void)err;
    for (size_t t = 0; t < n; t++) {
        double on = 0;
        for (size_t m = 0; m < s->count; m++)
            on += time_on(s, &s->sources[m]);
        double mean = fmax(0, s->base + s->gain * on);
        x[t] = s->poisson ? gsl_ran_poisson(ss_rng_as_gsl(&s->rng), mean) : mean;
    }
    return SS_OK;
}

void ss_switching_release(void *state)
{
    free(((ss_switching *)state)->sources);
}

ss_status ss_settle_mean(double *mean, double *rate, double per_rate, const ss_setting *given,
                         ss_error *err)
{
    if (isnan(*mean))
        *mean = *rate * per_rate;
    else if (ss_is_given(given, "rate"))
        return SS_FAIL(err, SS_INVALID, "`mean` sets `rate`, so give only one of them");
    else
        *rate = *mean / per_rate;
    return SS_OK;
}
