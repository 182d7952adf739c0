/* Each level has the trace's quantiles, but a window that straddles two blocks comes out too
 * smooth, and bursts too short. So the quantiles are stretched away from the mean, by amounts that
 * vary smoothly with the level and with the probability. The last curve restores the marginal, so
 * the stretch changes only how long the peaks last. The amounts are found by Levenberg and
 * Marquardt's method. Its differences are taken by hand, as they must be far wider than the
 * simulation's grain. */
#include "fit/stretch.h"

#include "core/decimal.h"
#include "core/memory.h"
#include "core/solve.h"
#include "fit/shares.h"

#include <math.h>
#include <string.h>

enum {
    BANDS = 3,
    MOST_ANCHORS = 6,
    MOST_KNOBS = BANDS * MOST_ANCHORS,
    MOST_MISSES = SS_DEMANDS + SS_MOST_SCALES + MOST_KNOBS,
    ROUNDS = 4,
    TRIES = 4
};

/* Each of these misses, in logarithms, counts as 1. A large miss in an sd counts for more. */
#define REPORTED_MISS 0.015
#define OTHER_MISS 0.04
#define SD_MISS 0.06
#define USUAL_STRETCH 0.2

#define DIFFERENCE 0.05

typedef struct {
    double knob[MOST_KNOBS], miss[MOST_MISSES], cost;
    ss_needs needs;
} trial;

typedef struct {
    ss_rehearsal *rehearsal;
    size_t anchors, knobs, misses;
    double quantile[SS_MOST_SPLITS][SS_CURVE_KNOTS];
    double slope[MOST_KNOBS][MOST_MISSES];
} tuner;

/* Straight between evenly spaced values, and level beyond them. */
static double hat(double place, size_t anchor, size_t anchors)
{
    return fmax(0, 1 - fabs(fmin(fmax(place, 0), 1) * (double)(anchors - 1) - (double)anchor));
}

static void stretch_curve(const tuner *t, const double *knob, size_t level, ss_curve *curve)
{
    size_t splits = t->rehearsal->blueprint->splitting.splits;
    for (size_t i = 0; i < SS_CURVE_KNOTS; i++) {
        double q = t->quantile[level][i], stretch = 0,
               height = 2.0 * (double)i / (SS_CURVE_KNOTS - 1) - 1;
        for (size_t k = 0; k < t->knobs; k++)
            stretch += knob[k] * hat((double)level / (double)(splits - 1), k / BANDS, t->anchors) *
                       hat((height - 0.1) / 0.7, k % BANDS, BANDS);
        double value = q > 1 ? 1 + (q - 1) * exp(stretch) : pow(q, exp(stretch));
        curve->to[i] = fmax(i ? curve->to[i - 1] : 0, value < 1e-9 ? 0 : ss_to_digits(value, 5));
    }
}

static double log_ratio(double twin, double trace)
{
    return twin > 0 && trace > 0 ? log(twin / trace) : 0;
}

static ss_status run_trial(const tuner *t, double tolerance, trial *at, ss_error *err)
{
    ss_rehearsal *r = t->rehearsal;
    const ss_subject *s = r->subject;
    double *miss = at->miss;
    for (size_t level = 0; level < r->blueprint->splitting.splits; level++)
        stretch_curve(t, at->knob, level, &r->blueprint->splitting.split[level].curve);
    ss_splitter_refresh(ss_sender_splitter(r->sender));
    SS_TRY(ss_calibrate_scores(r, err));
    ss_measure_needs(r->x, r->n, s->scales, tolerance, &at->needs);
    for (int d = 0; d < SS_DEMANDS; d++)
        *miss++ = ss_demand_applies(d, s->frames.n) *
                  log_ratio(at->needs.capacity[d], s->needs.capacity[d]) /
                  (d < SS_REPORTED_DEMANDS ? REPORTED_MISS : OTHER_MISS);
    for (size_t scale = 0; scale < s->scales; scale++) {
        double miss_in_sd = log_ratio(at->needs.sd[scale], s->needs.sd[scale]) / SD_MISS;
        *miss++ = miss_in_sd * (1 + miss_in_sd * miss_in_sd / 2);
    }
    for (size_t k = 0; k < t->knobs; k++)
        *miss++ = at->knob[k] / USUAL_STRETCH;
    at->cost = 0;
    for (size_t i = 0; i < t->misses; i++)
        at->cost += at->miss[i] * at->miss[i];
    return SS_OK;
}

static ss_status find_slopes(tuner *t, const trial *at, int round, ss_error *err)
{
    double step = round % 2 ? -DIFFERENCE : DIFFERENCE;
    for (size_t k = 0; k < t->knobs; k++) {
        trial near = *at;
        near.knob[k] += step;
        SS_TRY(run_trial(t, 0.02, &near, err));
        for (size_t i = 0; i < t->misses; i++)
            t->slope[k][i] = (near.miss[i] - at->miss[i]) / step;
        ss_tell_progress(t->rehearsal->subject,
                         0.2 + 0.75 * (round + (double)k / (double)t->knobs) / ROUNDS);
    }
    return SS_OK;
}

static void take_step(const tuner *t, double damping, trial *at)
{
    double normal[MOST_KNOBS * MOST_KNOBS] = {0}, gradient[MOST_KNOBS] = {0};
    for (size_t j = 0; j < t->knobs; j++) {
        normal[j * t->knobs + j] = damping;
        for (size_t i = 0; i < t->misses; i++) {
            gradient[j] += t->slope[j][i] * at->miss[i];
            for (size_t k = 0; k < t->knobs; k++)
                normal[j * t->knobs + k] += t->slope[j][i] * t->slope[k][i];
        }
    }
    if (!ss_invert(normal, t->knobs))
        return;
    for (size_t j = 0; j < t->knobs; j++) {
        for (size_t k = 0; k < t->knobs; k++)
            at->knob[j] -= normal[j * t->knobs + k] * gradient[k];
        at->knob[j] = fmin(fmax(at->knob[j], -2), 2);
    }
}

/* The same slopes serve for several steps, with more damping after each that fails. */
static ss_status descend(const tuner *t, trial *best, ss_error *err)
{
    double damping = 10;
    for (int i = 0; i < TRIES; i++) {
        trial next = *best;
        take_step(t, damping, &next);
        SS_TRY(run_trial(t, 1e-3, &next, err));
        if (next.cost < best->cost)
            *best = next;
        else
            damping *= 10;
    }
    return SS_OK;
}

ss_status ss_stretch_splitting(ss_rehearsal *rehearsal, ss_error *err)
{
    const ss_splitting *c = &rehearsal->blueprint->splitting;
    SS_AUTO tuner *t = NULL;
    trial best = {.needs = rehearsal->subject->needs};
    SS_ALLOC(t, 1, err);
    t->rehearsal = rehearsal;
    t->anchors = ss_min(MOST_ANCHORS, c->splits / 2 + 1);
    t->knobs = BANDS * t->anchors;
    t->misses = SS_DEMANDS + rehearsal->subject->scales + t->knobs;
    for (size_t level = 0; level < c->splits; level++)
        memcpy(t->quantile[level], c->split[level].curve.to, sizeof *t->quantile);
    SS_TRY(run_trial(t, 1e-3, &best, err));
    for (int round = 0; round < ROUNDS && best.cost > 3; round++) {
        double before = best.cost;
        SS_TRY(find_slopes(t, &best, round, err));
        SS_TRY(descend(t, &best, err));
        if (best.cost > 0.85 * before)
            break;
    }
    return run_trial(t, 1, &best, err);
}
