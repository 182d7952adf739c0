/* The search for the rate at which a queue's loss meets a target. The caller measures the loss,
 * and decides when it is near enough. */
#ifndef SS_QUEUE_SEARCH_H
#define SS_QUEUE_SEARCH_H

#include <math.h>
#include <stdbool.h>

/* A guess that lost nothing is seldom far too high, so with no lower bound the step is short. */
#define SS_SEARCH_RETREAT 0.9

typedef struct {
    double target, guess;
    double least;     /* a capacity that is no more than this is given as 0 */
    double tolerance; /* as a share of the capacity */
} ss_rate_search;

typedef struct {
    double low, high; /* what is known of the answer; `high` may be infinite */
    double origin;    /* while it is, each try is twice as far from here as the last */
} ss_search;

static inline void ss_search_narrow(ss_search *search, double rate, bool too_much_loss)
{
    *(too_much_loss ? &search->low : &search->high) = rate;
}

static inline bool ss_search_is_over(const ss_search *search, ss_rate_search wanted)
{
    return !(search->low < search->high * (1 - wanted.tolerance) && search->high > wanted.least);
}

/* The rate to try after this one, by Newton's method on the logarithm of the loss. `excess` is
 * ln(loss / target), and `scale` is the loss over minus its slope. If that step would leave the
 * bounds it bisects them, as it always does if the scale is NaN. */
static inline double ss_search_next(const ss_search *s, double rate, double excess, double scale)
{
    double next = rate + excess * scale;
    if (next >= s->low && next <= s->high && isfinite(next))
        return next;
    if (isinf(s->high))
        return s->origin + 2 * (rate - s->origin);
    return s->low > 0 || isnan(scale) ? (s->low + s->high) / 2 : SS_SEARCH_RETREAT * s->high;
}

#endif
