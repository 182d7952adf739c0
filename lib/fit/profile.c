#include "fit/profile.h"

#include "core/decimal.h"
#include "core/fft.h"
#include "core/kernels.h"
#include "core/memory.h"
#include "est/cycles.h"

#include <math.h>

enum { POINTS_A_DAY = 48, DAYS_A_WEEK = 7, LEAST_PER_POINT = 16, LONGEST_PATTERN = 256 };

/* Of the variance of the scores. */
#define LEAST_SHARE 0.03

/* A sample counts towards the two points on either side of it. */
void ss_fold(const double *x, size_t n, ss_profile *p)
{
    double weight[SS_MOST_PROFILE_POINTS] = {0};
    for (size_t i = 0; i < p->count; i++)
        p->value[i] = 0;
    for (size_t t = 0; t < n; t++) {
        double place = fmod((double)t, p->period) * (double)p->count / p->period,
               beyond = place - floor(place);
        size_t here = (size_t)place % p->count, next = (here + 1) % p->count;
        p->value[here] += (1 - beyond) * x[t];
        weight[here] += 1 - beyond;
        p->value[next] += beyond * x[t];
        weight[next] += beyond;
    }
    for (size_t i = 0; i < p->count; i++)
        p->value[i] = weight[i] > 0 ? ss_to_digits(p->value[i] / weight[i], 4) : 0;
}

void ss_remove_profile(const ss_profile *profile, bool divide, double *x, size_t n)
{
    float cycle[1024];
    for (size_t first = 0, count; first < n; first += count) {
        count = ss_min(SS_LENGTH(cycle), n - first);
        ss_profile_fill(profile, first, count, cycle);
        for (size_t i = 0; i < count; i++)
            x[first + i] = divide ? x[first + i] / cycle[i] : x[first + i] - cycle[i];
    }
}

/* Returns the variance that the profile holds. A short period gets a point for every sample. */
static double fold_at(const double *scores, size_t n, double period, double days, ss_profile *p)
{
    double points = period <= LONGEST_PATTERN ? period : fmin(period, POINTS_A_DAY * days);
    p->period = period;
    p->count = ss_max(2, ss_min((size_t)fmin(points, SS_MOST_PROFILE_POINTS), n / LEAST_PER_POINT));
    ss_fold(scores, n, p);
    return ss_kernels()->dot(p->value, p->value, p->count) / (double)p->count;
}

/* Frame sizes jump from one sample to the next, while the load of a day or a week does not. */
static bool is_like_frames(const ss_profile *p)
{
    double neighbours = 0;
    for (size_t i = 0; i < p->count; i++)
        neighbours += p->value[i] * p->value[(i + 1) % p->count];
    return p->period <= LONGEST_PATTERN && p->period != DAYS_A_WEEK &&
           neighbours < ss_kernels()->dot(p->value, p->value, p->count) / 2;
}

static void choose_cycle(const double *scores, const ss_acyclic *found, bool typed, ss_profile *p)
{
    for (const ss_cycle *c = found->cycle; c < found->cycle + found->cycles; c++) {
        if (c->share < LEAST_SHARE)
            continue;
        double period = ss_to_digits(fmax(2, c->period), 7), days = round(c->period / c->strongest);
        double exact = fold_at(scores, found->n, period, days, p);
        if (fold_at(scores, found->n, round(period), days, p) < 0.99 * exact)
            fold_at(scores, found->n, period, days, p);
        p->common = !is_like_frames(p);
        if (p->common || !typed)
            return;
    }
    *p = (ss_profile){0};
}

ss_status ss_find_profile(const double *scores, size_t n, double period, bool typed,
                          ss_profile *profile, ss_error *err)
{
    SS_AUTO double *power = NULL;
    ss_acyclic found;
    *profile = (ss_profile){0};
    if (period > 0 && (period < 2 || 2 * period > (double)n))
        return SS_FAIL(err, SS_INVALID, "`period` must be 0, or from 2 to half the %zu samples", n);
    if (period > 0) {
        fold_at(scores, n, period, DAYS_A_WEEK, profile);
        profile->common = true;
    }
    if (!isnan(period))
        return SS_OK;
    SS_ALLOC(power, n / 2 + 1, err);
    SS_TRY(
        ss_periodogram(scores, n, ss_kernels()->extent(scores, n).sum / (double)n, 1, power, err));
    ss_status status = ss_remove_cycles(scores, power, n, 1, &found, err);
    if (status == SS_OK)
        choose_cycle(scores, &found, typed, profile);
    ss_acyclic_release(&found);
    return status;
}
