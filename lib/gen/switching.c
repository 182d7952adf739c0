#include "gen/switching.h"

#include <gsl/gsl_randist.h>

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
    s->stock = ss_period_stock_for(s->poisson ? 2 * s->slot * (double)s->count / cycle : INFINITY);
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
        left = ss_period_draw(&s->period[on], &s->stock, &s->rng);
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
