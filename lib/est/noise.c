#include "est/noise.h"

#include "core/memory.h"
#include "core/solve.h"

#include <math.h>

/* The bounds of the searches. That of H takes in the 1.5 of a step or a random walk. The highest
 * corner leaves no floor to speak of, and the largest bend is a factor of 55 over the range. */
#define LOWEST_H 0.55
#define HIGHEST_H 1.6
#define HIGHEST_LOG_CORNER 8.0
#define LARGEST_BEND 4.0

/* The fit allows for the bend of short memory, but not for its higher terms. Those are smaller than
 * the bend, so they are harmless while it is within this many standard errors of 0. */
#define BEND_SCORE 3.0

/* Two unknowns, of which the inner is fitted anew for each value of the outer. */
typedef struct {
    ss_pools all;
    ss_function *inner_contrast;
    double outer, inner_low, inner_high;
    double hurst; /* where it is given */
    ss_status status;
    ss_error *err;
} search;

/* Whittle's, for f proportional to noise exp(bend u^2) + law u^(1 - 2H). */
static double contrast(const ss_pools *all, double noise, double bend, double law, double hurst)
{
    double ratio = 0, logs = 0;
    for (const ss_pooled *b = all->item; b < all->item + all->count; b++) {
        double shape = noise * exp(bend * b->term[2]) + law * exp((hurst - 0.5) * b->term[1]);
        ratio += b->power / shape;
        logs += b->count * log(shape);
    }
    return log(ratio) + logs / all->used;
}

static double profile(double outer, void *context)
{
    search *s = context;
    double inner = 0;
    s->outer = outer;
    if (s->status == SS_OK)
        s->status = ss_minimise(s->inner_contrast, s, s->inner_low, s->inner_high, &inner, s->err);
    return s->inner_contrast(inner, s);
}

/* The outer unknown is H. The corner is the u at which the power law meets the floor. */
static double contrast_at_corner(double log_corner, void *context)
{
    const search *s = context;
    return contrast(&s->all, 1, 0, exp((2 * s->outer - 1) * log_corner), s->outer);
}

ss_status ss_fit_above_noise(const ss_acyclic *series, size_t m, double *hurst, ss_error *err)
{
    search s = {.inner_contrast = contrast_at_corner,
                .inner_low = -log((double)m),
                .inner_high = HIGHEST_LOG_CORNER,
                .err = err};
    *hurst = NAN;
    if (ss_pool(series, m, &s.all))
        SS_TRY(ss_minimise(profile, &s, LOWEST_H, HIGHEST_H, hurst, err));
    return s.status;
}

/* The outer unknown is the FGN's share of the power at u = 1, apart from the bend. */
static double contrast_at_bend(double bend, void *context)
{
    const search *s = context;
    return contrast(&s->all, 1 - s->outer, bend, s->outer, s->hurst);
}

static double score(search *s, double share, double best)
{
    return sqrt(fmax(0, 2 * s->all.used * (profile(share, s) - profile(best, s))));
}

/* The widest range, by halves, that shows no bend and is less steep than what is sought. */
static size_t flat_range(const ss_acyclic *series, size_t least, double hurst)
{
    ss_local_fit fit;
    for (size_t m = (series->n - 1) / 2; m > least; m /= 2)
        if (ss_fit_locally(series, m, true, &fit) && fabs(fit.bend) < BEND_SCORE * fit.bend_se &&
            fit.hurst < hurst)
            return m;
    return least;
}

/* At a low frequency w, FGN of variance 1 has the power sin(pi H) Gamma(2H + 1) w^(1 - 2H). */
ss_status ss_fit_faint_memory(const ss_acyclic *series, size_t m, double hurst, double variance,
                              ss_faint_fit *fit, ss_error *err)
{
    search s = {.inner_contrast = contrast_at_bend,
                .inner_low = -LARGEST_BEND,
                .inner_high = LARGEST_BEND,
                .hurst = hurst,
                .err = err};
    *fit = (ss_faint_fit){0};
    m = flat_range(series, m, hurst);
    if (!ss_pool(series, m, &s.all))
        return SS_OK;
    double w = 2 * M_PI * (double)m / (double)series->n;
    double power = variance * sin(M_PI * hurst) * tgamma(2 * hurst + 1) * pow(w, 1 - 2 * hurst);
    double best, given = fmin(1, power / (s.all.power / s.all.used));
    SS_TRY(ss_minimise(profile, &s, 0, 1, &best, err));
    fit->above_none = score(&s, 0, best);
    fit->below_given = copysign(score(&s, given, best), given - best);
    return s.status;
}
