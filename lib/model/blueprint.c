#include "model/blueprint.h"

#include "core/sort.h"
#include "core/units.h"

#include <math.h>
#include <stdlib.h>

/* A period that was found without knowing the slot is often off by some percent. */
#define PERIOD_TOLERANCE 0.05

const double ss_share_probability[SS_SHARE_KNOTS] = {0,         1.0 / 256, 1.0 / 64,    1.0 / 16,
                                                     3.0 / 16,  6.0 / 16,  10.0 / 16,   13.0 / 16,
                                                     15.0 / 16, 63.0 / 64, 255.0 / 256, 1};

double ss_curve_at(const ss_curve *c, double x)
{
    size_t i = ss_count_below(c->from, c->count, x);
    if (i == 0 || i == c->count)
        return c->to[i ? i - 1 : 0];
    return c->to[i - 1] +
           (c->to[i] - c->to[i - 1]) * ((x - c->from[i - 1]) / (c->from[i] - c->from[i - 1]));
}

bool ss_is_day_or_week(double seconds)
{
    return fabs(seconds / SS_DAY - 1) < PERIOD_TOLERANCE ||
           fabs(seconds / SS_WEEK - 1) < PERIOD_TOLERANCE;
}

/* The phase is a fraction of 2^64, so it wraps by itself and is exact however far on it starts. */
void ss_profile_fill(const ss_profile *p, uint64_t first, size_t n, float *values)
{
    uint64_t step = (uint64_t)(0x1p64 / p->period), whole = (uint64_t)p->period;
    uint64_t place = (double)whole == p->period ? first % whole : first;
    for (size_t i = 0; i < n; i++) {
        uint64_t scaled = (place * step >> 32) * p->count, point = scaled >> 32;
        double here = p->value[point], next = p->value[point + 1 < p->count ? point + 1 : 0];
        values[i] = (float)(here + (next - here) * (uint32_t)scaled * 0x1p-32);
        if (++place == whole && (double)whole == p->period)
            place = 0;
    }
}

void ss_blueprint_free(ss_blueprint *blueprint)
{
    if (!blueprint)
        return;
    ss_process_free(blueprint->process);
    free(blueprint->splitting.split);
    free(blueprint);
}
