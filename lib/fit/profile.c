#include "fit/profile.h"

#include "core/decimal.h"
#include "core/fft.h"
#include "core/kernels.h"
#include "core/memory.h"
#include "est/cycles.h"
#include "fit/fold.h"

#include <math.h>

/* A point for each half hour, but no more than leaves 16 samples to each. No common encoder has a
 * longer pattern of frames than LONGEST_PATTERN. */
enum { POINTS_A_DAY = 48, DAYS_A_WEEK = 7, LEAST_PER_POINT = 16, LONGEST_PATTERN = 256 };

/* A cycle with less of the variance than this adds under 2% to the sd of one source. */
#define SLIGHT_SHARE 0.03
/* A whole period is preferred if its profile holds this much of what the exact one's does. */
#define NEARLY_ALL 0.99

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

static bool is_common(const ss_profile *p, int sharing)
{
    return sharing == SS_NO_CHOICE ? !is_like_frames(p) : sharing == SS_CYCLE_COMMON;
}

/* However slight a cycle is in one source, it rules the sum of many if they have it in common.
 * Frame types already stand for a cycle that is each source's own. */
static void choose_cycle(const double *scores, const ss_acyclic *found, ss_cycle_request request,
                         ss_profile *p)
{
    for (const ss_cycle *c = found->cycle; c < found->cycle + found->cycles; c++) {
        double period = ss_to_digits(fmax(2, c->period), 7), days = round(c->period / c->strongest);
        double exact = fold_at(scores, found->n, period, days, p);
        if (fold_at(scores, found->n, round(period), days, p) < NEARLY_ALL * exact)
            fold_at(scores, found->n, period, days, p);
        p->common = is_common(p, request.sharing);
        if (request.typed ? c->share >= SLIGHT_SHARE && !is_like_frames(p)
                          : c->share >= SLIGHT_SHARE || p->common)
            return;
    }
    *p = (ss_profile){0};
}

ss_status ss_find_profile(const double *scores, size_t n, ss_cycle_request request,
                          ss_profile *profile, ss_error *err)
{
    SS_AUTO double *power = NULL;
    double period = request.period;
    ss_acyclic found;
    *profile = (ss_profile){0};
    if (period > 0 && (period < 2 || 2 * period > (double)n))
        return SS_FAIL(err, SS_INVALID, "`period` must be 0, or from 2 to half the %zu samples", n);
    if (period > 0) {
        fold_at(scores, n, period, DAYS_A_WEEK, profile);
        profile->common = request.sharing != SS_CYCLE_OWN;
    }
    if (!isnan(period))
        return SS_OK;
    SS_ALLOC(power, n / 2 + 1, err);
    SS_TRY(
        ss_periodogram(scores, n, ss_kernels()->extent(scores, n).sum / (double)n, 1, power, err));
    ss_status status = ss_remove_cycles(scores, power, n, 1, &found, err);
    if (status == SS_OK)
        choose_cycle(scores, &found, request, profile);
    ss_acyclic_release(&found);
    return status;
}
