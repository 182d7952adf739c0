#include "queue/search.h"

#include <math.h>

/* A guess that lost nothing is seldom far too high, so with no lower bound the step is short. */
#define RETREAT 0.9

double ss_search_next(const ss_search *s, double rate, double excess, double scale)
{
    double next = rate + excess * scale;
    if (next >= s->low && next <= s->high && isfinite(next))
        return next;
    if (isinf(s->high))
        return s->origin + 2 * (rate - s->origin);
    return s->low > 0 || isnan(scale) ? (s->low + s->high) / 2 : RETREAT * s->high;
}
